/* A resampler for rows that are all read at the same positions, at a ratio near one. */
#include "resample/rowscaler.h"

#include <math.h>

struct SlRowScaler {
  const SlResampleKernels *kernels;
  SlScalerTable table;
};

SlRowScaler *
sl_row_scaler_new (const SlLowpass *filter, double first, double step, int count)
{
  SlRowScaler *self = g_new0 (SlRowScaler, 1);
  const int n_blocks = (count + SL_SCALER_BLOCK - 1) / SL_SCALER_BLOCK;
  /* Input and output positions drift apart within a block, so the matrix's band needs extra
   * taps. */
  const int n_taps = filter->n_taps + (int) ceil ((SL_SCALER_BLOCK - 1) * fabs (step - 1));
  float *weights =
      g_aligned_alloc0 ((gsize) n_blocks * n_taps, SL_SCALER_BLOCK * sizeof (float), 64);
  int *starts = g_new (int, n_blocks);

  for (int block = 0; block < n_blocks; block++) {
    double positions[SL_SCALER_BLOCK];
    int min_start = G_MAXINT;

    for (int lane = 0; lane < SL_SCALER_BLOCK; lane++) {
      positions[lane] = first + (block * SL_SCALER_BLOCK + lane) * step;
      min_start = MIN (min_start, (int) floor (positions[lane]) - lane);
    }
    starts[block] = min_start - (filter->n_taps / 2 - 1);
    for (int lane = 0; lane < SL_SCALER_BLOCK; lane++) {
      const int whole = (int) floor (positions[lane]);
      const int tap = block * n_taps + whole - lane - min_start;

      sl_lowpass_weights (
          filter, positions[lane] - whole, weights + tap * SL_SCALER_BLOCK + lane, SL_SCALER_BLOCK);
    }
  }
  self->kernels = sl_resample_kernels (sl_cpu_level ());
  self->table = (SlScalerTable){ weights, starts, n_blocks, n_taps };
  return self;
}

void
sl_row_scaler_free (SlRowScaler *self)
{
  g_aligned_free ((gpointer) self->table.weights);
  g_free ((gpointer) self->table.starts);
  g_free (self);
}

void
sl_row_scaler_run (
    const SlRowScaler *self, float *out_a, const float *in_a, float *out_b, const float *in_b)
{
  float *const out[] = { out_a, out_b };
  const float *const in[] = { in_a, in_b };

  self->kernels->scale_rows (out, in, &self->table);
}
