/* Maps values to indices in the colour lookup table (LUT), and LUT indices to pixels. */
#pragma once

#include "cpu/cpu.h"

typedef struct {
  /* Replaces each value by (value - zero) * gain, rounded and clamped to [0, last]. */
  void (*to_lut_index) (guint16 *values, int count, float zero, float gain, int last);
  /* Writes the first `size` bytes (1, 3 or 4) of each entry, as they lie in memory. */
  void (*look_up) (
      guint8 *out, const guint16 *lut_indices, int count, const guint32 *table, int size);
} SlDisplayKernels;

SL_DECLARE_KERNELS (SlDisplayKernels, sl_display_kernels)
