/* Maps bytes through a rising staircase, which vectorizes where a table look-up does not. */
#pragma once

#include "cpu/cpu.h"

#define SL_STAIRCASE_STEPS 15

/* The output is levels[k] for an input that exceeds k of the edges. The edges are in rising order,
 * and unused ones are 255. */
typedef struct {
  guint8 edges[SL_STAIRCASE_STEPS + 1], levels[SL_STAIRCASE_STEPS + 1];
} SlStaircase;

typedef struct {
  void (*staircase) (guint8 *out, const guint8 *in, int count, const SlStaircase *stairs);
} SlQuantizeKernels;

SL_DECLARE_KERNELS (SlQuantizeKernels, sl_quantize_kernels)
