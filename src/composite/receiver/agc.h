/* AGC: finds the gain that scales a field's samples to IRE. */
#pragma once

#include "composite/receiver/hsync.h"
#include "composite/signal/standard.h"

typedef struct {
  double gain; /* IRE per sample unit; 0 before the first lock, negative if inverted */
  double noise; /* IRE rms, of the signal averaged over 1 us */
} SlAgc;

/* Returns the gain that brings the mean sync depth of `lines` to the standard's. */
SlAgc sl_agc_from_sync (const SlStandard *standard, const SlLine *lines, int n_lines);

/* Returns the picture's peak luma in IRE. The measurement is slow, so the AGC asks for it only when
 * the burst alone cannot decide. */
typedef double (*SlWhiteFunc) (gconstpointer data);

/* Returns the factor, 1 or more, by which crushed sync has made the AGC gain too high. `burst` is
 * the burst's peak amplitude in IRE at that gain. */
double sl_agc_crush_factor (
    const SlStandard *standard, double burst, SlWhiteFunc measure_white, gconstpointer data);
