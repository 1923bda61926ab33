/* Works on runs of multispectral pixels. */
#include "bands/band-kernels.h"

#include <string.h>
#ifdef __AVX2__
#include <immintrin.h>
#endif

#include "cpu/numeric.h"
#include "image/image.h"

#define OPAQUE 0xff000000U
#define EVEN_BYTES 0x00ff00ffU
#define N_SETS (1 << SL_N_CLASSES)

#ifdef __AVX2__
#define VECTOR_SIZE 32
#else
#define VECTOR_SIZE 16
#endif
#define LANES (VECTOR_SIZE / 4)

typedef guint8 Bytes __attribute__ ((vector_size (VECTOR_SIZE), aligned (1), may_alias));
typedef guint16 Words __attribute__ ((vector_size (VECTOR_SIZE), aligned (1), may_alias));
typedef guint32 Pixels __attribute__ ((vector_size (VECTOR_SIZE), aligned (1), may_alias));

static void
route (guint32 *restrict out, const guint8 *restrict packed, int count, const int offsets[3])
{
  const int red = 8 * offsets[0], green = 8 * offsets[1], blue = 8 * offsets[2];

  for (int i = 0; i < count; i++) {
    const guint32 pixel = GUINT32_FROM_LE (((const SlUnaligned32 *) packed)[i]);

    out[i] = OPAQUE | (pixel >> red) << 16 | (pixel >> green & 0xff) << 8 | (pixel >> blue & 0xff);
  }
}

static void
map (guint32 *restrict out, const guint8 *restrict packed, int count, const int offsets[3],
    const guint32 *const tables[3])
{
  const guint8 *red = packed + offsets[0], *green = packed + offsets[1],
               *blue = packed + offsets[2];
  const guint32 *reds = tables[0], *greens = tables[1], *blues = tables[2];

#pragma GCC unroll 8
  for (gssize i = 0; i < count; i++) {
    guint32 pixel = reds[red[4 * i]] | greens[green[4 * i]] | blues[blue[4 * i]];

    /* Keeps the compiler from building vectors out of single loads, which is slower. */
    __asm__("" : "+r"(pixel));
    out[i] = pixel;
  }
}

static void
difference (guint16 *restrict out, const guint16 *a, const guint16 *b, int count, float most)
{
  for (int i = 0; i < count; i++) {
    /* Where both are 0, so is their difference. */
    const float nothing = a[i] + b[i] == 0;

    out[i] =
        (guint16) (int) (((float) a[i] + nothing) * most / ((float) (a[i] + b[i]) + 2 * nothing) +
            0.5F);
  }
}

/* A byte is within limits if, less the lower one and going round, it is at most their span. */
static inline Pixels
classify_vector (Bytes pixels, const Bytes least[SL_N_CLASSES], const Bytes spans[SL_N_CLASSES])
{
  Pixels classes = { 0 };

#pragma GCC unroll 4
  for (int k = 0; k < SL_N_CLASSES; k++)
    classes |=
        (Pixels) ((Pixels) ((Bytes) (pixels - least[k]) <= spans[k]) == 0xffffffff) & 1U << k;
  return classes;
}

static void
classify (
    guint8 *restrict out, const guint8 *restrict packed, int count, const SlPackedBoxes *boxes)
{
  const int whole = count / LANES;
  union {
    Pixels vectors[SL_RUN / LANES + 1];
    guint32 at[SL_RUN];
  } wide;
  Bytes least[SL_N_CLASSES], spans[SL_N_CLASSES], rest = { 0 };
  guint8 possible = 0;

  for (int k = 0; k < SL_N_CLASSES; k++) {
    const Bytes most = (Bytes) ((Pixels){ 0 } + boxes->most[k]);

    least[k] = (Bytes) ((Pixels){ 0 } + boxes->least[k]);
    spans[k] = most - least[k];
    possible |= (((Pixels) (least[k] > most))[0] == 0) << k;
  }
  for (int v = 0; v < whole; v++) {
    __builtin_prefetch ((const Bytes *) packed + whole + v);
    wide.vectors[v] = classify_vector (((const Bytes *) packed)[v], least, spans);
  }
  memcpy (&rest, packed + (gsize) whole * VECTOR_SIZE, 4 * (gsize) (count % LANES));
  wide.vectors[whole] = classify_vector (rest, least, spans);
  for (int i = 0; i < count; i++)
    out[i] = (guint8) wide.at[i] & possible;
}

static void
narrow (guint8 *restrict classes, const guint16 *restrict band, int count,
    const guint16 least[SL_N_CLASSES], const guint16 most[SL_N_CLASSES])
{
  for (int k = 0; k < SL_N_CLASSES; k++) {
    const guint16 low = least[k], high = most[k];

    for (int i = 0; i < count; i++)
      classes[i] &= band[i] >= low && band[i] <= high ? 0xff : ~(1 << k);
  }
}

/* Eight pixels at a time, with a tally for each in a byte. */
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

/* For each set of classes: how much of the picture is left, of 256 and in both words, and what is
 * added to its even and its odd bytes. */
typedef struct {
  guint32 rests[N_SETS], evens[N_SETS], odds[N_SETS];
} Tints;

static inline guint32
tint (guint32 pixel, const Tints *tints, int set)
{
  const guint32 rest = tints->rests[set] & 0xffff;

  return (((pixel & EVEN_BYTES) * rest + tints->evens[set]) >> 8 & EVEN_BYTES) |
      (((pixel >> 8 & EVEN_BYTES) * rest + tints->odds[set]) & ~EVEN_BYTES);
}

#ifdef __AVX2__
static inline Words
look_up (const guint32 table[N_SETS], __m256i sets)
{
  const __m256 low = _mm256_permutevar8x32_ps (_mm256_loadu_ps ((const float *) table), sets);
  const __m256 high = _mm256_permutevar8x32_ps (_mm256_loadu_ps ((const float *) table + 8), sets);

  return (Words) _mm256_blendv_ps (low, high, (__m256) _mm256_slli_epi32 (sets, 28));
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

    const guint32 cover = (set >> k & 1) * paint->opacities[k];

    tints.rests[set] = (256 - cover) * 0x10001;
    tints.evens[set] = (paint->colours[k] & EVEN_BYTES) * cover + 0x800080;
    tints.odds[set] = (paint->colours[k] >> 8 & EVEN_BYTES) * cover + 0x800080;
  }
#ifdef __AVX2__
  for (; at + LANES <= count; at += LANES) {
    const __m256i sets = _mm256_cvtepu8_epi32 (_mm_loadl_epi64 ((const __m128i *) (classes + at)));
    const Words pixels = *(Words *) (screen + at), rests = look_up (tints.rests, sets);

    /* Memory is idle here, and the next run would wait for it. */
    __builtin_prefetch (screen + at + count);
    *(Words *) (screen + at) = ((pixels & 0xff) * rests + look_up (tints.evens, sets)) >> 8 |
        (((pixels >> 8) * rests + look_up (tints.odds, sets)) & 0xff00);
  }
#endif
  for (; at < count; at++)
    screen[at] = tint (screen[at], &tints, classes[at]);
}

const SlBandKernels SL_KERNELS (
    sl_band_kernels) = { route, map, difference, classify, narrow, count_classes, paint };
