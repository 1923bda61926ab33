/* Decodes the pixels of a BMP file. */
#include "bmp/read.h"

#include <string.h>

#include "bmp/rle.h"

gboolean
sl_bmp_is_grey (const SlBmpHeader *header)
{
  for (int i = 0; i < header->n_colours; i++) {
    if ((header->colours[i] & 0xffffff) != (header->colours[i] & 0xff) * 0x010101)
      return FALSE;
  }
  return header->n_colours > 0;
}

static inline void
put_colour (guint8 *out, int step, SlBmpTarget target, guint32 argb)
{
  out[0] = (guint8) (target == SL_BMP_TO_RGB ? argb >> 16 : argb);
  if (step >= 3) {
    out[1] = (guint8) (argb >> 8);
    out[2] = (guint8) (target == SL_BMP_TO_RGB ? argb : argb >> 16);
  }
  if (step == 4)
    out[3] = (guint8) (argb >> 24);
}

static gboolean
read_indexed (const SlPlane *out, SlBmpTarget target, const SlBmpHeader *header,
    const guint8 *pixels, GError **error)
{
  const SlBmpKernels *kernels = sl_bmp_kernels (sl_cpu_level ());
  const int step = out->step;

  if (header->rle &&
      !sl_bmp_rle_read (out, pixels, header->pixel_size, header->depth, kernels, error))
    return FALSE;
  for (int y = 0; y < out->height; y++) {
    guint8 *row = sl_plane_at (out, 0, y);

    if (!header->rle)
      kernels->unpack (row, pixels + y * sl_bmp_stride (header), out->width, header->depth);

    const int greatest = kernels->greatest (row, out->width);

    if (greatest >= header->n_colours)
      return SL_BMP_FAIL (error, "a pixel has index %d, and its palette has only %d colours",
          greatest, header->n_colours);
    /* The row expands in place from the right, so that colours do not overwrite unread indices. */
    for (int x = out->width - 1; x >= 0 && target != SL_BMP_TO_INDICES; x--)
      put_colour (row + x * step, step, target, header->colours[row[x]]);
  }
  return TRUE;
}

/* Extracts a bit field of any width, and scales its maximum to 255. */
static inline guint32
masked_value (guint32 pixel, guint32 mask, double scale)
{
  return (guint32) ((pixel & mask) * scale + 0.5); /* NOLINT(bugprone-incorrect-roundings) */
}

static void
read_direct (
    const SlPlane *out, SlBmpTarget target, const SlBmpHeader *header, const guint8 *pixels)
{
  static const guint32 bgr_masks[3] = { 0xff0000, 0xff00, 0xff };
  const guint32 *masks = header->masks;
  const int size = header->depth / 8;
  const gboolean same_layout = target == SL_BMP_TO_BGR && size == out->step &&
      memcmp (masks, bgr_masks, sizeof bgr_masks) == 0 && (size == 3 || masks[3] == 0xff000000);
  double scales[4];

  for (int c = 0; c < 4; c++)
    scales[c] = masks[c] ? 255.0 / masks[c] : 0;
  for (int y = 0; y < out->height; y++) {
    const guint8 *in = pixels + y * sl_bmp_stride (header);
    guint8 *row = sl_plane_at (out, 0, y);

    if (same_layout)
      memcpy (row, in, (gsize) out->width * size);
    for (int x = 0; x < out->width && !same_layout; x++) {
      guint32 pixel = 0;

      for (int byte = 0; byte < size; byte++)
        pixel |= (guint32) *in++ << 8 * byte;

      guint32 argb = masks[3] ? masked_value (pixel, masks[3], scales[3]) : 0xff;

      for (int c = 0; c < 3; c++)
        argb = argb << 8 | masked_value (pixel, masks[c], scales[c]);
      put_colour (row + x * out->step, out->step, target, argb);
    }
  }
}

gboolean
sl_bmp_read (const SlPlane *out, SlBmpTarget target, const SlBmpHeader *header,
    const guint8 *pixels, GError **error)
{
  SlPlane in_file_order = *out;

  if (!header->top_down) {
    in_file_order.data = sl_plane_at (out, 0, out->height - 1);
    in_file_order.stride = -out->stride;
  }
  if (header->depth <= 8)
    return read_indexed (&in_file_order, target, header, pixels, error);
  read_direct (&in_file_order, target, header, pixels);
  return TRUE;
}
