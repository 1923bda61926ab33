/* Works on runs of multispectral pixels. "Packed" pixels are four bytes, a band in each, and a
 * screen pixel is 0xffRRGGBB. A run is at most SL_RUN long. */
#pragma once

#include "cpu/cpu.h"

#define SL_N_BANDS 4
#define SL_N_CLASSES 4

/* Each band's limits lie in its byte of a pixel. */
typedef struct {
  guint32 least[SL_N_CLASSES], most[SL_N_CLASSES];
} SlPackedBoxes;

/* For each class: its screen pixel, and its opacity from 0 to 256. */
typedef struct {
  guint32 colours[SL_N_CLASSES], opacities[SL_N_CLASSES];
} SlClassPaint;

typedef struct {
  /* Red, green and blue come from the bytes at these offsets. */
  void (*route) (guint32 *out, const guint8 *packed, int count, const int offsets[3]);
  /* The same through a table for each, which has its share of a screen pixel. */
  void (*map) (guint32 *out, const guint8 *packed, int count, const int offsets[3],
      const guint32 *const tables[3]);
  /* (a - b) / (a + b), from -1 to 1, as 0 to `most`. */
  void (*difference) (guint16 *out, const guint16 *a, const guint16 *b, int count, float most);

  /* Bit k of each output says whether the pixel is in box k. */
  void (*classify) (guint8 *out, const guint8 *packed, int count, const SlPackedBoxes *boxes);
  /* Clears the bits of the classes whose limits one band is outside. */
  void (*narrow) (guint8 *classes, const guint16 *band, int count,
      const guint16 least[SL_N_CLASSES], const guint16 most[SL_N_CLASSES]);
  /* Adds to the totals. */
  void (*count) (guint64 totals[SL_N_CLASSES], const guint8 *classes, int count);
  /* Where classes overlap, the first that has an opacity shows. */
  void (*paint) (guint32 *screen, const guint8 *classes, int count, const SlClassPaint *paint);
} SlBandKernels;

SL_DECLARE_KERNELS (SlBandKernels, sl_band_kernels)
