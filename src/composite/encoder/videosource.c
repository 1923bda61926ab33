/* Lets the encoder read a frame of planar 4:4:4 BT.601 video. */
#include "composite/encoder/videosource.h"

#include "cpu/numeric.h"

static void
load (const SlVideoSource *self, float *out, int plane, int row)
{
  const guint8 *bytes =
      self->planes[plane] + (self->only_field ? row / 2 : row) * self->strides[plane];

  if (self->bits > 8) {
    for (int x = 0; x < SL_PICTURE_WIDTH; x++)
      out[x] = GUINT16_FROM_LE (((const SlUnaligned16 *) bytes)[x]);
  } else {
    for (int x = 0; x < SL_PICTURE_WIDTH; x++)
      out[x] = bytes[x];
  }
}

static void
read_plane (const SlVideoSource *self, float *out, int plane, int row, float zero, float span)
{
  const float scale = (float) (1 << (self->bits - 8));

  if (self->field == SL_BOTH_FIELDS || self->field == row % 2) {
    load (self, out, plane, row);
  } else {
    float below[SL_PICTURE_WIDTH];

    load (self, out, plane, row > 0 ? row - 1 : row + 1);
    load (self, below, plane, row + 1 < self->height ? row + 1 : row - 1);
    for (int x = 0; x < SL_PICTURE_WIDTH; x++)
      out[x] = (out[x] + below[x]) / 2;
  }
  for (int x = 0; x < SL_PICTURE_WIDTH; x++)
    out[x] = (out[x] - zero * scale) * (1 / (span * scale));
}

void
sl_video_source_row (gconstpointer source, int row, SlSourceRow *out)
{
  read_plane (source, out->y, 0, row, SL_BLACK_CODE, SL_LUMA_CODES);
  read_plane (source, out->pb, 1, row, SL_NEUTRAL_CODE, SL_CHROMA_CODES);
  read_plane (source, out->pr, 2, row, SL_NEUTRAL_CODE, SL_CHROMA_CODES);
}
