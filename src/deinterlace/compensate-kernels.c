/* Makes a field's missing rows from motion-compensated neighbouring fields.
 *
 * A missing sample has four estimates: a spatial one from the rows above and below, a still one
 * from the previous and next fields as they are, and a moved one from each of those two fields
 * after motion compensation. Each estimate is weighted by 1 / (its expected error)^4. So at a cut
 * or an occlusion the spatial estimate takes over, and a still picture is woven exactly. */
#include "deinterlace/compensate-kernels.h"

#include <math.h>

#include "cpu/numeric.h"
#include "image/image.h"

/* Keeps the weight of a perfect estimate finite. */
#define MIN_ERROR 1e-4F

/* The taps are (-3 19 19 -3) / 32. Their gain peaks at 1.03, and is -3 dB at 0.36 cycles per field
 * row. */
static void
interpolate (float *restrict out, const float *const rows[4], int count)
{
  const float *a = rows[0], *b = rows[1], *c = rows[2], *d = rows[3];

  for (int i = 0; i < count; i++)
    out[i] = (19 * (b[i] + c[i]) - 3 * (a[i] + d[i])) * (1 / 32.0F);
}

static void
blur (guint8 *restrict out, const float *above, const float *own, const float *below, int count)
{
  for (int i = 0; i < count; i++)
    out[i] = (guint8) sl_round_within (0.5F * own[i] + 0.25F * (above[i] + below[i]), 0, 255);
}

/* Keys's cubic kernel with a = -0.75, which is a little sharper than Catmull-Rom (a = -0.5). */
static inline void
cubic_weights (float weights[4], float t)
{
  const float a = -0.75F, u = 1 - t;

  weights[0] = a * t * u * u;
  weights[1] = ((a + 2) * t - (a + 3)) * t * t + 1;
  weights[2] = ((a + 2) * u - (a + 3)) * u * u + 1;
  weights[3] = a * u * t * t;
}

static void
move (float *restrict out, const float *restrict in, gssize stride, float across, float down)
{
  float rows[SL_WINDOW_HEIGHT + 3][SL_WINDOW_WIDTH], h[4], v[4];

  cubic_weights (h, across);
  cubic_weights (v, down);
  in -= stride;
  for (int y = 0; y < SL_WINDOW_HEIGHT + 3; y++, in += stride) {
#pragma GCC unroll 1
    for (int x = 0; x < SL_WINDOW_WIDTH; x++)
      rows[y][x] = (h[0] * in[x - 1] + h[1] * in[x]) + (h[2] * in[x + 1] + h[3] * in[x + 2]);
  }
  for (int y = 0; y < SL_WINDOW_HEIGHT; y++, out += stride) {
#pragma GCC unroll 1
    for (int x = 0; x < SL_WINDOW_WIDTH; x++)
      out[x] = (v[0] * rows[y][x] + v[1] * rows[y + 1][x]) +
          (v[2] * rows[y + 2][x] + v[3] * rows[y + 3][x]);
  }
}

/* The vertical high-pass (-1 2 -1) / 2 and low-pass (1 2 1) / 4, over three missing rows. */
#define FINE(rows) ((rows)[1][i] - 0.5F * ((rows)[0][i] + (rows)[2][i]))
#define COARSE(rows) (0.5F * (rows)[1][i] + 0.25F * ((rows)[0][i] + (rows)[2][i]))

static void
estimate_errors (float *const out[SL_N_ESTIMATES], const SlCompensateRows *rows,
    const SlCompensateWeights *weights, int count)
{
  const SlCompensateRows r = *rows;
  const SlCompensateWeights w = *weights;
  float raw[SL_N_ESTIMATES][SL_RUN + 2 * SL_ERROR_REACH];

  for (int i = -SL_ERROR_REACH; i < count + SL_ERROR_REACH; i++) {
    const float above = r.known[0][i], below = r.known[1][i], coarse = COARSE (r.spatial);
    const float moved_detail = fabsf (FINE (r.moved[0]) + FINE (r.moved[1]));
    const float shared =
        w.disagreement * fabsf (r.moved[0][1][i] - r.moved[1][1][i]) + w.moved_floor;

    raw[SL_SPATIAL][i + SL_ERROR_REACH] = w.slope * fabsf (above - below) +
        w.still_detail * fabsf (FINE (r.adjacent[0]) + FINE (r.adjacent[1])) +
        w.moved_detail * moved_detail + w.spatial_floor;
    raw[SL_STILL][i + SL_ERROR_REACH] =
        w.change * fabsf (r.adjacent[0][1][i] - r.adjacent[1][1][i]) +
        w.known_change *
            ((fabsf (above - r.distant[0][0][i]) + fabsf (below - r.distant[0][1][i])) +
                (fabsf (above - r.distant[1][0][i]) + fabsf (below - r.distant[1][1][i])));
    for (int side = 0; side < 2; side++)
      raw[SL_MOVED + side][i + SL_ERROR_REACH] = shared +
          w.aliasing * r.between[side][i] * moved_detail +
          w.misfit * fabsf (coarse - COARSE (r.moved[side]));
  }
  for (int k = 0; k < SL_N_ESTIMATES; k++) {
    float *restrict smooth = out[k];
    const float *x = raw[k];

    for (int i = 0; i < count; i++)
      /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): filled above */
      smooth[i] = 0.25F * (x[i + 1] + x[i + 2] + x[i + 3]) + 0.125F * (x[i] + x[i + 4]);
  }
}

static void
blend (guint16 *restrict out, const SlCompensateRows *rows, const float *errors[3][SL_N_ESTIMATES],
    const SlCompensateWeights *weights, int count, float scale, float max_value)
{
  const SlCompensateRows r = *rows;
  const SlCompensateWeights w = *weights;
  float confidence[SL_N_ESTIMATES][SL_RUN];

  for (int k = 0; k < SL_N_ESTIMATES; k++) {
    const float *const column[3] = { errors[0][k], errors[1][k], errors[2][k] };

    for (int i = 0; i < count; i++) {
      const float error = COARSE (column) + MIN_ERROR;

      confidence[k][i] = 1 / ((error * error) * (error * error));
    }
  }
  for (int i = 0; i < count; i++) {
    const float spatial = r.spatial[1][i], coarse = COARSE (r.spatial);
    float total = confidence[SL_SPATIAL][i] + confidence[SL_STILL][i];
    float sum = confidence[SL_SPATIAL][i] * spatial +
        confidence[SL_STILL][i] * (0.5F * (r.adjacent[0][1][i] + r.adjacent[1][1][i]));

    for (int side = 0; side < 2; side++) {
      const float moved = r.moved[side][1][i], misfit = coarse - COARSE (r.moved[side]);
      const float value = moved + w.correction * misfit +
          r.between[side][i] *
              (w.between_correction * misfit + w.between_boost * (misfit + moved - spatial));

      total += confidence[SL_MOVED + side][i];
      sum += confidence[SL_MOVED + side][i] * value;
    }
    out[i] = (guint16) sl_round_within (sum / total * scale, 0, max_value);
  }
}

const SlCompensateKernels SL_KERNELS (
    sl_compensate_kernels) = { interpolate, blur, move, estimate_errors, blend };
