/* Fuzzes the sample readers. Random bytes would never form sync pulses, so the input is a recipe:
 * four bytes choose the settings, and each further eight choose a piece of a good signal and its
 * damage. */
#include <string.h>

#include "composite/decoder/decoder.h"
#include "composite/receiver/probe.h"
#include "composite/receiver/receiver.h"
#include "fuzz/targets.h"
#include "support/signals.h"

#define RATE 10000000
#define MAX_SAMPLES 1500000

static const Signal *
good_signal (int which)
{
  static const SlStandardId standards[] = { SL_STANDARD_NTSC, SL_STANDARD_PAL, SL_STANDARD_PAL_M };
  static Signal signals[4];

  if (!signals[which].ire)
    signals[which] = signal_of_standard (
        standards[which % 3], which == 3 ? SL_PROGRESSIVE : SL_INTERLACED, RATE, 3);
  return &signals[which];
}

static GBytes *
cook (const guint8 *recipe, gsize size, SlSampleFormat format)
{
  GByteArray *out = g_byte_array_new ();
  const int sample_size = sl_sample_size (format);

  for (const guint8 *at = recipe; at + 8 <= recipe + size; at += 8) {
    const Signal *good = good_signal (at[0] % 4);
    const int first = (at[1] << 8 | at[2]) * 15, room = MAX_SAMPLES - (int) out->len / sample_size;
    const int wanted = at[3] * at[3] * 16 + at[4];
    const Signal piece = { good->ire + first, MIN (MIN (wanted, good->count - first), room) };
    const SlSampleLevels levels = sl_sample_levels (format);

    if (piece.count <= 0)
      break;

    g_autoptr (GBytes) stored = signal_store_scaled (&piece, format,
        levels.blanking + (float) (gint8) at[5] * levels.per_ire,
        levels.per_ire * (1 + (gint8) at[6] / 32.0));
    const guint start = out->len;

    g_byte_array_append (out, g_bytes_get_data (stored, NULL), g_bytes_get_size (stored));
    /* Bytes of the recipe overwrite the piece, either as isolated spikes or throughout. */
    for (guint i = start; i < out->len && at[7] >= 128; i += 1 + (at[7] - 128) * (at[7] - 128))
      out->data[i] = recipe[i % size];
  }
  return g_byte_array_free_to_bytes (out);
}

void
fuzz_probe (GBytes *input)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (input, &size);
  SlProbe probe = { .formats = SL_PROBE_ANY_FORMAT };

  if (size < 4)
    return;

  g_autoptr (GBytes) samples = cook (data + 4, size - 4, data[0] % SL_SAMPLE_N_FORMATS);
  const SlProbeStatus status =
      sl_probe_run (&probe, g_bytes_get_data (samples, NULL), g_bytes_get_size (samples), TRUE);

  g_assert_cmpint (status, !=, SL_PROBE_NEEDS_MORE);
  g_assert_true (
      status != SL_PROBE_FOUND || (probe.rate >= SL_MIN_RATE && probe.rate <= SL_MAX_RATE));
}

static void
draw (SlDecoder *decoder, const SlFrameInfo *info, SlRegion region, SlComb comb, SlSlices *slices)
{
  const SlRaster raster = { info->standard->scan, info->mode };
  const SlFrameBounds bounds = sl_frame_bounds (raster, region);
  g_autofree guint8 *pixels = g_malloc (2L * bounds.width * bounds.height);

  g_assert_cmpfloat (info->end_ns, >, info->start_ns);
  sl_decoder_draw (decoder,
      &(SlPicture){ SL_PICTURE_UYVY, { pixels }, { 2L * bounds.width }, raster, region },
      &(SlDemodSettings){ .comb = comb, .contrast = 1, .saturation = 1 }, slices);
}

void
fuzz_decode (GBytes *input)
{
  gsize size, fed = 0;
  const guint8 *data = g_bytes_get_data (input, &size);

  if (size < 4)
    return;

  const SlSampleFormat format = data[0] % SL_SAMPLE_N_FORMATS;
  const SlRegion region = data[1] % 3;
  const SlComb comb = data[2] % 3;
  const double rate =
      data[3] == 255 ? SL_MAX_RATE : RATE * (1 + (gint8) data[3] * abs ((gint8) data[3]) / 41000.0);
  g_autoptr (GBytes) samples = cook (data + 4, size - 4, format);
  const guint8 *bytes = g_bytes_get_data (samples, &size);
  g_autoptr (SlReceiver) receiver = sl_receiver_new ((SlRaster){ &sl_scan_525, SL_INTERLACED },
      format, rate, region == SL_REGION_FULL ? SL_FILL_ALL : SL_FILL_PICTURE);
  g_autoptr (SlDecoder) decoder = sl_decoder_new (region);
  g_autoptr (SlSlices) slices = sl_slices_new ();
  SlFrameInfo info;

  sl_decoder_set_comb (decoder, comb);
  for (gboolean at_end = FALSE; !at_end;) {
    if (sl_receiver_next (receiver, sl_decoder_spare_field (decoder), slices))
      sl_decoder_add (decoder);
    else if (fed < size)
      fed += sl_receiver_feed (receiver, bytes + fed, size - fed);
    else if (!sl_receiver_is_finished (receiver))
      sl_receiver_finish (receiver);
    else
      at_end = TRUE;
    while (sl_decoder_next (decoder, at_end, &info))
      draw (decoder, &info, region, comb, slices);
  }
}
