/* Applies masks to one run of a row. */
#include "edges/edge-kernels.h"

#include <math.h>
#ifdef __AVX2__
#include <immintrin.h>
#endif

#include "cpu/numeric.h"
#include "image/image.h"

#define ALIGNING_LEAD 32

static inline void
apply_threshold (guint16 *codes, int count, const SlEdgeFinish *finish)
{
  const guint16 threshold = (guint16) finish->threshold, max_code = (guint16) finish->max_code;

  for (int i = 0; i < count && threshold; i++)
    codes[i] = codes[i] >= threshold ? max_code : 0;
}

static inline __attribute__ ((always_inline)) void
correlate (
    float *restrict sums, const guint16 *const *rows, int count, const float *weights, int size)
{
  for (int i = 0; i < count; i++)
    sums[i] = 0;
  for (int r = 0; r < size; r++, weights += size) {
    const guint16 *row = rows[r] - size / 2;

    for (int i = 0; i < count; i++) {
      for (int c = 0; c < size; c++)
        sums[i] += weights[c] * row[i + c];
    }
  }
}

static void
general (guint16 *restrict out, const guint16 *const *rows, int count, const SlMasks *masks,
    const SlEdgeFinish *finish)
{
  const float gain = finish->gain, offset = finish->offset, max_code = (float) finish->max_code;
  float response[SL_RUN], next[SL_RUN];

  for (int m = 0; m < masks->count; m++) {
    float *sums = m ? next : response;

    if (masks->size == 3)
      correlate (sums, rows, count, masks->weights[m], 3);
    else
      correlate (sums, rows, count, masks->weights[m], 5);
    for (int i = 0; i < count && finish->absolute; i++)
      sums[i] = fabsf (sums[i]);
    for (int i = 0; i < count && m > 0; i++)
      response[i] = masks->is_gradient ? sqrtf (response[i] * response[i] + next[i] * next[i])
                                       : MAX (response[i], next[i]);
  }
  for (int i = 0; i < count;
       i++) /* NOLINTNEXTLINE(clang-analyzer-core.*): there is always a mask */
    out[i] = (guint16) sl_round_within (response[i] * gain + offset, 0, max_code);
  apply_threshold (out, count, finish);
}

#ifdef __AVX2__
/* The compiler widens each component to float and narrows the result in separate steps, where one
 * multiply-add and one pack will do. Returns the number of samples done. */
static inline int
magnitudes_avx2 (
    guint16 *out, const gint16 *a, const gint16 *b, int count, const SlEdgeFinish *finish)
{
  const __m256i max_code = _mm256_set1_epi16 ((short) finish->max_code);
  const float gain = finish->gain, offset = finish->offset;
  int i = 0;

  for (; i + 16 <= count; i += 16) {
    const __m256i x = _mm256_loadu_si256 ((const __m256i *) (a + i)),
                  y = _mm256_loadu_si256 ((const __m256i *) (b + i));
    __m256i halves[2] = { _mm256_unpacklo_epi16 (x, y), _mm256_unpackhi_epi16 (x, y) };

    for (int h = 0; h < 2; h++) {
      const __m256 length =
          _mm256_sqrt_ps (_mm256_cvtepi32_ps (_mm256_madd_epi16 (halves[h], halves[h])));

      halves[h] = _mm256_cvttps_epi32 (length * gain + offset + 0.5F);
    }
    _mm256_storeu_si256 ((__m256i *) (out + i),
        _mm256_min_epu16 (_mm256_packus_epi32 (halves[0], halves[1]), max_code));
  }
  return i;
}
#else
#define magnitudes_avx2(...) 0
#endif

