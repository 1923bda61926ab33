/* Inner loops of the polyphase resampler and the row scaler. */
#pragma once

#include "cpu/cpu.h"

#define SL_POLYPHASE_TAP_GROUP 8
#define SL_POLYPHASE_OUT_GROUP 4
#define SL_SCALER_BLOCK 16

/* Outputs are clipped to this, so that their squares are finite whatever the input. */
#define SL_POLYPHASE_MAX_OUTPUT 1e6F

typedef struct {
  const float *weights; /* [phase][tap] */
  int n_taps; /* a multiple of SL_POLYPHASE_TAP_GROUP */
  int phase_bits;
} SlPolyphaseTable;

/* A banded matrix. Output `lane` of block b is the sum over t of
 * weights[b][t][lane] * in[starts[b] + t + lane], so every load is contiguous. */
typedef struct {
  const float *weights;
  const int *starts;
  int n_blocks, n_taps;
} SlScalerTable;

typedef struct {
  /* Output i has its first tap at position + i * step, in 32.32 fixed point, and becomes
   * sum * gain + offset. The step is under 15, and `count` is a multiple of SL_POLYPHASE_OUT_GROUP.
   */
  void (*polyphase) (float *out, int count, const float *in, guint64 position, guint64 step,
      const SlPolyphaseTable *table, float gain, float offset);
  /* Two rows share each pass over the weights, which do not fit in the L1 cache. */
  void (*scale_rows) (float *const out[2], const float *const in[2], const SlScalerTable *table);
} SlResampleKernels;

SL_DECLARE_KERNELS (SlResampleKernels, sl_resample_kernels)
