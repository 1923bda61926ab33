/* The comb across frames, with motion compensated. */
#pragma once

#include "composite/decoder/analysis.h"
#include "composite/decoder/framecomb-kernels.h"
#include "cpu/slices.h"

/* tests/fit/comb.c fits them. */
extern const SlFrameWeights sl_frame_weights;

typedef struct SlFrameComb SlFrameComb;

/* The weights are read whenever it runs. */
SlFrameComb *sl_frame_comb_new (
    const SlField *like, const SlFrameWeights *weights, SlCpuLevel level);
void sl_frame_comb_free (SlFrameComb *comb);

/* Finds the motion from a field to those of its parity before and after it. Returns FALSE if they
 * are of no use. */
gboolean sl_frame_comb_start (
    SlFrameComb *comb, SlFieldAnalysis *now, SlFieldAnalysis *const others[2], SlSlices *slices);

/* Improves the line comb's chroma for one row. Any number of threads may call it. */
void sl_frame_comb_row (
    const SlFrameComb *comb, int row, const SlSplitLine *line, SlPhasorRow *chroma);
