/* Maps and combines runs of multispectral pixels. */
#include "bands/band-kernels.h"

#ifdef __AVX2__
#include <immintrin.h>
#endif

#include "cpu/numeric.h"

static void
route (guint32 *restrict out, const guint8 *restrict packed, int count, const int offsets[3])
{
  const int red = 8 * offsets[0], green = 8 * offsets[1], blue = 8 * offsets[2];

  for (int i = 0; i < count; i++) {
    const guint32 pixel = GUINT32_FROM_LE (((const SlUnaligned32 *) packed)[i]);

    out[i] = sl_screen_pixel (pixel >> red, pixel >> green & 0xff, pixel >> blue & 0xff);
  }
}

#ifdef __AVX2__
#ifdef __AVX512BW__
typedef __m512i Vector;
#define SIMD(name) _mm512_##name
#define IN_EVERY_LANE _mm512_broadcast_i32x4
#else
typedef __m256i Vector;
#define SIMD(name) _mm256_##name
#define IN_EVERY_LANE _mm256_broadcastsi128_si256
#endif

typedef Vector Unaligned __attribute__ ((aligned (1), may_alias));
typedef gint8 Signed __attribute__ ((vector_size (sizeof (Vector))));

/* A 256-byte lookup table as two halves of eight 16-byte rows. Each row is XORed with the previous
 * row. */
typedef struct {
  Vector rows[2][8];
} DeltaTable;

static inline void
make_delta_table (DeltaTable *deltas, const guint8 *levels)
{
  for (int half = 0; half < 2; half++) {
    Vector previous = { 0 };

    for (int row = 0; row < 8; row++, levels += 16) {
      const Vector current = IN_EVERY_LANE (_mm_loadu_si128 ((const __m128i *) levels));

      deltas->rows[half][row] = current ^ previous;
      previous = current;
    }
  }
}

/* A byte shuffle looks up one 16-byte row, and gives 0 for a negative index. The index falls by 16
 * for each row, so only the rows up to the code's own contribute, and their XOR is the table entry.
 * The compiler's version would load one byte at a time. */
static inline Vector
look_up_bytes (const DeltaTable *deltas, Vector codes)
{
  const Vector is_high = (Vector) ((Signed) codes < 0);
  Vector index = codes & SIMD (set1_epi8) (127), low = { 0 }, high = { 0 };

#pragma GCC unroll 8
  for (int row = 0; row < 8; row++) {
    low ^= SIMD (shuffle_epi8) (deltas->rows[0][row], index);
    high ^= SIMD (shuffle_epi8) (deltas->rows[1][row], index);
    index = SIMD (sub_epi8) (index, SIMD (set1_epi8) (16));
    /* Keeps the compiler from doing all the shuffles first, and running out of registers. */
    __asm__("" : "+v"(low), "+v"(high), "+v"(index));
  }
  return (high & is_high) | (low & ~is_high);
}

/* Returns the number of pixels mapped, which is a whole number of vectors. */
static inline int
map_vectors (guint32 *out, const guint8 *packed, int count, const int offsets[3],
    const guint8 *const levels[3])
{
  const int each = 0x01010101, pixels = 0x0c080400, width = sizeof (Vector);
  const Vector by_band = IN_EVERY_LANE (_mm_setr_epi32 (
      pixels + offsets[0] * each, pixels + offsets[1] * each, pixels + offsets[2] * each, 0));
  const Vector opaque = SIMD (set1_epi8) (-1);
  DeltaTable deltas[3];
  int at = 0;

  for (int i = 0; i < 3; i++)
    make_delta_table (&deltas[i], levels[i]);
  for (; at + width <= count; at += width) {
    const Unaligned *from = (const Unaligned *) (packed + 4L * at);
    Unaligned *to = (Unaligned *) (out + at);
    Vector in[4];

    for (int i = 0; i < 4; i++)
      in[i] = SIMD (shuffle_epi8) (from[i], by_band);

    const Vector first = SIMD (unpacklo_epi32) (in[0], in[1]);
    const Vector second = SIMD (unpacklo_epi32) (in[2], in[3]);
    const Vector red = look_up_bytes (&deltas[0], SIMD (unpacklo_epi64) (first, second));
    const Vector green = look_up_bytes (&deltas[1], SIMD (unpackhi_epi64) (first, second));
    const Vector blue = look_up_bytes (&deltas[2],
        SIMD (unpacklo_epi64) (
            SIMD (unpackhi_epi32) (in[0], in[1]), SIMD (unpackhi_epi32) (in[2], in[3])));
    const Vector lows[] = { SIMD (unpacklo_epi8) (blue, green),
      SIMD (unpackhi_epi8) (blue, green) };
    const Vector highs[] = { SIMD (unpacklo_epi8) (red, opaque),
      SIMD (unpackhi_epi8) (red, opaque) };

    for (int i = 0; i < 2; i++, to += 2) {
      to[0] = SIMD (unpacklo_epi16) (lows[i], highs[i]);
      to[1] = SIMD (unpackhi_epi16) (lows[i], highs[i]);
    }
  }
  return at;
}
#else
#define map_vectors(...) 0
#endif

static void
map (guint32 *restrict out, const guint8 *restrict packed, int count, const int offsets[3],
    const guint8 *const levels[3])
{
  const guint8 *red = packed + offsets[0], *green = packed + offsets[1],
               *blue = packed + offsets[2];
  const guint8 *reds = levels[0], *greens = levels[1], *blues = levels[2];
  const int done = map_vectors (out, packed, count, offsets, levels);

#pragma GCC unroll 4
  for (gssize i = done; i < count; i++) {
    guint32 pixel = sl_screen_pixel (reds[red[4 * i]], greens[green[4 * i]], blues[blue[4 * i]]);

    /* Keeps the compiler from building vectors out of single loads, which is slower. */
    __asm__("" : "+r"(pixel));
    out[i] = pixel;
  }
}

static void
difference (guint16 *restrict out, const guint16 *a, const guint16 *b, int count, float max_code)
{
  for (int i = 0; i < count; i++) {
    /* The normalized difference of two zeros is taken as 0, which is mid-scale. */
    const float both_zero = a[i] + b[i] == 0;

    out[i] = (guint16) (int) (((float) a[i] + both_zero) * max_code /
            ((float) (a[i] + b[i]) + 2 * both_zero) +
        0.5F);
  }
}

static void
pair (guint16 *restrict keys, const guint8 *upper, const guint8 *lower, int count)
{
  for (int i = 0; i < count; i++)
    keys[i] = (guint16) ((guint8) (lower[i] - upper[i]) << 8 | upper[i]);
}

const SlBandKernels SL_KERNELS (sl_band_kernels) = { route, map, difference, pair };
