/* Writes decoded rows into a frame, in any of the output formats. */
#include "composite/picture.h"

static guint8 *
row_of (const SlPicture *picture, int plane, int row)
{
  return picture->planes[plane] + row * picture->strides[plane];
}

static void
write_row (const SlPicture *picture, const SlPixelKernels *k, int row, const SlPictureRow *in)
{
  guint8 *out = row_of (picture, 0, row);
  guint8 y[SL_PICTURE_WIDTH], cb[SL_CHROMA_WIDTH], cr[SL_CHROMA_WIDTH];

  switch (picture->format) {
    case SL_PICTURE_Y42B:
      k->store8 (out, in->y, SL_PICTURE_WIDTH, in->gain, in->offset);
      k->store8 (row_of (picture, 1, row), in->colour.cb, SL_CHROMA_WIDTH, 1, SL_NEUTRAL_CODE);
      k->store8 (row_of (picture, 2, row), in->colour.cr, SL_CHROMA_WIDTH, 1, SL_NEUTRAL_CODE);
      break;
    case SL_PICTURE_I420:
    case SL_PICTURE_GRAY8:
      k->store8 (out, in->y, SL_PICTURE_WIDTH, in->gain, in->offset);
      break;
    case SL_PICTURE_UYVY:
      k->store8 (y, in->y, SL_PICTURE_WIDTH, in->gain, in->offset);
      k->store8 (cb, in->colour.cb, SL_CHROMA_WIDTH, 1, SL_NEUTRAL_CODE);
      k->store8 (cr, in->colour.cr, SL_CHROMA_WIDTH, 1, SL_NEUTRAL_CODE);
      k->weave_uyvy (out, y, cb, cr, SL_PICTURE_WIDTH);
      break;
    case SL_PICTURE_I422_10:
      k->store16 (out, in->y, SL_PICTURE_WIDTH, in->gain, in->offset, 10);
      k->store16 (row_of (picture, 1, row), in->colour.cb, SL_CHROMA_WIDTH, 1, SL_NEUTRAL_CODE, 10);
      k->store16 (row_of (picture, 2, row), in->colour.cr, SL_CHROMA_WIDTH, 1, SL_NEUTRAL_CODE, 10);
      break;
    case SL_PICTURE_GRAY16:
      k->store16 (out, in->y, SL_PICTURE_WIDTH, in->gain, in->offset, 16);
      break;
  }
}

void
sl_picture_write_pair (const SlPicture *picture, const SlPixelKernels *kernels, int parity,
    int pair, const SlPictureRow rows[2])
{
  const int n_fields = picture->mode == SL_INTERLACED ? 2 : 1;

  for (int i = 0; i < 2; i++)
    write_row (picture, kernels, n_fields * (2 * pair + i) + parity, &rows[i]);

  if (picture->format == SL_PICTURE_I420) {
    /* MPEG-2 sites interlaced chroma a quarter of the way down the pair in the top field, and
     * three quarters in the bottom one. */
    const float lower = n_fields == 1 ? 0.5F : parity ? 0.75F : 0.25F;
    float mixed[SL_CHROMA_WIDTH];

    kernels->mix (mixed, rows[0].colour.cb, 1 - lower, rows[1].colour.cb, lower, SL_CHROMA_WIDTH);
    kernels->store8 (
        row_of (picture, 1, n_fields * pair + parity), mixed, SL_CHROMA_WIDTH, 1, SL_NEUTRAL_CODE);
    kernels->mix (mixed, rows[0].colour.cr, 1 - lower, rows[1].colour.cr, lower, SL_CHROMA_WIDTH);
    kernels->store8 (
        row_of (picture, 2, n_fields * pair + parity), mixed, SL_CHROMA_WIDTH, 1, SL_NEUTRAL_CODE);
  }
}

void
sl_picture_fill_blue (const SlPicture *picture, int height)
{
  const SlPixelKernels *kernels = sl_pixel_kernels (sl_cpu_level ());
  /* The blue of 75% bars. */
  SlPictureRow rows[2] = { { .offset = 35 }, { .offset = 35 } };
  SlPicture whole = *picture;

  whole.mode = SL_PROGRESSIVE;
  for (int i = 0; i < 2 * SL_CHROMA_WIDTH; i++) {
    rows[i % 2].colour.cb[i / 2] = 212 - SL_NEUTRAL_CODE;
    rows[i % 2].colour.cr[i / 2] = 114 - SL_NEUTRAL_CODE;
  }
  for (int pair = 0; pair < height / 2; pair++)
    sl_picture_write_pair (&whole, kernels, 0, pair, rows);
}
