/* Moves samples between any packing and plain rows of 16-bit values. */
#pragma once

#include "cpu/cpu.h"

/* Stored samples are `step` bytes apart, and are words if they have more than 8 bits. */
typedef struct {
  void (*gather) (guint16 *out, const guint8 *in, int count, int step, int bits);
  /* The floats are on the 8-bit scale, whatever the depth. */
  void (*gather_floats) (float *out, const guint8 *in, int count, int step, int bits);
  void (*scatter) (guint8 *out, const guint16 *in, int count, int step, int bits);
  void (*red_to_luma) (guint16 *red, const guint16 *green, const guint16 *blue, int count);
  /* Extends the minimum in range[0] and the maximum in range[1] to include the values. */
  void (*extend_range) (int range[2], const guint16 *in, int count);
} SlImageKernels;

SL_DECLARE_KERNELS (SlImageKernels, sl_image_kernels)
