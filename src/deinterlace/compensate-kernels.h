/* Makes missing rows from fields that have been moved into line. Rows are floats on the 8-bit
 * scale, and are read up to SL_DOUBT_REACH samples beyond both ends. */
#pragma once

#include "flow/flow-kernels.h"

#define SL_ERROR_REACH 2

/* How much each symptom adds to the error that is expected of an estimate. */
typedef struct {
  /* Of the rows above and below: their difference, and detail in the other two estimates. */
  float slope, still_detail, moved_detail, spatial_floor;
  /* Of the fields as they lie: the change in the missing row, and in the known ones. */
  float change, known_change;
  /* Of a moved field: detail, when its rows fall between the missing ones; its distance from the
   * known rows; and its distance from the other moved field. */
  float aliasing, misfit, disagreement, moved_floor;

  /* How much of its coarse misfit is taken off a moved field; and where its rows fall between, how
   * much more, and how much its fine detail is raised. */
  float correction, between_correction, between_boost;
} SlCompensateWeights;

enum {
  SL_SPATIAL,
  SL_STILL,
  SL_MOVED, /* two: the field before, and the one after */
  SL_N_ESTIMATES = SL_MOVED + 2
};

/* Each array of three is the missing row above, this one, and the one below. */
typedef struct {
  const float *known[2]; /* the rows above and below */
  const float *spatial[3];
  const float *adjacent[2][3], *moved[2][3];
  const float *distant[2][2]; /* as `known`, two fields before and after */
  const float *between[2]; /* for each sample, how far a moved row is from a real one: 0 to 0.5 */
} SlCompensateRows;

typedef struct {
  /* The missing row from two known rows on each side. */
  void (*interpolate) (float *out, const float *const rows[4], int count);
  /* Weights 1, 2 and 1, rounded to bytes. */
  void (*blur) (guint8 *out, const float *above, const float *own, const float *below, int count);
  /* One window by cubic interpolation. `in` is the sample above and left of the first position. */
  void (*move) (float *out, const float *in, gssize stride, float across, float down);
  /* Each estimate's expected error, smoothed along the row. `count` is at most SL_RUN. */
  void (*doubt) (float *const out[SL_N_ESTIMATES], const SlCompensateRows *rows,
      const SlCompensateWeights *weights, int count);
  /* Weighs the estimates by the doubts of three rows, and gives values times `scale`, up to `most`.
   */
  void (*blend) (guint16 *out, const SlCompensateRows *rows, const float *errors[3][SL_N_ESTIMATES],
      const SlCompensateWeights *weights, int count, float scale, float max_value);
} SlCompensateKernels;

SL_DECLARE_KERNELS (SlCompensateKernels, sl_compensate_kernels)
