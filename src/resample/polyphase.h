/* A resampler whose position and step may change on every call, for time-base correction. */
#pragma once

#include "resample/lowpass.h"
#include "resample/resample-kernels.h"

typedef struct SlPolyphase SlPolyphase;

/* `ratio` is input samples per output sample; the steps used later may stray a few percent from it.
 * The prototype's length and cutoff are in output samples. The filter is never shorter than 16
 * input samples, and never passes more than half the input rate. */
SlPolyphase *sl_polyphase_new (const SlLowpass *prototype, double ratio);
void sl_polyphase_free (SlPolyphase *polyphase);

/* How many input samples are read on either side of a position. */
int sl_polyphase_reach (const SlPolyphase *polyphase);

static inline int
sl_polyphase_round_count (int count)
{
  return (count + SL_POLYPHASE_OUT_GROUP - 1) / SL_POLYPHASE_OUT_GROUP * SL_POLYPHASE_OUT_GROUP;
}

/* out[i] = gain * in (position + i * step) + offset. `position` must be at least
 * sl_polyphase_reach(), and `count` must come from sl_polyphase_round_count(). */
void sl_polyphase_run (const SlPolyphase *polyphase, float *out, int count, const float *in,
    double position, double step, float gain, float offset);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlPolyphase, sl_polyphase_free)
