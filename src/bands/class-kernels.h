/* Sorts runs of multispectral pixels into classes, and counts and paints the classes. Pixels are
 * packed as in band-kernels.h, and a run has at most SL_RUN pixels. */
#pragma once

#include "cpu/cpu.h"

#define SL_N_CLASSES 4

/* A class's limits on each byte of a packed pixel. The upper limit is the lower limit plus
 * `span`. */
typedef struct {
  guint8 min[4], span[4];
  guint8 bit; /* the class's bit in the output */
} SlPackedBox;

/* Entries from `count` onwards are zero. */
typedef struct {
  SlPackedBox at[SL_N_CLASSES];
  int count;
} SlPackedBoxes;

/* For each class: its screen pixel, and its opacity from 0 to 256. */
typedef struct {
  guint32 colours[SL_N_CLASSES], opacities[SL_N_CLASSES];
} SlClassPaint;

typedef struct {
  /* Each output byte has the bits of the boxes that contain the pixel. */
  void (*classify) (guint8 *out, const guint8 *packed, int count, const SlPackedBoxes *boxes);
  /* Clears a class's bit wherever this band is outside that class's limits. */
  void (*narrow) (guint8 *classes, const guint16 *band, int count, const guint16 min[SL_N_CLASSES],
      const guint16 max[SL_N_CLASSES]);
  /* Adds each class's pixel count to `totals`. */
  void (*count) (guint64 totals[SL_N_CLASSES], const guint8 *classes, int count);
  /* Where classes overlap, the first class with non-zero opacity shows. */
  void (*paint) (guint32 *screen, const guint8 *classes, int count, const SlClassPaint *paint);
} SlClassKernels;

SL_DECLARE_KERNELS (SlClassKernels, sl_class_kernels)
