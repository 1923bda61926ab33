/* The luma and chroma responses of a waveform monitor. */
#pragma once

#include "scope/record.h"

typedef enum {
  SL_RESPONSE_FLAT,
  SL_RESPONSE_LUMA,
  SL_RESPONSE_CHROMA,
} SlResponse;

void sl_record_filter (SlRecord *record, SlResponse response);
