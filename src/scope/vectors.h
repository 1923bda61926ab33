/* Colour as a vectorscope shows it: U + iV in IRE, with nothing made up for a weak burst. */
#pragma once

#include "composite/decoder/subcarrier.h"

#define SL_MAX_VECTORS (SL_MAX_LINE_SAMPLES / 4)

/* One for each cycle of a row, from the burst on. Returns how many. PAL's V is switched back. */
int sl_vectors_of_row (
    double complex *vectors, const SlField *field, const SlSubcarrier *subcarrier, int row);

/* Of a 75% bar. The primaries are 0 or 1. */
double complex sl_vector_of_bar (const SlStandard *standard, int red, int green, int blue);
double complex sl_vector_of_burst (const SlStandard *standard);
