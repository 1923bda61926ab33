/* Conversion between stored samples and floats. */
#pragma once

#include "cpu/cpu.h"

/* All formats are little-endian. */
typedef enum {
  SL_SAMPLE_U8,
  SL_SAMPLE_S8,
  SL_SAMPLE_U16,
  SL_SAMPLE_S16,
  SL_SAMPLE_F32,
  SL_SAMPLE_N_FORMATS
} SlSampleFormat;

typedef struct {
  /* Values are not rescaled. A float that no ADC would give (NaN, infinite, huge or tiny) is read
   * as 0, so that later arithmetic stays finite. `in` may be unaligned. */
  void (*load) (float *out, const guint8 *in, int count, SlSampleFormat format);
  /* Integers are rounded and clipped. */
  void (*store) (guint8 *out, const float *in, int count, SlSampleFormat format);
  float (*sum) (const float *in, int count);
} SlSampleKernels;

SL_DECLARE_KERNELS (SlSampleKernels, sl_sample_kernels)
