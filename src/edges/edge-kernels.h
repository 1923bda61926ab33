/* Applies masks to one run of a row.
 *
 * rows[r] points at the sample of mask row r that is above or below output 0, and is valid for half
 * a mask on each side. */
#pragma once

#include "cpu/cpu.h"
#include "edges/masks.h"

/* From a response to a code. */
typedef struct {
  gboolean absolute; /* taken before several masks are compared */
  float gain, offset;
  int max_code;
  int threshold; /* if not 0, codes from it up become `most`, and the rest 0 */
} SlEdgeFinish;

typedef void (*SlEdgeFunc) (guint16 *out, const guint16 *const *rows, int count,
    const SlMasks *masks, const SlEdgeFinish *finish);

typedef struct {
  SlEdgeFunc general;
  /* The same results from 16-bit arithmetic. Both need 3x3 masks and 8-bit samples, and the second
   * needs whole weights whose sizes sum to at most 127, and a gain of one. */
  SlEdgeFunc small_gradient, small_masks;
  /* The same as the second, straight from bytes to bytes. It needs one mask whose weights are equal
   * but for the centre's, and no threshold. `beyond` has the indices that stand for -1 and `count`.
   */
  void (*ring) (guint8 *out, const guint8 *const rows[3], int count, const int beyond[2],
      const SlMasks *masks, const SlEdgeFinish *finish);
} SlEdgeKernels;

SL_DECLARE_KERNELS (SlEdgeKernels, sl_edge_kernels)
