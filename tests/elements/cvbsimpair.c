/* Tests that cvbsimpair applies each impairment by the requested amount. */
#include "support/pipeline.h"

#define RATE 20000000
#define COUNT (RATE / 25)
#define FLOAT_CAPS "video/x-cvbs, format=F32LE, rate=20000000"
#define EVERYTHING \
  "preset=vhs hum=5 ghost=0.2 ghost-delay=20 wow=1 jitter=2 head-switch=10 bandwidth=1e6 " \
  "invert=true"

static GBytes *
impair_bytes (const char *properties, const char *caps, GBytes *in, gsize piece)
{
  g_autofree char *element = g_strconcat ("cvbsimpair ", properties, NULL);
  g_autoptr (GstHarness) harness = gst_harness_new_parse (element);

  gst_harness_set_src_caps_str (harness, caps);
  harness_push_bytes (harness, in, piece, 0);
  gst_harness_push_event (harness, gst_event_new_eos ());
  return gst_harness_take_all_data_as_bytes (harness);
}

/* Impairs a cosine of peak `ire` and frequency `hertz`, and returns the result in IRE. */
static Signal
impair_tone (const char *properties, double ire, double hertz)
{
  float *volts = g_new (float, COUNT);
  gsize size;

  for (int i = 0; i < COUNT; i++)
    volts[i] = (float) (ire / 140 * cos (2 * G_PI * hertz * i / RATE));

  g_autoptr (GBytes) in = g_bytes_new_take (volts, COUNT * sizeof (float));
  const Signal out = {
    g_bytes_unref_to_data (impair_bytes (properties, FLOAT_CAPS, in, 100000), &size), COUNT
  };

  ck_assert_uint_eq (size, COUNT * sizeof (float));
  for (int i = 0; i < COUNT; i++)
    out.ire[i] *= 140;
  return out;
}

/* `rms` is the expected rms of the residual, output - scale * input. Shifting a slow tone of rms r
 * and frequency f by a time t leaves a residual of 2 pi f t r, which is 4.44 IRE per microsecond
 * here. */
static const struct {
  const char *properties;
  double ire, hertz, scale, rms, tolerance;
} amounts[] = {
  { "noise=5", 0, 0, 1, 5, 0.02 },
  { "hum=20 hum-frequency=50", 0, 0, 1, 20 / G_SQRT2, 0.02 },
  { "offset=7", 0, 0, 1, 7, 0.001 },
  { "gain=0.3", 50, 1e6, 0.3, 0, 0.001 },
  { "invert=true", 50, 1e6, -1, 60, 0.001 },
  { "ghost=0.25 ghost-delay=1.5", 50, 1e6, 0.75, 0, 0.15 },
  { "bandwidth=2e6", 50, 2e6, 1 / G_SQRT2, 0, 0.1 },
  { "head-switch=2", 100, 1e4, 1, 4.44 * 2 * 0.645, 0.1 },
  { "jitter=0.5", 100, 1e4, 1, 4.44 * 0.5, 0.35 },
  { "wow=0.05", 100, 1e4, 1, 4.44 * 2.65 / G_SQRT2, 0.3 },
  /* Dropouts are at -45 IRE and last 16 us on average: sqrt (5000 * 16e-6) = 0.283. */
  { "dropouts=5000", 0, 0, 1, 45 * 0.283, 1.3 },
  { "preset=antenna ghost=0", 50, 1e6, 0.8, 7, 0.03 },
};

GST_START_TEST (damage_comes_in_its_stated_units)
{
  g_auto (Signal) out =
      impair_tone (amounts[__i__].properties, amounts[__i__].ire, amounts[__i__].hertz);
  double sum = 0;

  for (int i = 0; i < COUNT; i++)
    sum += pow (out.ire[i] -
            amounts[__i__].scale * amounts[__i__].ire *
                cos (2 * G_PI * amounts[__i__].hertz * i / RATE),
        2);
  assert_near (sqrt (sum / out.count), amounts[__i__].rms, amounts[__i__].tolerance);
}
GST_END_TEST

GST_START_TEST (the_seed_alone_decides_and_the_defaults_change_nothing)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, 6000000, 1);
  g_autoptr (GBytes) in = signal_store (&signal, __i__);
  g_autofree char *caps =
      g_strconcat ("video/x-cvbs, rate=6000000, format=", sl_sample_format_name (__i__), NULL);
  g_autoptr (GBytes) plain = impair_bytes ("", caps, in, 9999);
  g_autoptr (GBytes) whole = impair_bytes (EVERYTHING, caps, in, G_MAXINT);
  g_autoptr (GBytes) cut = impair_bytes (EVERYTHING, caps, in, 333);
  g_autoptr (GBytes) other = impair_bytes (EVERYTHING " seed=1", caps, in, G_MAXINT);

  ck_assert (g_bytes_equal (plain, in));
  ck_assert (g_bytes_equal (whole, cut));
  ck_assert (g_bytes_get_size (other) == g_bytes_get_size (in) && !g_bytes_equal (whole, other));
}
GST_END_TEST

GST_START_TEST (the_decoder_shows_each_preset)
{
  static const char *const presets[] = { "vhs", "antenna", "long-cable" };
  g_autoptr (Run) run =
      run_pipeline ("cvbstestsrc num-buffers=3 ! cvbsimpair preset=%s ! cvbsdec", presets[__i__]);

  assert_ran (run, 3);
  assert_near (
      GST_BUFFER_PTS (run_buffer (run, 2)), 2 * FRAME_SECONDS * GST_SECOND, 10 * GST_USECOND);
  /* The decoder does not cancel echoes. An echo of 0.15 shifts a phase by up to 9 degrees, and adds
   * 15% to a level. */
  if (__i__ == 1)
    assert_bars (measure_bars (run_data (run, 1)), 0.15 * 162, 9, 15);
  else
    assert_bars (measure_bars (run_data (run, 1)), 6, 4, 10);
}
GST_END_TEST

TEST_MAIN ("cvbsimpair")
{
  ADD_FOR_EACH (tests, damage_comes_in_its_stated_units, amounts);
  tcase_add_loop_test (
      tests, the_seed_alone_decides_and_the_defaults_change_nothing, 0, SL_SAMPLE_N_FORMATS);
  tcase_add_loop_test (tests, the_decoder_shows_each_preset, 0, 3);
}
