/* Takes the noise out of a field's sync edges and clamp levels. */
#pragma once

#include "composite/receiver/hsync.h"
#include "composite/signal/standard.h"

/* The picture's pull on a sync edge, which noise does not account for. */
#define SL_EDGE_TOLERANCE_US 0.01

/* In the stream's samples and on its scale. The line after the field ends its last. */
typedef struct {
  double edges[SL_MAX_FIELD_LINES + 1], porches[SL_MAX_FIELD_LINES + 1];
} SlLineFit;

/* A value that lies further than its slack from its neighbours' trend is taken to be real. */
void sl_line_fit (SlLineFit *fit, const SlLine *lines, int count, double edge_tolerance,
    double porch_tolerance, double samples_per_us);
