/* Makes a field's missing rows from motion-compensated ("moved") neighbouring fields. Rows are
 * floats on the 8-bit scale, and are read up to SL_ERROR_REACH samples beyond each end. */
#pragma once

#include "flow/flow-kernels.h"

#define SL_ERROR_REACH 2

/* An estimate's expected error is a floor, if it has one, plus a weighted sum of absolute
 * differences. These are the weights. */
typedef struct {
  /* The spatial estimate: the difference between the rows above and below, and the vertical detail
   * in the still and in the moved estimates. */
  float slope, still_detail, moved_detail, spatial_floor;
  /* The still estimate: the change over time in the missing row, and in the known rows. */
  float change, known_change;
  /* A moved estimate: its vertical detail times its row offset, its misfit, and its difference from
   * the other moved estimate. The misfit is (spatial - moved), low-passed vertically. */
  float aliasing, misfit, disagreement, moved_floor;

  /* A moved estimate is corrected before it is blended, by adding
   *   correction * misfit
   *   + row offset * (between_correction * misfit + between_boost * (misfit + moved - spatial)).
   * The last term restores the fine detail that interpolation between rows has lost. */
  float correction, between_correction, between_boost;
} SlCompensateWeights;

enum {
  SL_SPATIAL,
  SL_STILL,
  SL_MOVED, /* two entries: the previous field, then the next */
  SL_N_ESTIMATES = SL_MOVED + 2
};

/* Each array of three holds the missing row above, the current missing row, and the one below. */
typedef struct {
  const float *known[2]; /* the rows above and below */
  const float *spatial[3];
  const float *adjacent[2][3], *moved[2][3];
  const float *distant[2][2]; /* as `known`, two fields before and after */
  const float *between[2]; /* each sample's row offset: from 0 on a row to 0.5 between two */
} SlCompensateRows;

typedef struct {
  /* Interpolates a missing row from the two known rows on each side. */
  void (*interpolate) (float *out, const float *const rows[4], int count);
  /* out = (above + 2 * own + below) / 4, rounded to bytes. */
  void (*blur) (guint8 *out, const float *above, const float *own, const float *below, int count);
  /* Shifts one window by a fraction of a sample, with cubic interpolation. `in` points at the
   * sample above and to the left of the first output position. */
  void (*move) (float *out, const float *in, gssize stride, float across, float down);
  /* Computes each estimate's expected error, smoothed along the row by (1 2 2 2 1) / 8. `count` is
   * at most SL_RUN. */
  void (*estimate_errors) (float *const out[SL_N_ESTIMATES], const SlCompensateRows *rows,
      const SlCompensateWeights *weights, int count);
  /* Blends the estimates by their expected errors over three rows. The result is multiplied by
   * `scale` and clipped to `max_value`. */
  void (*blend) (guint16 *out, const SlCompensateRows *rows, const float *errors[3][SL_N_ESTIMATES],
      const SlCompensateWeights *weights, int count, float scale, float max_value);
} SlCompensateKernels;

SL_DECLARE_KERNELS (SlCompensateKernels, sl_compensate_kernels)
