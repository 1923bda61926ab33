/* The tracker's passes over whole pictures, a row at a time. */
#pragma once

#include "cpu/cpu.h"

typedef struct {
  /* out[i] is `scale` times the sum over `n_rows` rows of `cell` values; a cell is 1, 2 or 4. */
  void (*reduce) (
      float *out, const guint16 *in, gsize stride, int count, int cell, int n_rows, float scale);
  void (*reduce_bytes) (
      float *out, const guint8 *in, gssize stride, int count, int cell, int n_rows, float scale);
  /* A cell's 2x2 block with the cells right of and below it. in[count] must be valid. */
  void (*block) (float *out, const float *in, const float *below, int count);
  /* Each value less the mean of four: `reach` to each side, which must be valid, and two rows. */
  void (*stand_out) (
      float *out, const float *in, const float *above, const float *below, int count, int reach);
  /* Or `least`, if none is above that. */
  float (*greatest) (const float *in, int count, float least);
  /* out = a * weight_a + b * weight_b */
  void (*difference) (
      float *out, const float *a, float weight_a, const float *b, float weight_b, int count);
  /* The mean of 3x3, whose greatest it returns. One value beyond each end must be valid. */
  float (*blur) (float *out, const float *const rows[3], int count);
  /* Moves the background towards now * scale: by `fast` where `excess` is under -limit, by `slow`
   * where it is within limit / 2, and not at all above that. Returns how many moved fast. */
  int (*learn) (float *background, const float *now, const float *excess, int count, float scale,
      float limit, float slow, float fast);
} SlTrackKernels;

SL_DECLARE_KERNELS (SlTrackKernels, sl_track_kernels)
