/* The tracker's passes over whole pictures, a row at a time. */
#pragma once

#include "cpu/cpu.h"

/* How a cell of the background is kept from learning. */
enum {
  SL_NOT_HELD,
  SL_HELD_NEAR_TARGET,
  SL_HELD_UNDER_ANIMAL
};

/* The background moves towards the picture times `scale`, by a share of the way that goes by the
 * excess: all of it under -limit, `reveal` up to -limit / 2, `drift` up to limit / 2, and `absorb`
 * over that. A held cell reveals at once and absorbs nothing, and under an animal it does not
 * drift.
 */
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
  /* A cell's 2x2 block with the cells right of and below it. in[count] must be valid. */
  void (*block) (float *out, const float *in, const float *below, int count);
  /* Each value less the mean of four: `reach` to each side, which must be valid, and two rows. */
  void (*stand_out) (
      float *out, const float *in, const float *above, const float *below, int count, int reach);
  /* Or `least`, if none is above that. */
  float (*greatest) (const float *in, int count, float initial);
  /* out = a * weight_a + b * weight_b */
  void (*difference) (
      float *out, const float *a, float weight_a, const float *b, float weight_b, int count);
  /* The mean of 3x3, whose greatest it returns. One value beyond each end must be valid. */
  float (*blur) (float *out, const float *const rows[3], int count);
  /* Moves the background towards the picture. Where `is_held` is not 0, nothing is absorbed. */
  void (*learn) (float *background, const float *now, const float *excess, const guint8 *holds,
      int count, SlLearningRates rates);
} SlTrackKernels;

SL_DECLARE_KERNELS (SlTrackKernels, sl_track_kernels)
