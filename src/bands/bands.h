/* A picture as red, green, blue and infrared bands. */
#pragma once

#include "bands/band-kernels.h"
#include "bands/class-kernels.h"
#include "image/image.h"

#define SL_N_BANDS 4

enum {
  SL_RED,
  SL_GREEN,
  SL_BLUE,
  SL_INFRARED,
};

extern const char *const sl_band_names[SL_N_BANDS];

/* A grey image supplies all four bands. A colour image without alpha has no infrared band, and
 * infrared then reads as 0. */
typedef struct {
  SlImage image; /* grey or RGB */
  int width, height, max_code;
  const SlImageKernels *pixels;
  const SlBandKernels *kernels;
  const SlClassKernels *class_kernels;

  /* Set only for four-byte pixels: the first row, and each band's byte offset within a pixel. */
  const guint8 *packed;
  int offsets[SL_N_BANDS];
} SlBands;

/* `start` is the first byte of the first row. */
SlBands sl_bands_of (const SlImage *image, const guint8 *start, SlCpuLevel level);

static inline gboolean
sl_bands_have (const SlBands *bands, int band)
{
  return bands->image.kind == SL_IMAGE_GREY || band < bands->image.n_planes;
}

static inline const SlPlane *
sl_bands_plane (const SlBands *bands, int band)
{
  return &bands->image.planes[bands->image.kind == SL_IMAGE_GREY ? 0 : band];
}

static inline const guint8 *
sl_bands_packed_at (const SlBands *bands, int x, int y)
{
  return bands->packed + y * bands->image.planes[0].stride + 4L * x;
}

/* Whether the fourth band is at full scale everywhere, which suggests plain alpha and no
 * infrared. */
gboolean sl_bands_are_opaque (const SlBands *bands);

void sl_bands_read (const SlBands *bands, int band, guint16 *out, int x, int y, int count);

/* Copies `in` to a plane of the same size and of equal or greater depth, preserving full scale. */
void sl_band_copy (const SlPlane *out, const SlPlane *in, gboolean is_big_endian);

/* Parses band letters such as "irg". Returns the number of bands, or 0 unless there are one to
 * three valid letters. */
int sl_bands_parse (const char *letters, int bands[3]);

/* Clips the rectangle <x, y, width, height> to the picture. The result is empty unless `numbers`
 * holds four finite numbers. */
SlRect sl_bands_rectangle (const SlBands *bands, const GArray *numbers);
