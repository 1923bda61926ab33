/* Compares windows of two 8-bit pictures. */
#pragma once

#include "cpu/cpu.h"

#define SL_WINDOW_WIDTH 16
#define SL_WINDOW_HEIGHT 8

/* Sums over a window, of the products of its slopes across (x) and down (y) and the difference
 * between the pictures (e). A slope is four times the change for each sample. */
typedef struct {
  int xx, xy, yy, xe, ye, ee;
} SlSlopeSums;

typedef struct {
  /* The sum of absolute differences. */
  int (*distance) (const guint8 *a, const guint8 *b, gssize stride);
  /* Reads one sample beyond the window on every side. */
  SlSlopeSums (*slopes) (const guint8 *a, const guint8 *b, gssize stride);
  /* The mean of each two by two samples. */
  void (*halve) (guint8 *out, const guint8 *upper, const guint8 *lower, int count);
} SlFlowKernels;

SL_DECLARE_KERNELS (SlFlowKernels, sl_flow_kernels)
