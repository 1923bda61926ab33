/* Encodes a picture as a BMP file. */
#pragma once

#include "bmp/header.h"
#include "image/image.h"

/* A pixel is a grey byte, an index into `colours`, or blue, green and red bytes. If the plane's
 * step is 4, a fourth byte follows, which may be alpha. */
typedef struct {
  SlPlane plane;
  const guint32 *colours; /* 256 of 0xAARRGGBB */
  gboolean has_alpha;
  int par_n, par_d;
} SlBmpPicture;

typedef struct {
  int depth; /* 1, 4 or 8 for any picture; 24 or 32 only if the pixels have that size */
  gboolean rle; /* applies only at depths 4 and 8 */
  /* Optional levels for a grey picture's palette, evenly spaced from the first index to the
   * last. */
  const double *greys;
  guint n_greys;
} SlBmpSettings;

/* Returns the maximum number of bytes that sl_bmp_write() writes. */
gsize sl_bmp_max_size (int width, int height, const SlBmpSettings *settings);

/* Returns the size written, or 0 if the picture has more colours than the depth can hold. */
gsize sl_bmp_write (guint8 *out, const SlBmpPicture *picture, const SlBmpSettings *settings);
