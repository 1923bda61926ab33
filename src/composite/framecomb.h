/* The comb across frames, with motion compensated. */
#pragma once

#include "composite/framecomb-kernels.h"
#include "composite/study.h"
#include "cpu/slices.h"

typedef struct SlFrameComb SlFrameComb;

SlFrameComb *sl_frame_comb_new (const SlStandard *standard, SlCpuLevel level);
void sl_frame_comb_free (SlFrameComb *comb);

/* Finds the motion from a field to those of its parity before and after it. Returns FALSE if they
 * are of no use. */
gboolean sl_frame_comb_start (
    SlFrameComb *comb, SlStudy *now, SlStudy *const others[2], SlSlices *slices);

/* Improves the line comb's chroma for one row. Any number of threads may call it. */
void sl_frame_comb_row (
    const SlFrameComb *comb, int row, const SlFrameWeights *weights, SlPhasorRow *chroma);
