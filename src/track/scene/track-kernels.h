/* The tracker's kernels for whole pictures, which work a row at a time. */
#pragma once

#include "cpu/cpu.h"

/* A "hold" protects a cell of the background model from learning a target. */
enum {
  SL_NOT_HELD,
  SL_HELD_NEAR_TARGET,
  SL_HELD_UNDER_ANIMAL
};

/* The background update is: background += rate * (picture * scale - background). The rate depends
 * on the cell's excess (see blob-private.h):
 *
 * - 1 below -limit;
 * - `reveal` from -limit to -limit / 2;
 * - `drift` from -limit / 2 to limit / 2;
 * - `absorb` above limit / 2.
 *
 * In a held cell, `reveal` is 1 and `absorb` is 0. Under an animal, `drift` is 0 too. */
typedef struct {
  float scale, limit;
  float reveal, drift, absorb;
} SlLearningRates;

typedef struct {
  /* out[i] is `scale` times the sum over `n_rows` rows of `cell` values; a cell is 1, 2 or 4. */
  void (*reduce) (
      float *out, const guint16 *in, gsize stride, int count, int cell, int n_rows, float scale);
  void (*reduce_bytes) (
      float *out, const guint8 *in, gssize stride, int count, int cell, int n_rows, float scale);
  /* Averages each 2x2 block whose top left is in[i]. in[count] must be valid. */
  void (*block) (float *out, const float *in, const float *below, int count);
  /* out[i] = in[i] - mean (in[i - reach], in[i + reach], above[i], below[i]). `reach` values beyond
   * each end of `in` must be valid. */
  void (*stand_out) (
      float *out, const float *in, const float *above, const float *below, int count, int reach);
  /* Returns the maximum of `initial` and the values. */
  float (*greatest) (const float *in, int count, float initial);
  /* out = a * weight_a + b * weight_b */
  void (*difference) (
      float *out, const float *a, float weight_a, const float *b, float weight_b, int count);
  /* Applies a 3x3 box filter, and returns the maximum output (at least 0). One value beyond each
   * end of the rows must be valid. */
  float (*blur) (float *out, const float *const rows[3], int count);
  /* Updates the background as described at SlLearningRates. */
  void (*learn) (float *background, const float *now, const float *excess, const guint8 *holds,
      int count, SlLearningRates rates);
} SlTrackKernels;

SL_DECLARE_KERNELS (SlTrackKernels, sl_track_kernels)
