/* Moves samples between any packing and plain rows of 16-bit values. */
#pragma once

#include "cpu/cpu.h"

/* Stored samples are `step` bytes apart, and are words if they have more than 8 bits. */
typedef struct {
  void (*gather) (guint16 *out, const guint8 *in, int count, int step, int bits);
  /* On the 8-bit scale. */
  void (*gather_floats) (float *out, const guint8 *in, int count, int step, int bits);
  void (*scatter) (guint8 *out, const guint16 *in, int count, int step, int bits);
  void (*red_to_luma) (guint16 *red, const guint16 *green, const guint16 *blue, int count);
  /* Widens range[0] to range[1] to take in the values. */
  void (*extend_range) (int range[2], const guint16 *in, int count);
} SlImageKernels;

SL_DECLARE_KERNELS (SlImageKernels, sl_image_kernels)
