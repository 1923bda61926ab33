/* Regenerates a field's subcarrier from its bursts. */
#pragma once

#include "composite/signal/burst.h"
#include "composite/signal/field.h"

/* The arrays are indexed by picture row within the field. */
typedef struct {
  double amplitude; /* the burst's peak in IRE; about 0 for noise */
  double complex phases[SL_MAX_FIELD_LINES]; /* the U axis at the burst, as unit phasors */
  double cycles[SL_MAX_FIELD_LINES]; /* subcarrier cycles in the line */
  /* The PAL switch: -1 on the rows where V is inverted. */
  int v_signs[SL_MAX_FIELD_LINES];
} SlSubcarrier;

void sl_subcarrier_regenerate (SlSubcarrier *subcarrier, const SlField *field);
