/* Sorts runs of multispectral pixels into classes, and counts and paints those. Pixels are as in
 * band-kernels.h, and a run is at most SL_RUN long. */
#pragma once

#include "cpu/cpu.h"

#define SL_N_CLASSES 4

/* For each byte of a pixel: its lower limit, and how far above that the upper one is. */
typedef struct {
  guint8 least[4], span[4];
  guint8 bit; /* of its class */
} SlPackedBox;

/* Those after `count` are zero. */
typedef struct {
  SlPackedBox at[SL_N_CLASSES];
  int count;
} SlPackedBoxes;

/* For each class: its screen pixel, and its opacity from 0 to 256. */
typedef struct {
  guint32 colours[SL_N_CLASSES], opacities[SL_N_CLASSES];
} SlClassPaint;

typedef struct {
  /* Each output has the bits of the boxes that the pixel is in. */
  void (*classify) (guint8 *out, const guint8 *packed, int count, const SlPackedBoxes *boxes);
  /* Clears the bits of the classes whose limits one band is outside. */
  void (*narrow) (guint8 *classes, const guint16 *band, int count, const guint16 min[SL_N_CLASSES],
      const guint16 max[SL_N_CLASSES]);
  /* Adds to the totals. */
  void (*count) (guint64 totals[SL_N_CLASSES], const guint8 *classes, int count);
  /* Where classes overlap, the first that has an opacity shows. */
  void (*paint) (guint32 *screen, const guint8 *classes, int count, const SlClassPaint *paint);
} SlClassKernels;

SL_DECLARE_KERNELS (SlClassKernels, sl_class_kernels)