static void
small_gradient (guint16 *restrict out, const guint16 *const *rows, int count, const SlMasks *masks,
    const SlEdgeFinish *finish)
{
  const guint16 *above = rows[0], *middle = rows[1], *below = rows[2];
  const gint16 side = (gint16) masks->weights[0][1];
  const float gain = finish->gain, offset = finish->offset, max_code = (float) finish->max_code;
  _Alignas(64) gint16 north[SL_RUN], east[SL_RUN];

  for (int i = 0; i < count; i++) {
    const int rising = above[i + 1] - below[i - 1], falling = above[i - 1] - below[i + 1];

    north[i] = (gint16) (rising + falling + side * (above[i] - below[i]));
    east[i] = (gint16) (rising - falling + side * (middle[i + 1] - middle[i - 1]));
  }
  for (int i = magnitudes_avx2 (out, north, east, count, finish); i < count; i++) {
    const float y = north[i], x = east[i];

    out[i] = (guint16) sl_round_within (sqrtf (y * y + x * x) * gain + offset, 0, max_code);
  }
  apply_threshold (out, count, finish);
}

/* Converts an integer response to a code from `min_code` to the maximum. */
static inline gint16
small_finish (gint16 sum, gint16 min_code, const SlEdgeFinish *finish)
{
  const gint16 flipped = (gint16) (sum * (finish->absolute ? -1 : 1)),
               max_code = (gint16) finish->max_code;

  sum = (gint16) (MAX (sum, flipped) + (gint16) finish->offset);
  sum = MAX (sum, min_code);
  return MIN (sum, max_code);
}

/* With `accumulates`, each output becomes the greater of its old value and this mask's code. */
static inline __attribute__ ((always_inline)) void
small_mask (guint16 *restrict out, const guint16 *const *rows, int count, const float *weights,
    SlEdgeFinish finish, gboolean accumulates)
{
  const guint16 *above = rows[0] - 1, *middle = rows[1] - 1, *below = rows[2] - 1;
  gint16 w[9];

  for (int k = 0; k < 9; k++)
    w[k] = (gint16) weights[k];
  for (int i = 0; i < count; i++) {
    gint16 sum = 0;

    for (int c = 0; c < 3; c++)
      sum =
          (gint16) (sum + w[c] * above[i + c] + w[3 + c] * middle[i + c] + w[6 + c] * below[i + c]);
    out[i] = (guint16) small_finish (sum, (gint16) (accumulates ? out[i] : 0), &finish);
  }
}

static void
small_masks (guint16 *restrict out, const guint16 *const *rows, int count, const SlMasks *masks,
    const SlEdgeFinish *finish)
{
  small_mask (out, rows, count, masks->weights[0], *finish, FALSE);
  /* Clipping keeps order, so the greatest code comes from the greatest response. */
  for (int m = 1; m < masks->count; m++)
    small_mask (out, rows, count, masks->weights[m], *finish, TRUE);
  apply_threshold (out, count, finish);
}

/* Each column is summed once, for the three outputs that it serves. */
static void
ring (guint8 *restrict out, const guint8 *const rows[3], int count, const int beyond[2],
    const SlMasks *masks, const SlEdgeFinish *given)
{
  const guint8 *above = rows[0], *middle = rows[1], *below = rows[2];
  const gint16 around = (gint16) masks->weights[0][0],
               extra = (gint16) (masks->weights[0][4] - masks->weights[0][0]);
  const SlEdgeFinish finish = *given;
  _Alignas(64) gint16 store[ALIGNING_LEAD + SL_RUN + 1];
  gint16 *columns = store + ALIGNING_LEAD;

  SL_FOR_EACH_BYTE (i, count, columns[i] = (gint16) (above[i] + middle[i] + below[i]));
  columns[-1] = (gint16) (above[beyond[0]] + middle[beyond[0]] + below[beyond[0]]);
  columns[count] = (gint16) (above[beyond[1]] + middle[beyond[1]] + below[beyond[1]]);
  /* NOLINTBEGIN(clang-analyzer-core.*): the columns are set above */
  SL_FOR_EACH_BYTE (i, count,
      out[i] = (guint8) small_finish (
          (gint16) (around * (gint16) (columns[i - 1] + columns[i] + columns[i + 1]) +
              extra * middle[i]),
          0, &finish));
  /* NOLINTEND(clang-analyzer-core.*) */
}

const SlEdgeKernels SL_KERNELS (sl_edge_kernels) = { general, small_gradient, small_masks, ring };
