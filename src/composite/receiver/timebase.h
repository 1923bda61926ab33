/* Time-base correction, clamp and gain control: measured lines in, a field on the grid out. */
#pragma once

#include "composite/receiver/hsync.h"
#include "composite/signal/field.h"
#include "cpu/slices.h"

typedef struct SlTimebase SlTimebase;

SlTimebase *sl_timebase_new (const SlStandard *standard, double rate);
void sl_timebase_free (SlTimebase *timebase);

/* `lines` has one more than `n_lines`, whose edge ends the last. Nothing is carried from one
 * field to the next, so a field comes out the same wherever the stream began, but for the side to
 * which SL_FILL_ALIGNED moves a burst that is a quarter turn out. */
void sl_timebase_correct (SlTimebase *timebase, SlField *field, const SlSamples *samples,
    const SlLine *lines, int n_lines, SlFieldFill fill, SlSlices *slices);
