/* A resampler whose position and step may change on every call, for time-base correction. */
#include "resample/polyphase.h"

#include <math.h>

#define MIN_TAPS 16

/* The table has about 2^PHASE_BITS phases per sample period of the lower rate. Rounding to the
 * nearest phase gives an error below -55 dB at the subcarrier. */
#define PHASE_BITS 8

/* 1.0 in 32.32 fixed point. */
#define FIXED_ONE 4294967296.0

struct SlPolyphase {
  const SlResampleKernels *kernels;
  SlPolyphaseTable table;
};

SlPolyphase *
sl_polyphase_new (const SlLowpass *prototype, double ratio)
{
  SlPolyphase *self = g_new0 (SlPolyphase, 1);
  /* The 0.05 keeps a ratio just over a whole number from costing another group of taps. */
  const int groups = (int) ceil (prototype->n_taps * ratio / SL_POLYPHASE_TAP_GROUP - 0.05);
  const SlLowpass filter = {
    .n_taps = MAX (MIN_TAPS, groups * SL_POLYPHASE_TAP_GROUP),
    .cutoff = MIN (0.5, prototype->cutoff / ratio),
    .beta = prototype->beta,
  };
  const int phase_bits = PHASE_BITS - (int) (log2 (MAX (ratio, 1)) + 0.1);
  const int n_phases = 1 << phase_bits;
  float *weights = g_aligned_alloc ((gsize) n_phases * filter.n_taps, sizeof (float), 64);

  for (int phase = 0; phase < n_phases; phase++)
    sl_lowpass_weights (&filter, (double) phase / n_phases, weights + phase * filter.n_taps, 1);
  self->kernels = sl_resample_kernels (sl_cpu_level ());
  self->table = (SlPolyphaseTable){ weights, filter.n_taps, phase_bits };
  return self;
}

void
sl_polyphase_free (SlPolyphase *self)
{
  g_aligned_free ((gpointer) self->table.weights);
  g_free (self);
}

int
sl_polyphase_reach (const SlPolyphase *self)
{
  return self->table.n_taps / 2 + 1;
}

void
sl_polyphase_run (const SlPolyphase *self, float *out, int count, const float *in, double position,
    double step, float gain, float offset)
{
  /* Adding half a phase turns the kernel's truncation into rounding. */
  const double first_tap =
      position - (self->table.n_taps / 2.0 - 1) + 0.5 / (1 << self->table.phase_bits);

  self->kernels->polyphase (out, count, in, (guint64) (first_tap * FIXED_ONE),
      (guint64) llround (step * FIXED_ONE), &self->table, gain, offset);
}
