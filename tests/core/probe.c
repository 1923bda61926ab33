/* Tests that the probe finds the sample format and rate from the samples alone. */
#include <check.h>
#include <math.h>

#include "composite/receiver/probe.h"
#include "support/signals.h"
#include "support/suite.h"

static const struct {
  SlSampleFormat format;
  double zero, scale;
} converters[] = {
  { SL_SAMPLE_U8, 70, 1.3 },
  { SL_SAMPLE_U8, 110, 0.6 },
  { SL_SAMPLE_S8, -58, 1.3 },
  { SL_SAMPLE_S8, 0, 0.9 },
  { SL_SAMPLE_U16, 18000, 330 },
  { SL_SAMPLE_U16, 280, 5.2 }, /* 10 bits */
  { SL_SAMPLE_U16, 1100, 21 }, /* 12 bits */
  { SL_SAMPLE_S16, -900, 21 }, /* 12 bits */
  { SL_SAMPLE_S16, 0, 234 },
  { SL_SAMPLE_S16, -17408, 358.4 },
  { SL_SAMPLE_F32, 0, 1 / 140.0 },
  { SL_SAMPLE_F32, 15360, 358.4 },
  { SL_SAMPLE_F32, -0.002, 1e-5 },
};

/* Gives the probe no more bytes than it asks for, as a pipe would. */
static SlProbeStatus
probe_bytes (SlProbe *probe, GBytes *bytes)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (bytes, &size);
  SlProbeStatus status;

  *probe = (SlProbe){ .formats = SL_PROBE_ANY_FORMAT };
  do
    status = sl_probe_run (probe, data, MIN (probe->wanted, size), probe->wanted > size);
  while (status == SL_PROBE_NEEDS_MORE);
  return status;
}

static SlProbe
probe_signal (const Signal *signal, SlSampleFormat format)
{
  g_autoptr (GBytes) bytes = signal_store (signal, format);
  SlProbe probe;

  ck_assert_int_eq (probe_bytes (&probe, bytes), SL_PROBE_FOUND);
  return probe;
}

#define N_UPRIGHT 12

/* The spot pattern is mostly black, so its signal never crosses mid-range, where signed and
 * unsigned samples differ. */
START_TEST (any_converter_at_any_rate_on_any_picture)
{
  static const SlPatternId patterns[] = { SL_PATTERN_SPOT, SL_PATTERN_BARS_100,
    SL_PATTERN_ZONE_PLATE };
  g_autoptr (GRand) rand = g_rand_new_with_seed (_i);
  const int rate = _i == 0 ? 6000000
      : _i == 1            ? 100000000
                           : (int) (6e6 * pow (16, g_rand_double (rand)));
  g_auto (Signal) signal = signal_of_pattern (patterns[_i % 3], rate, 2);
  const int first = g_rand_int_range (rand, 0, signal.count / 3);

  signal_cut (&signal, first, signal.count - first);
  if (_i % 2)
    signal_add_noise (&signal, 3, _i);
  for (int i = 0; i < signal.count && _i >= N_UPRIGHT; i++)
    signal.ire[i] = 90 - signal.ire[i];
  for (gsize i = 0; i < G_N_ELEMENTS (converters); i++) {
    g_autoptr (GBytes) bytes = signal_store_scaled (
        &signal, converters[i].format, converters[i].zero, converters[i].scale);
    /* 10-bit and 12-bit samples are valid as both U16 and S16. An inverted signal extends downwards
     * from its sync tip, so the probe chooses S16, which leaves more headroom. */
    const gboolean stays_low =
        _i >= N_UPRIGHT && converters[i].format == SL_SAMPLE_U16 && converters[i].scale < 100;
    SlProbe probe;

    ck_assert_msg (probe_bytes (&probe, bytes) == SL_PROBE_FOUND, "converter %zu at %d", i, rate);
    ck_assert_msg (probe.format == (stays_low ? SL_SAMPLE_S16 : converters[i].format),
        "converter %zu at %d read as %s", i, rate, sl_sample_format_name (probe.format));
    assert_near (probe.measured_rate / rate, 1, 1e-5);
  }
}
END_TEST

