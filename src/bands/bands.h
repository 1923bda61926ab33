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

/* Grey stands for all four bands. Colour with no alpha has no infrared, which reads as 0. */
typedef struct {
  SlImage image; /* grey or RGB */
  int width, height, max_code; /* the last is the highest code */
  const SlImageKernels *pixels;
  const SlBandKernels *kernels;
  const SlClassKernels *class_kernels;

  /* If each pixel is four bytes: the first row, and where each band lies in a pixel. */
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

/* Whether the fourth band is full everywhere, as an alpha that holds no infrared is. */
gboolean sl_bands_are_opaque (const SlBands *bands);

void sl_bands_read (const SlBands *bands, int band, guint16 *out, int x, int y, int count);

/* Into a plane of the same size, and of the same or a greater depth. Full scale stays full. */
void sl_band_copy (const SlPlane *out, const SlPlane *in, gboolean is_big_endian);

/* From letters, as in "irg". Returns how many, or 0 if they are not from 1 to 3 bands. */
int sl_bands_parse (const char *letters, int bands[3]);

/* From x, y, width and height, cut to the picture. It is empty if they are not four numbers. */
SlRect sl_bands_rectangle (const SlBands *bands, const GArray *numbers);
