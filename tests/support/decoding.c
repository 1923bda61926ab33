/* Decodes test signals with the library alone, without GStreamer. */
#include "support/decoding.h"

#include <check.h>
#include <math.h>
#include <string.h>

#include "composite/receiver/receiver.h"
#include "support/suite.h"

/* Rows are dropped or repeated to make 480, so that the same measurements work for every raster. */
static void
keep_frame (
    GArray *frames, SlDecoder *decoder, const SlFrameInfo *info, SlComb comb, SlSlices *slices)
{
  const SlDemodSettings settings = { .comb = comb, .contrast = 1, .saturation = 1 };
  const int height = sl_scan_height (info->standard->scan, info->mode);
  g_autofree guint8 *drawn = g_malloc (1440L * height);
  const SlPicture picture = { SL_PICTURE_Y42B, { drawn, drawn + 720, drawn + 1080 },
    { 1440, 1440, 1440 }, { info->standard->scan, info->mode }, SL_REGION_PICTURE };
  Frame *frame =
      &g_array_index (g_array_set_size (frames, frames->len + 1), Frame, frames->len - 1);

  frame->info = *info;
  sl_decoder_draw (decoder, &picture, &settings, slices);
  for (int row = 0; row < PICTURE_HEIGHT; row++) {
    const guint8 *from = drawn + row * height / PICTURE_HEIGHT * 1440L;

    memcpy (frame->picture + row * 720L, from, 720);
    memcpy (frame->picture + PICTURE_SIZE / 2 + row * 360L, from + 720, 360);
    memcpy (frame->picture + PICTURE_SIZE / 4 * 3 + row * 360L, from + 1080, 360);
  }
}

GArray *
decode_with (const Signal *signal, double rate, SlComb comb)
{
  g_autoptr (SlReceiver) receiver = sl_receiver_new (
      (SlRaster){ &sl_scan_525, SL_INTERLACED }, SL_SAMPLE_F32, rate, SL_FILL_PICTURE);
  g_autoptr (SlDecoder) decoder = sl_decoder_new (SL_REGION_PICTURE);
  g_autoptr (SlSlices) slices = sl_slices_new ();
  GArray *frames = g_array_new (FALSE, FALSE, sizeof (Frame));
  const gsize size = signal->count * sizeof (float);
  gsize fed = 0;
  SlFrameInfo info;

  sl_decoder_set_comb (decoder, comb);
  for (gboolean at_end = FALSE; !at_end;) {
    if (sl_receiver_next (receiver, sl_decoder_spare_field (decoder), slices))
      sl_decoder_add (decoder);
    else if (fed < size)
      fed += sl_receiver_feed (receiver, (const guint8 *) signal->ire + fed, size - fed);
    else if (!sl_receiver_is_finished (receiver))
      sl_receiver_finish (receiver);
    else
      at_end = TRUE;
    while (sl_decoder_next (decoder, at_end, &info))
      keep_frame (frames, decoder, &info, comb, slices);
  }
  return frames;
}

GArray *
decode (const Signal *signal, double rate)
{
  return decode_with (signal, rate, SL_COMB_2D);
}

const guint8 *
picture (const GArray *frames, guint index)
{
  g_assert_cmpuint (index, <, frames->len);
  return g_array_index (frames, Frame, index).picture;
}

void
assert_all_exact (const GArray *frames, guint count)
{
  ck_assert_uint_eq (frames->len, count);
  for (guint i = 0; i < count; i++)
    assert_exact_bars (picture (frames, i));
}

double
edge_error (const guint8 *pixels)
{
  double sum = 0;

  for (int row = 380; row < 470; row++)
    sum += pow (picture_edge (pixels, row, 247, 267) - 256.5, 2);
  return sqrt (sum / 90);
}
