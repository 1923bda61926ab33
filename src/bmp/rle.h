/* BMP's run-length coding of 4-bit and 8-bit palette indices. */
#pragma once

#include "bmp/bmp-kernels.h"
#include "image/image.h"

static inline gsize
sl_bmp_rle_max_row_size (int width)
{
  return 2 * (gsize) width + 2;
}

/* Writes one row and its end-of-row code, or the end-of-picture code if `last` is set. Returns the
 * number of bytes written. */
gsize sl_bmp_rle_write_row (guint8 *out, const guint8 *indices, int width, int depth, gboolean last,
    const SlBmpKernels *kernels);

/* Writes one byte a pixel at the start of each row, in the file's order of rows. Pixels that the
 * codes skip get index 0. */
gboolean sl_bmp_rle_read (const SlPlane *out, const guint8 *data, gsize size, int depth,
    const SlBmpKernels *kernels, GError **error);
