/* Row arithmetic for the decoder's last stages, and conversion from floats to stored pixels. */
#pragma once

#include <complex.h>

#include "cpu/cpu.h"

#define SL_TURN_BLOCK 24

/* Values are on BT.601's 8-bit scale. Stored values are clipped to its legal codes, 1 to 254. */
typedef struct {
  void (*store8) (guint8 *out, const float *in, int count, float gain, float offset);
  /* Stores little-endian words, using the low `bits` bits of each. */
  void (*store16) (guint8 *out, const float *in, int count, float gain, float offset, int bits);
  /* out = a * weight_a + b * weight_b */
  void (*mix) (
      float *out, const float *a, float weight_a, const float *b, float weight_b, int count);
  /* out = (above + 2 * own + below) / 4 */
  void (*blur) (float *out, const float *above, const float *own, const float *below, int count);
  /* Multiplies phasor i by first * step^i. `count` is a multiple of SL_TURN_BLOCK. */
  void (*turn) (
      float *real, float *imaginary, int count, double complex first, double complex step);
  void (*weave_uyvy) (guint8 *out, const guint8 *y, const guint8 *cb, const guint8 *cr, int width);
} SlPixelKernels;

SL_DECLARE_KERNELS (SlPixelKernels, sl_pixel_kernels)
