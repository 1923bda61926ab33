/* Gain control: how a field's samples scale to IRE. */
#pragma once

#include "composite/receiver/hsync.h"
#include "composite/signal/standard.h"

typedef struct {
  double gain; /* IRE for each unit of the samples; 0 before the first lock, negative if inverted */
  double noise; /* IRE rms in a mean over 1 us */
} SlAgc;

SlAgc sl_agc_from_sync (const SlStandard *standard, const SlLine *lines, int n_lines);

/* Gives the picture's brightest level in IRE. It is slow, so it is called only when in doubt. */
typedef double (*SlWhiteFunc) (gconstpointer data);

/* How many times too great the gain from sync is, given the burst's amplitude under that gain. */
double sl_agc_crush_factor (
    const SlStandard *standard, double burst, SlWhiteFunc measure_white, gconstpointer data);
