/* Data in the vertical interval: captions (CEA-608) and timecode (VITC, SMPTE 12M). */
#pragma once

#include "composite/signal/field.h"

typedef struct {
  int hours, minutes, seconds, frames;
  gboolean drops_frames;
} SlTimecode;

/* What one field carries. */
typedef struct {
  gboolean has_caption, has_timecode;
  guint8 caption[2]; /* with their parity bits */
  SlTimecode timecode;
} SlVbi;

/* Adds the data that belongs on `line` of the field, if any, to the 4fsc samples in `out`. */
void sl_vbi_write (const SlVbi *vbi, const SlStandard *standard, int parity, int line, float *out);

SlVbi sl_vbi_read (const SlField *field);
