/* Row arithmetic for the decoder's last stages, and conversion from floats to stored pixels. */
#include "composite/decoder/pixel-kernels.h"

#include "cpu/numeric.h"

/* BT.601 reserves the 8-bit codes 0 and 255 for timing references. */
#define MIN_CODE 1
#define MAX_CODE 254

static void
store8 (guint8 *restrict out, const float *restrict in, int count, float gain, float offset)
{
  for (int i = 0; i < count; i++)
    out[i] = (guint8) sl_round_within (in[i] * gain + offset, MIN_CODE, MAX_CODE);
}

static void
store16 (
    guint8 *restrict out, const float *restrict in, int count, float gain, float offset, int bits)
{
  SlUnaligned16 *words = (SlUnaligned16 *) out;
  const float scale = (float) (1 << (bits - 8));

  for (int i = 0; i < count; i++)
    words[i] =
        GUINT16_TO_LE (sl_round_within ((in[i] * gain + offset) * scale, scale, 255 * scale - 1));
}

static void
mix (float *restrict out, const float *a, float weight_a, const float *b, float weight_b, int count)
{
  for (int i = 0; i < count; i++)
    out[i] = a[i] * weight_a + b[i] * weight_b;
}

static void
blur (float *restrict out, const float *above, const float *own, const float *below, int count)
{
  for (int i = 0; i < count; i++)
    out[i] = 0.5F * own[i] + 0.25F * (above[i] + below[i]);
}

static void
turn (float *restrict real, float *restrict imaginary, int count, double complex first,
    double complex step)
{
  float cosines[SL_TURN_BLOCK], sines[SL_TURN_BLOCK];
  double complex across = 1;

  for (int i = 0; i < SL_TURN_BLOCK; i++, across *= step) {
    cosines[i] = (float) creal (across);
    sines[i] = (float) cimag (across);
  }
  for (int block = 0; block < count; block += SL_TURN_BLOCK, first *= across) {
    const float c0 = (float) creal (first), s0 = (float) cimag (first);

#pragma GCC unroll 1
    for (int i = 0; i < SL_TURN_BLOCK; i++) {
      const float c = c0 * cosines[i] - s0 * sines[i], s = s0 * cosines[i] + c0 * sines[i];
      const float x = real[block + i], y = imaginary[block + i];

      real[block + i] = x * c - y * s;
      imaginary[block + i] = y * c + x * s;
    }
  }
}

static void
weave_uyvy (guint8 *restrict out, const guint8 *y, const guint8 *cb, const guint8 *cr, int width)
{
  for (int i = 0; i < width / 2; i++, out += 4, y += 2) {
    out[0] = cb[i];
    out[1] = y[0];
    out[2] = cr[i];
    out[3] = y[1];
  }
}

const SlPixelKernels SL_KERNELS (
    sl_pixel_kernels) = { store8, store16, mix, blur, turn, weave_uyvy };
