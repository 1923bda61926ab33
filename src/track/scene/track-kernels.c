/* The tracker's kernels for whole pictures, which work a row at a time. */
#include "track/scene/track-kernels.h"

#include "cpu/numeric.h"

#define RUN 256

/* Two 16-bit values are loaded as one word, so that they can be summed with no shuffle. */
static inline __attribute__ ((always_inline)) void
reduce_by (float *restrict out, const guint16 *in, gsize stride, int count, int cell, int n_rows,
    float scale)
{
  const int per_cell = cell / 2;

  for (int done = 0; done < count; done += RUN) {
    const int length = MIN (count - done, RUN);
    int pairs[2 * RUN];

    for (int i = 0; i < length * per_cell; i++) {
      guint32 sum = 0;

      for (int row = 0; row < n_rows; row++) {
        const guint32 two = ((const SlUnaligned32 *) (in + row * stride))[done * per_cell + i];

        sum += (two & 0xffff) + (two >> 16);
      }
      pairs[i] = (int) sum;
    }
    /* NOLINTBEGIN(clang-analyzer-core.*): the pairs are set above */
    for (int i = 0; i < length; i++)
      out[done + i] = (float) (cell == 1  ? in[done + i]
                              : cell == 2 ? pairs[i]
                                          : pairs[2 * i] + pairs[2 * i + 1]) *
          scale;
    /* NOLINTEND(clang-analyzer-core.*) */
  }
}

/* A cell's bytes in one row are one word, whose halves each sum two columns. */
static inline __attribute__ ((always_inline)) void
reduce_bytes_by (float *restrict out, const guint8 *in, gssize stride, int count, int cell,
    int n_rows, float scale)
{
  for (int i = 0; i < count; i++) {
    guint32 halves = 0;

    for (int row = 0; row < n_rows; row++) {
      const guint8 *bytes = in + row * stride;
      const guint32 word = cell == 4 ? ((const SlUnaligned32 *) bytes)[i]
          : cell == 2                ? ((const SlUnaligned16 *) bytes)[i]
                                     : bytes[i];

      halves += (word & 0xff00ff) + (word >> 8 & 0xff00ff);
    }
    out[i] = (float) (int) ((halves & 0xffff) + (halves >> 16)) * scale;
  }
}

/* The cell size is passed as a constant so that the loops vectorize. */
#define WITH_KNOWN_CELL(function) \
  (cell == 4 && n_rows == 4          ? function (out, in, stride, count, 4, 4, scale) \
          : cell == 4                ? function (out, in, stride, count, 4, 2, scale) \
          : cell == 2 && n_rows == 2 ? function (out, in, stride, count, 2, 2, scale) \
          : cell == 2                ? function (out, in, stride, count, 2, 1, scale) \
                                     : function (out, in, stride, count, 1, 1, scale))

static void
reduce (float *out, const guint16 *in, gsize stride, int count, int cell, int n_rows, float scale)
{
  WITH_KNOWN_CELL (reduce_by);
}

static void
reduce_bytes (
    float *out, const guint8 *in, gssize stride, int count, int cell, int n_rows, float scale)
{
  WITH_KNOWN_CELL (reduce_bytes_by);
}

static void
block (float *restrict out, const float *in, const float *below, int count)
{
  for (int i = 0; i < count; i++)
    out[i] = 0.25F * ((in[i] + in[i + 1]) + (below[i] + below[i + 1]));
}

static void
stand_out (float *restrict out, const float *in, const float *above, const float *below, int count,
    int reach)
{
  for (int i = 0; i < count; i++)
    out[i] = in[i] - 0.25F * ((in[i - reach] + in[i + reach]) + (above[i] + below[i]));
}

static float
greatest_of (const float *in, int count, float initial)
{
  for (int i = 0; i < count; i++)
    initial = MAX (initial, in[i]);
  return initial;
}

static void
difference (
    float *restrict out, const float *a, float weight_a, const float *b, float weight_b, int count)
{
  for (int i = 0; i < count; i++)
    out[i] = a[i] * weight_a + b[i] * weight_b;
}

static float
blur (float *restrict out, const float *const rows[3], int count)
{
  const float *a = rows[0], *b = rows[1], *c = rows[2];
  float greatest = 0;

  for (int i = 0; i < count; i++) {
    out[i] = (1 / 9.0F) *
        ((a[i - 1] + a[i] + a[i + 1]) + (b[i - 1] + b[i] + b[i + 1]) +
            (c[i - 1] + c[i] + c[i + 1]));
    greatest = MAX (greatest, out[i]);
  }
  return greatest;
}

static void
learn (float *restrict background, const float *now, const float *excess,
    const guint8 *restrict holds, int count, SlLearningRates rates)
{
  for (int i = 0; i < count; i++) {
    const float reveal = holds[i] || excess[i] < -rates.limit ? 1 : rates.reveal;
    const float drift = holds[i] == SL_HELD_UNDER_ANIMAL ? 0 : rates.drift;
    const float absorb = holds[i] ? 0 : rates.absorb, half = 0.5F * rates.limit;
    const float rate = excess[i] < -half ? reveal : excess[i] < half ? drift : absorb;

    background[i] += rate * (now[i] * rates.scale - background[i]);
  }
}

const SlTrackKernels SL_KERNELS (sl_track_kernels) = { reduce, reduce_bytes, block, stand_out,
  greatest_of, difference, blur, learn };
