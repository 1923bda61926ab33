/* Composite signals for tests. */
#include "support/signals.h"

#include <math.h>
#include <string.h>

void
signal_clear (Signal *signal)
{
  g_clear_pointer (&signal->ire, g_free);
}

Signal
signal_encode (
    const SlEncoderSettings *settings, SlRowFunc row_func, SlPatternId id, int rate, int frames)
{
  g_autoptr (SlEncoder) encoder = sl_encoder_new (settings, SL_SAMPLE_F32, rate);
  const int count = (int) sl_encoder_field_start (encoder, 2L * frames);
  const Signal signal = { g_new0 (float, count), count };

  for (int field = 0; field < 2 * frames; field++) {
    const SlPattern pattern = { id, sl_standard (settings->standard)->scan,
      field / sl_encoder_field_rate (settings), 100, 2, settings->mode };

    sl_encoder_write_field (encoder,
        (guint8 *) (signal.ire + sl_encoder_field_start (encoder, field)), field, row_func,
        &pattern);
  }
  for (int i = 0; i < count; i++)
    signal.ire[i] *= 140;
  return signal;
}

Signal
signal_of_rows (SlRowFunc row_func, SlPatternId id, int rate, int frames, gboolean colour)
{
  return signal_encode (
      &(SlEncoderSettings){ SL_STANDARD_NTSC, colour, SL_INTERLACED }, row_func, id, rate, frames);
}

Signal
signal_of_standard (SlStandardId standard, SlScanMode mode, int rate, int frames)
{
  return signal_encode (
      &(SlEncoderSettings){ standard, TRUE, mode }, sl_pattern_row, SL_PATTERN_SMPTE, rate, frames);
}

void
signal_append (Signal *signal, const Signal *more)
{
  signal->ire = g_renew (float, signal->ire, signal->count + more->count);
  memcpy (signal->ire + signal->count, more->ire, more->count * sizeof (float));
  signal->count += more->count;
}

Signal
signal_of_pattern (SlPatternId id, int rate, int frames)
{
  return signal_of_rows (sl_pattern_row, id, rate, frames, TRUE);
}

double
numbered_field_level (int field)
{
  return 30 + 12 * field;
}

static void
numbered_row (gconstpointer source, int row, SlSourceRow *out)
{
  const int field = (int) lround (((const SlPattern *) source)->time * 2 / FRAME_SECONDS);

  memset (out, 0, sizeof *out);
  for (int x = 0; x < SL_PICTURE_WIDTH; x++)
    out->y[x] = (float) (numbered_field_level (field) - 16) / 219;
}

Signal
signal_of_numbered_fields (int rate, int frames)
{
  return signal_of_rows (numbered_row, 0, rate, frames, TRUE);
}

void
signal_add_noise (Signal *signal, double rms_ire, guint32 seed)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);

  for (int i = 0; i < signal->count; i++) {
    const double size = sqrt (-2 * log (1 - g_rand_double (rand)));

    signal->ire[i] += (float) (rms_ire * size * cos (2 * G_PI * g_rand_double (rand)));
  }
}

void
signal_cut (Signal *signal, int first, int count)
{
  g_assert (first + count <= signal->count);
  memmove (signal->ire, signal->ire + first, count * sizeof (float));
  signal->count = count;
}

GBytes *
signal_store_scaled (const Signal *signal, SlSampleFormat format, double zero, double scale)
{
  const gsize size = (gsize) signal->count * sl_sample_size (format);
  g_autofree float *values = g_new (float, signal->count);
  guint8 *bytes = g_malloc (size);

  for (int i = 0; i < signal->count; i++)
    values[i] = (float) (zero + scale * signal->ire[i]);
  sl_sample_kernels (SL_CPU_BASELINE)->store (bytes, values, signal->count, format);
  return g_bytes_new_take (bytes, size);
}

GBytes *
signal_store (const Signal *signal, SlSampleFormat format)
{
  static const double levels[SL_SAMPLE_N_FORMATS][2] = {
    [SL_SAMPLE_U8] = { 72, 1.35 },
    [SL_SAMPLE_S8] = { -56, 1.35 },
    [SL_SAMPLE_U16] = { 19000, 320 },
    [SL_SAMPLE_S16] = { -9000, 290 },
    [SL_SAMPLE_F32] = { 0.1, 0.005 },
  };

  return signal_store_scaled (signal, format, levels[format][0], levels[format][1]);
}
