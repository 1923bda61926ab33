/* Maps and combines runs of multispectral pixels. "Packed" pixels are four bytes, a band in
 * each. */
#pragma once

#include "cpu/cpu.h"

/* 0xffRRGGBB. Red's higher bits do not matter. */
static inline guint32
sl_screen_pixel (guint32 red, guint32 green, guint32 blue)
{
  return 0xff000000U | red << 16 | green << 8 | blue;
}

typedef struct {
  /* Red, green and blue come from the bytes at these offsets. */
  void (*route) (guint32 *out, const guint8 *packed, int count, const int offsets[3]);
  /* The same through a table of 256 for each. */
  void (*map) (guint32 *out, const guint8 *packed, int count, const int offsets[3],
      const guint8 *const levels[3]);
  /* (a - b) / (a + b), from -1 to 1, as 0 to `most`. */
  void (*difference) (guint16 *out, const guint16 *a, const guint16 *b, int count, float max_code);
  /* A key's low byte is the upper one, and its high byte the lower less that, going round. */
  void (*pair) (guint16 *keys, const guint8 *upper, const guint8 *lower, int count);
} SlBandKernels;

SL_DECLARE_KERNELS (SlBandKernels, sl_band_kernels)
