/* Sorts runs of multispectral pixels into classes, and counts and paints the classes. */
#include "bands/class-kernels.h"

#include <string.h>
#ifdef __AVX2__
#include <immintrin.h>
#endif

#include "image/image.h"

#define EVEN_BYTES 0x00ff00ffU
#define ROUNDING 0x800080 /* 128 in each 16-bit half */
#define N_SETS (1 << SL_N_CLASSES)

/* One unsigned comparison tests both limits: (value - min) mod 256 <= span. */
static inline __attribute__ ((always_inline)) void
classify_in (guint8 *restrict out, const guint8 *restrict packed, int count,
    const SlPackedBoxes *restrict boxes, int n_boxes)
{
  for (gssize i = 0; i < count; i++) {
    guint8 classes = 0;

#pragma GCC unroll 4
    for (int k = 0; k < n_boxes; k++) {
      const SlPackedBox *box = &boxes->at[k];
      guint8 inside = box->bit;

#pragma GCC unroll 4
      for (int byte = 0; byte < 4; byte++)
        inside &= -((guint8) (packed[4 * i + byte] - box->min[byte]) <= box->span[byte]);
      classes |= inside;
    }
    out[i] = classes;
  }
}

/* With the number of boxes as a constant, the loop vectorizes. */
static void
classify (guint8 *out, const guint8 *packed, int count, const SlPackedBoxes *boxes)
{
  if (boxes->count <= 2)
    classify_in (out, packed, count, boxes, 2);
  else
    classify_in (out, packed, count, boxes, SL_N_CLASSES);
}

static void
narrow (guint8 *restrict classes, const guint16 *restrict band, int count,
    const guint16 min[SL_N_CLASSES], const guint16 max[SL_N_CLASSES])
{
  for (int k = 0; k < SL_N_CLASSES; k++) {
    const guint16 low = min[k], high = max[k];

    for (int i = 0; i < count; i++)
      classes[i] &= band[i] >= low && band[i] <= high ? 0xff : ~(1 << k);
  }
}

/* Counts eight pixels at a time, in the eight byte-wide counters of a 64-bit word. */
static void
count_classes (guint64 totals[SL_N_CLASSES], const guint8 *classes, int count)
{
  const guint64 ones = 0x0101010101010101, even = 0x00ff00ff00ff00ff;
  guint64 sums[SL_N_CLASSES] = { 0 }, eight = 0;

  G_STATIC_ASSERT (SL_RUN / 8 < 255);
  memcpy (&eight, classes + count / 8 * 8L, count % 8);
  for (int k = 0; k < SL_N_CLASSES; k++)
    sums[k] = eight >> k & ones;
  for (long i = 0; i < count / 8; i++) {
    memcpy (&eight, classes + 8 * i, 8);
    for (int k = 0; k < SL_N_CLASSES; k++)
      sums[k] += eight >> k & ones;
  }
  for (int k = 0; k < SL_N_CLASSES; k++)
    totals[k] += ((sums[k] & even) + (sums[k] >> 8 & even)) * 0x0001000100010001 >> 48;
}

/* Alpha-blending terms for each set of class bits. `weights` is 256 - opacity, in both 16-bit
 * halves. `evens` and `odds` are the even and odd bytes of the class colour, premultiplied by the
 * opacity. */
typedef struct {
  guint32 weights[N_SETS], evens[N_SETS], odds[N_SETS];
  gint8 shown[N_SETS]; /* the class that shows, or -1 */
} Tints;

static inline guint32
tint (guint32 pixel, const Tints *tints, int set)
{
  const guint32 weight = tints->weights[set] & 0xffff;

  return (((pixel & EVEN_BYTES) * weight + tints->evens[set]) >> 8 & EVEN_BYTES) |
      (((pixel >> 8 & EVEN_BYTES) * weight + tints->odds[set]) & ~EVEN_BYTES);
}

#ifdef __AVX2__
#define LANES 8

typedef guint16 Words __attribute__ ((vector_size (4 * LANES), aligned (1), may_alias));

/* Only one class shows at a pixel, so only the four single-class entries are needed. They fit one
 * 128-bit lane, where a shuffle is fastest. The compiler would load each entry separately. */
static inline Words
look_up (const guint32 table[N_SETS], __m256i shown)
{
  const __m128i singles =
      _mm_setr_epi32 ((int) table[1], (int) table[2], (int) table[4], (int) table[8]);

  return (Words) _mm256_permutevar_ps ((__m256) _mm256_broadcastsi128_si256 (singles), shown);
}
#endif

static void
paint (
    guint32 *restrict screen, const guint8 *restrict classes, int count, const SlClassPaint *paint)
{
  Tints tints;
  int at = 0;

  for (int set = 0; set < N_SETS; set++) {
    int k = 0;

    while (k < SL_N_CLASSES - 1 && !(set >> k & 1 && paint->opacities[k]))
      k++;

    const guint32 opacity = (set >> k & 1) * paint->opacities[k];

    tints.shown[set] = (gint8) (opacity ? k : -1);
    tints.weights[set] = (256 - opacity) * 0x10001;
    tints.evens[set] = (paint->colours[k] & EVEN_BYTES) * opacity + ROUNDING;
    tints.odds[set] = (paint->colours[k] >> 8 & EVEN_BYTES) * opacity + ROUNDING;
  }
#ifdef __AVX2__
#pragma GCC unroll 2
  for (; at + LANES <= count; at += LANES) {
    const __m256i shown =
        _mm256_cvtepi8_epi32 (_mm_shuffle_epi8 (_mm_loadu_si128 ((const __m128i *) tints.shown),
            _mm_loadl_epi64 ((const __m128i *) (classes + at))));
    const Words pixels = *(Words *) (screen + at), weights = look_up (tints.weights, shown);
    const Words tinted = ((pixels & 0xff) * weights + look_up (tints.evens, shown)) >> 8 |
        (((pixels >> 8) * weights + look_up (tints.odds, shown)) & 0xff00);

    /* The memory bus is idle in this loop, so the next run is fetched now. */
    __builtin_prefetch (screen + at + count);
    *(Words *) (screen + at) =
        (Words) _mm256_blendv_ps ((__m256) tinted, (__m256) pixels, (__m256) shown);
  }
#endif
  for (; at < count; at++)
    screen[at] = tint (screen[at], &tints, classes[at]);
}

const SlClassKernels SL_KERNELS (sl_class_kernels) = { classify, narrow, count_classes, paint };
