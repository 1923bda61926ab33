/* The comb across frames, with motion compensated. */
#pragma once

#include "composite/decoder/analysis.h"
#include "composite/decoder/framecomb-kernels.h"
#include "cpu/slices.h"

/* These weights are fitted by tests/fit/comb.c. */
extern const SlFrameWeights sl_frame_weights;

typedef struct SlFrameComb SlFrameComb;

/* `weights` is not copied, and must outlive the comb. */
SlFrameComb *sl_frame_comb_new (
    const SlField *like, const SlFrameWeights *weights, SlCpuLevel level);
void sl_frame_comb_free (SlFrameComb *comb);

/* Estimates the motion from `now` to the earlier and later reference fields, which have its parity.
 * Returns FALSE if any of the three is missing or unsuitable for the frame comb. */
gboolean sl_frame_comb_start (
    SlFrameComb *comb, SlFieldAnalysis *now, SlFieldAnalysis *const others[2], SlSlices *slices);

/* Refines the line comb's chroma for one row. Several threads may call this function at once. */
void sl_frame_comb_row (
    const SlFrameComb *comb, int row, const SlSplitLine *line, SlPhasorRow *chroma);