static const int snaps[][2] = {
  { 28636363, 28636363 },
  { 28607755, 28636363 }, /* a monochrome camera's lines, which are 0.1% fast */
  { 35797000, 35795454 },
  { 39990000, 40000000 },
  { 17897727, 17897727 },
  { 28500000, 28500000 },
};

START_TEST (rates_snap_only_when_close)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, snaps[_i][0], 2);

  assert_near (
      probe_signal (&signal, SL_SAMPLE_U8).rate, snaps[_i][1], snaps[_i][0] == 28500000 ? 20 : 0);
}
END_TEST

START_TEST (equalizing_pulses_are_not_lines_at_half_the_rate)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 1);

  signal.count = 100 * LINE_4FSC;
  ck_assert_int_eq (probe_signal (&signal, SL_SAMPLE_U8).rate, RATE_4FSC);
}
END_TEST

START_TEST (a_capture_may_start_inside_a_sample)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 2);
  g_autoptr (GBytes) bytes = signal_store (&signal, _i);
  const int size = sl_sample_size (_i);

  for (int cut = 0; cut < size; cut++) {
    g_autoptr (GBytes) rest = g_bytes_new_from_bytes (bytes, cut, g_bytes_get_size (bytes) - cut);
    SlProbe probe;

    ck_assert_int_eq (probe_bytes (&probe, rest), SL_PROBE_FOUND);
    ck_assert_int_eq (probe.format, _i);
    ck_assert_int_eq (probe.skip, (size - cut) % size);
  }
}
END_TEST

START_TEST (a_signal_is_found_after_snow)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 6);
  Signal snow = { signal.ire, 4 * FRAME_4FSC };

  memset (snow.ire, 0, snow.count * sizeof (float));
  signal_add_noise (&snow, 25, 1);
  ck_assert_int_eq (probe_signal (&signal, SL_SAMPLE_S16).rate, RATE_4FSC);
}
END_TEST

START_TEST (other_data_is_not_video)
{
  g_auto (Signal) signal = { g_new0 (float, 1 << 20), 1 << 20 };

  for (int i = 0; i < signal.count; i++) {
    const double turns = i / 1000.0, part = turns - floor (turns);
    /* Silence, noise, a tone, a sawtooth, a square wave, and line sync with no vertical sync. */
    const double waves[] = { 0, 0, sin (2 * G_PI * turns), part, part<0.5, part> 0.074 };

    signal.ire[i] = (float) (40 * waves[_i]);
  }
  if (_i == 1)
    signal_add_noise (&signal, 30, 1);

  for (SlSampleFormat format = SL_SAMPLE_U8; format < SL_SAMPLE_N_FORMATS; format += 3) {
    g_autoptr (GBytes) bytes = signal_store (&signal, format);
    SlProbe probe;

    ck_assert_int_eq (probe_bytes (&probe, bytes), SL_PROBE_NO_SIGNAL);
  }
}
END_TEST

START_TEST (the_search_ends_at_its_limit)
{
  g_autoptr (GBytes) bytes =
      g_bytes_new_take (g_malloc0 (2L * SL_PROBE_MAX_BYTES), 2L * SL_PROBE_MAX_BYTES);
  SlProbe probe;

  ck_assert_int_eq (probe_bytes (&probe, bytes), SL_PROBE_NO_SIGNAL);
  assert_near (probe.wanted, SL_PROBE_MAX_BYTES, 1 << 20);
}
END_TEST

TEST_MAIN ("probe")
{
  tcase_add_loop_test (tests, any_converter_at_any_rate_on_any_picture, 0, 2 * N_UPRIGHT);
  ADD_FOR_EACH (tests, rates_snap_only_when_close, snaps);
  tcase_add_test (tests, equalizing_pulses_are_not_lines_at_half_the_rate);
  tcase_add_loop_test (
      tests, a_capture_may_start_inside_a_sample, SL_SAMPLE_U16, SL_SAMPLE_N_FORMATS);
  tcase_add_test (tests, a_signal_is_found_after_snow);
  tcase_add_loop_test (tests, other_data_is_not_video, 0, 6);
  tcase_add_test (tests, the_search_ends_at_its_limit);
}
