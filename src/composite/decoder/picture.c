/* Writes decoded rows into a frame, in any of the output formats. */
#include "composite/decoder/picture.h"

/* The blue of 75% colour bars, in 8-bit BT.601 codes. */
#define BLUE_Y 35
#define BLUE_CB 212
#define BLUE_CR 114

SlFrameBounds
sl_frame_bounds (SlRaster raster, SlRegion region)
{
  const SlScan *scan = raster.scan;
  const int extra = region == SL_REGION_ACTIVE ? scan->extra_lines : 0;

  if (raster.mode == SL_PROGRESSIVE)
    return (SlFrameBounds){ scan->first_pixel, scan->first_picture_line, SL_PICTURE_WIDTH,
      sl_scan_field_rows (scan) };
  if (region == SL_REGION_FULL)
    return (
        SlFrameBounds){ 0, 0, (int) (SL_PIXEL_RATE / sl_scan_line_rate (scan) + 0.5), scan->lines };
  /* The 486 rows start with a half line of the second field. */
  return (SlFrameBounds){ scan->first_pixel, 2 * (scan->first_picture_line - extra) + (extra > 0),
    SL_PICTURE_WIDTH, scan->height + 2 * extra };
}

static guint8 *
row_of (const SlPicture *picture, int plane, int row)
{
  return picture->planes[plane] + row * picture->strides[plane];
}

void
sl_picture_write_run (const SlPicture *picture, const SlPixelKernels *k, int x, int row, int count,
    const SlPictureRow *in)
{
  guint8 *out = row_of (picture, 0, row);
  guint8 y[SL_PICTURE_WIDTH], cb[SL_CHROMA_WIDTH], cr[SL_CHROMA_WIDTH];

  switch (picture->format) {
    case SL_PICTURE_Y42B:
      k->store8 (out + x, in->y, count, in->gain, in->offset);
      k->store8 (row_of (picture, 1, row) + x / 2, in->colour.cb, count / 2, 1, SL_NEUTRAL_CODE);
      k->store8 (row_of (picture, 2, row) + x / 2, in->colour.cr, count / 2, 1, SL_NEUTRAL_CODE);
      break;
    case SL_PICTURE_I420:
    case SL_PICTURE_GRAY8:
      k->store8 (out + x, in->y, count, in->gain, in->offset);
      break;
    case SL_PICTURE_UYVY:
      k->store8 (y, in->y, count, in->gain, in->offset);
      k->store8 (cb, in->colour.cb, count / 2, 1, SL_NEUTRAL_CODE);
      k->store8 (cr, in->colour.cr, count / 2, 1, SL_NEUTRAL_CODE);
      k->weave_uyvy (out + 2 * x, y, cb, cr, count);
      break;
    case SL_PICTURE_I422_10:
      k->store16 (out + 2 * x, in->y, count, in->gain, in->offset, 10);
      k->store16 (row_of (picture, 1, row) + x, in->colour.cb, count / 2, 1, SL_NEUTRAL_CODE, 10);
      k->store16 (row_of (picture, 2, row) + x, in->colour.cr, count / 2, 1, SL_NEUTRAL_CODE, 10);
      break;
    case SL_PICTURE_GRAY16:
      k->store16 (out + 2 * x, in->y, count, in->gain, in->offset, 16);
      break;
  }
}

/* MPEG-2 sites interlaced chroma a quarter of the way down the pair in the top field, and three
 * quarters in the bottom one. */
static void
write_shared_chroma (
    const SlPicture *picture, const SlPixelKernels *kernels, int row, const SlPictureRow rows[2])
{
  const gboolean is_interlaced = picture->raster.mode == SL_INTERLACED;
  const float lower = !is_interlaced ? 0.5F : row % 2 ? 0.75F : 0.25F;
  float mixed[SL_CHROMA_WIDTH];

  kernels->mix (mixed, rows[0].colour.cb, 1 - lower, rows[1].colour.cb, lower, SL_CHROMA_WIDTH);
  kernels->store8 (row_of (picture, 1, (row + 1) / 2), mixed, SL_CHROMA_WIDTH, 1, SL_NEUTRAL_CODE);
  kernels->mix (mixed, rows[0].colour.cr, 1 - lower, rows[1].colour.cr, lower, SL_CHROMA_WIDTH);
  kernels->store8 (row_of (picture, 2, (row + 1) / 2), mixed, SL_CHROMA_WIDTH, 1, SL_NEUTRAL_CODE);
}

void
sl_picture_write_pair (const SlPicture *picture, const SlPixelKernels *kernels, int parity,
    int line, const SlPictureRow rows[2])
{
  const SlFrameBounds bounds = sl_frame_bounds (picture->raster, picture->region);
  const int n_fields = picture->raster.mode == SL_INTERLACED ? 2 : 1;

  for (int i = 0; i < 2; i++) {
    const int row = n_fields * (line + i) + parity - bounds.top;

    if (row < 0 || row >= bounds.height)
      continue;
    sl_picture_write_run (picture, kernels, picture->raster.scan->first_pixel - bounds.left, row,
        SL_PICTURE_WIDTH, &rows[i]);
    if (picture->format == SL_PICTURE_I420 && i == 0)
      write_shared_chroma (picture, kernels, row, rows);
  }
}

void
sl_picture_fill_blue (const SlPicture *picture)
{
  const SlPixelKernels *kernels = sl_pixel_kernels (sl_cpu_level ());
  const SlFrameBounds bounds = sl_frame_bounds (picture->raster, picture->region);
  SlPictureRow rows[2] = { { .offset = BLUE_Y } };

  for (int i = 0; i < SL_CHROMA_WIDTH; i++) {
    rows[0].colour.cb[i] = BLUE_CB - SL_NEUTRAL_CODE;
    rows[0].colour.cr[i] = BLUE_CR - SL_NEUTRAL_CODE;
  }
  rows[1] = rows[0];
  for (int row = 0; row < bounds.height; row++) {
    for (int x = 0; x < bounds.width; x += SL_PICTURE_WIDTH)
      sl_picture_write_run (
          picture, kernels, x, row, MIN (bounds.width - x, SL_PICTURE_WIDTH), rows);
    if (picture->format == SL_PICTURE_I420 && row % 2 == 0)
      write_shared_chroma (picture, kernels, row, rows);
  }
}
