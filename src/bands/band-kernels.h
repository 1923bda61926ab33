/* Maps and combines runs of multispectral pixels. A packed pixel has four bytes, one for each
 * band. */
#pragma once

#include "cpu/cpu.h"

/* Returns 0xffRRGGBB. Bits of `red` above the low eight are ignored. */
static inline guint32
sl_screen_pixel (guint32 red, guint32 green, guint32 blue)
{
  return 0xff000000U | red << 16 | green << 8 | blue;
}

typedef struct {
  /* Red, green and blue come from the bytes at these offsets. */
  void (*route) (guint32 *out, const guint8 *packed, int count, const int offsets[3]);
  /* Like `route`, but each colour passes through its own 256-entry lookup table. */
  void (*map) (guint32 *out, const guint8 *packed, int count, const int offsets[3],
      const guint8 *const levels[3]);
  /* Scales the normalized difference (a - b) / (a + b) from [-1, 1] to [0, max_code]. */
  void (*difference) (guint16 *out, const guint16 *a, const guint16 *b, int count, float max_code);
  /* Makes histogram keys for pairs of bytes: key = ((lower - upper) mod 256) << 8 | upper. */
  void (*pair) (guint16 *keys, const guint8 *upper, const guint8 *lower, int count);
} SlBandKernels;

SL_DECLARE_KERNELS (SlBandKernels, sl_band_kernels)
