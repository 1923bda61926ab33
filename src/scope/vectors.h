/* Demodulates chroma for the vectorscope, as U + iV in IRE. There is no ACC, so weak chroma shows
 * as weak. */
#pragma once

#include "composite/decoder/subcarrier.h"

#define SL_MAX_VECTORS (SL_MAX_LINE_SAMPLES / 4)

/* Writes one vector for each subcarrier cycle of a row, from just before the burst onwards, and
 * returns the count. PAL's V switch is undone. */
int sl_vectors_of_row (
    double complex *vectors, const SlField *field, const SlSubcarrier *subcarrier, int row);

/* Returns the nominal vector of a 75% colour bar. `red`, `green` and `blue` are 0 or 1. */
double complex sl_vector_of_bar (const SlStandard *standard, int red, int green, int blue);
double complex sl_vector_of_burst (const SlStandard *standard);
