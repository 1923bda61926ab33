/* The time-base corrector (TBC): resamples measured lines to 4fsc, with clamp and AGC. */
#pragma once

#include "composite/receiver/hsync.h"
#include "composite/signal/field.h"
#include "cpu/slices.h"

typedef struct SlTimebase SlTimebase;

SlTimebase *sl_timebase_new (const SlStandard *standard, double rate);
void sl_timebase_free (SlTimebase *timebase);

/* `lines` has `n_lines` + 1 entries, because the last line ends at the next edge. A field comes out
 * the same wherever the stream began, with one exception: SL_FILL_ALIGNED remembers which way it
 * shifted a burst that is about 90 degrees off axis. */
void sl_timebase_correct (SlTimebase *timebase, SlField *field, const SlSamples *samples,
    const SlLine *lines, int n_lines, SlFieldFill fill, SlSlices *slices);
