/* Makes one missing row of a field. Rows are plain arrays of bytes or of little-endian words. */
#pragma once

#include "cpu/cpu.h"

/* The rows around a missing one, each array from top to bottom. */
typedef struct {
  const guint8 *current[4]; /* 3 and 1 rows above it, 1 and 3 below */
  const guint8 *adjacent[2][3]; /* in the fields before and after: 2 above, itself, 2 below */
  const guint8 *distant[2][2]; /* two fields before and after: 1 above, 1 below */
} SlNeighbourhood;

typedef struct {
  void (*average) (guint8 *out, const guint8 *a, const guint8 *b, int count);
  void (*adapt) (guint8 *out, const SlNeighbourhood *rows, int count, int bits);
  /* Returns the sum of |row - (above + below) / 2|. */
  guint64 (*combing) (const guint8 *row, const guint8 *above, const guint8 *below, int count);
} SlDeinterlaceRowKernels;

typedef struct {
  SlDeinterlaceRowKernels bytes, words;
} SlDeinterlaceKernels;

SL_DECLARE_KERNELS (SlDeinterlaceKernels, sl_deinterlace_kernels)

static inline const SlDeinterlaceRowKernels *
sl_deinterlace_row_kernels (const SlDeinterlaceKernels *kernels, int bits)
{
  return bits > 8 ? &kernels->words : &kernels->bytes;
}
