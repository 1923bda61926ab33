/* Applies masks to one run of a row.
 *
 * rows[r] points at the sample of mask row r that is above or below output 0, and is valid for half
 * a mask on each side. */
#pragma once

#include "cpu/cpu.h"
#include "edges/masks.h"

/* How a mask's response is converted to an output code. */
typedef struct {
  gboolean absolute; /* The absolute value is taken before masks are compared. */
  float gain, offset;
  int max_code;
  int threshold; /* If not 0, codes from here up become `max_code`, and the rest 0. */
} SlEdgeFinish;

typedef void (*SlEdgeFunc) (guint16 *out, const guint16 *const *rows, int count,
    const SlMasks *masks, const SlEdgeFinish *finish);

typedef struct {
  SlEdgeFunc general;
  /* Faster forms of `general` in 16-bit arithmetic, for 3x3 masks and 8-bit samples. `small_masks`
   * also needs a gain of one, and integer weights whose absolute values sum to at most 127. */
  SlEdgeFunc small_gradient, small_masks;
  /* A form of `small_masks` that reads and writes bytes. It needs a single mask whose eight outer
   * weights are equal, and no threshold. `beyond` has the columns to read for -1 and for
   * `count`. */
  void (*ring) (guint8 *out, const guint8 *const rows[3], int count, const int beyond[2],
      const SlMasks *masks, const SlEdgeFinish *finish);
} SlEdgeKernels;

SL_DECLARE_KERNELS (SlEdgeKernels, sl_edge_kernels)
