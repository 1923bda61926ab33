/* Maps bytes through a rising staircase. */
#include "quantize/quantize-kernels.h"

#ifdef __AVX2__
#include <immintrin.h>
#endif

/* x86 compares only signed bytes in one instruction. */
#define SIGNED(byte) ((gint8) ((byte) ^ 0x80))

#ifdef __AVX2__
/* A binary search in four comparisons, each of which selects the next edge, as in the converter
 * itself. The compiler does not turn a table look-up into a byte shuffle. Returns the number of
 * samples done. */
static inline int
search_avx2 (guint8 *out, const guint8 *in, int count, const SlStaircase *stairs)
{
  const __m256i sign = _mm256_set1_epi8 (-128);
  const __m256i edges =
      _mm256_broadcastsi128_si256 (_mm_loadu_si128 ((const __m128i *) stairs->edges)) ^ sign;
  const __m256i levels =
      _mm256_broadcastsi128_si256 (_mm_loadu_si128 ((const __m128i *) stairs->levels));
  int i = 0;

  for (; i + 32 <= count; i += 32) {
    const __m256i value = _mm256_loadu_si256 ((const __m256i *) (in + i)) ^ sign;
    __m256i step = _mm256_setzero_si256 ();

    for (char bit = 8; bit > 0; bit /= 2) {
      const __m256i edge = _mm256_shuffle_epi8 (edges, step | _mm256_set1_epi8 (bit - 1));

      step |= _mm256_cmpgt_epi8 (value, edge) & _mm256_set1_epi8 (bit);
    }
    _mm256_storeu_si256 ((__m256i *) (out + i), _mm256_shuffle_epi8 (levels, step));
  }
  return i;
}
#else
#define search_avx2(...) 0
#endif

static void
staircase (guint8 *restrict out, const guint8 *restrict in, int count, const SlStaircase *stairs)
{
  const SlStaircase s = *stairs;

  if (search_avx2 (out, in, count, stairs) > 0) {
    /* The last vector overlaps the one before, which is faster than a scalar remainder. */
    (void) search_avx2 (out + count - 32, in + count - 32, 32, stairs);
    return;
  }
  for (int i = 0; i < count; i++) {
    guint8 level = s.levels[0];

    for (int k = 0; k < SL_STAIRCASE_STEPS; k++)
      level += (guint8) (s.levels[k + 1] - s.levels[k]) &
          (guint8) - (SIGNED (in[i]) > SIGNED (s.edges[k]));
    out[i] = level;
  }
}

const SlQuantizeKernels SL_KERNELS (sl_quantize_kernels) = { staircase };
