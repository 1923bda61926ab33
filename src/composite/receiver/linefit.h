/* Smooths a field's sync edge times and clamp levels, to remove measurement noise. */
#pragma once

#include "composite/receiver/hsync.h"
#include "composite/signal/standard.h"

/* Picture content shifts a measured sync edge by up to this much, in addition to noise. */
#define SL_EDGE_TOLERANCE_US 0.01

/* Edges are in input samples, and porches in the input's units. The extra entry is for the line
 * after the field, whose edge ends the field's last line. */
typedef struct {
  double edges[SL_MAX_FIELD_LINES + 1], porches[SL_MAX_FIELD_LINES + 1];
} SlLineFit;

/* A value further than its tolerance from the trend of its neighbours is a real step, and is
 * kept. */
void sl_line_fit (SlLineFit *fit, const SlLine *lines, int count, double edge_tolerance,
    double porch_tolerance, double samples_per_us);
