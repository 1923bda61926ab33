/* Regenerates a field's subcarrier from its bursts. */
#pragma once

#include "composite/signal/burst.h"
#include "composite/signal/field.h"

/* The arrays are by row of the field's picture. */
typedef struct {
  double amplitude; /* of the burst, in IRE; about 0 for noise */
  double complex phases[SL_MAX_FIELD_LINES]; /* of U at the burst, as unit phasors */
  double cycles[SL_MAX_FIELD_LINES]; /* in the line */
  int v_signs[SL_MAX_FIELD_LINES];
} SlSubcarrier;

void sl_subcarrier_follow (SlSubcarrier *subcarrier, const SlField *field);
