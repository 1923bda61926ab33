/* Compares windows of two 8-bit pictures. */
#include "flow/flow-kernels.h"

#include <stdlib.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define AREA (SL_WINDOW_WIDTH * SL_WINDOW_HEIGHT)

static int
distance (const guint8 *a, const guint8 *b, gssize stride)
{
#ifdef __SSE2__
  /* The compiler does use PSADBW for the plain loop, but sums the lanes after every row. */
  __m128i sums = _mm_setzero_si128 ();

  for (int y = 0; y < SL_WINDOW_HEIGHT; y++, a += stride, b += stride)
    sums = _mm_add_epi32 (sums,
        _mm_sad_epu8 (
            _mm_loadu_si128 ((const __m128i *) a), _mm_loadu_si128 ((const __m128i *) b)));
  return _mm_cvtsi128_si32 (_mm_add_epi32 (sums, _mm_unpackhi_epi64 (sums, sums)));
#else
  int sum = 0;

  for (int y = 0; y < SL_WINDOW_HEIGHT; y++, a += stride, b += stride) {
#pragma GCC unroll 1
    for (int x = 0; x < SL_WINDOW_WIDTH; x++)
      sum += abs (a[x] - b[x]);
  }
  return sum;
#endif
}

typedef guint8 Bytes __attribute__ ((vector_size (SL_WINDOW_WIDTH), aligned (1), may_alias));
typedef gint16 Words __attribute__ ((vector_size (2 * SL_WINDOW_WIDTH)));

#define WIDEN(address) __builtin_convertvector(*(const Bytes *) (address), Words)

static SlGradientSums
gradient_sums (const guint8 *a, const guint8 *b, gssize stride)
{
  union {
    Words rows[SL_WINDOW_HEIGHT];
    gint16 at[AREA];
  } across, down, error;
  int xx = 0, xy = 0, yy = 0, xe = 0, ye = 0, ee = 0;

  for (int y = 0; y < SL_WINDOW_HEIGHT; y++, a += stride, b += stride) {
    across.rows[y] = WIDEN (a + 1) + WIDEN (b + 1) - WIDEN (a - 1) - WIDEN (b - 1);
    down.rows[y] =
        WIDEN (a + stride) + WIDEN (b + stride) - WIDEN (a - stride) - WIDEN (b - stride);
    error.rows[y] = WIDEN (a) - WIDEN (b);
  }
  for (int i = 0; i < AREA; i++) {
    xx += across.at[i] * across.at[i];
    xy += across.at[i] * down.at[i];
    yy += down.at[i] * down.at[i];
    xe += across.at[i] * error.at[i];
    ye += down.at[i] * error.at[i];
    ee += error.at[i] * error.at[i];
  }
  return (SlGradientSums){ xx, xy, yy, xe, ye, ee };
}

static void
halve (guint8 *restrict out, const guint8 *upper, const guint8 *lower, int count)
{
  for (int i = 0; i < count; i++)
    out[i] =
        (guint8) ((upper[2 * i] + upper[2 * i + 1] + lower[2 * i] + lower[2 * i + 1] + 2) >> 2);
}

const SlFlowKernels SL_KERNELS (sl_flow_kernels) = { distance, gradient_sums, halve };
