/* Compares windows of two 8-bit pictures. */
#pragma once

#include "cpu/cpu.h"

#define SL_WINDOW_WIDTH 16
#define SL_WINDOW_HEIGHT 8

/* Sums over a window of the products of the horizontal gradient (x), the vertical gradient (y) and
 * the difference between the pictures (e). Gradients are in quarters of a code per sample. */
typedef struct {
  int xx, xy, yy, xe, ye, ee;
} SlGradientSums;

typedef struct {
  /* Returns the sum of absolute differences (SAD) between two windows. */
  int (*distance) (const guint8 *a, const guint8 *b, gssize stride);
  /* Reads one sample beyond the window on every side. */
  SlGradientSums (*gradient_sums) (const guint8 *a, const guint8 *b, gssize stride);
  /* Writes the mean of each 2x2 block. */
  void (*halve) (guint8 *out, const guint8 *upper, const guint8 *lower, int count);
} SlFlowKernels;

SL_DECLARE_KERNELS (SlFlowKernels, sl_flow_kernels)
