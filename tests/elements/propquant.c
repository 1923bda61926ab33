/* Tests propquant against precomputed codes. */
#include "support/video.h"

#define SKEWED \
  "thresholds=<0.394,0.705,1.027,1.303,1.614,1.924,2.225,3,2.838,3.103,3.370,3.650,3.967,4.324,4." \
  "630>"

static int
ramp (int component, int x, int y, int seed)
{
  return 257 * x;
}

/* The lowest 8-bit input for each code from 1 up, which is ceil (threshold * 256 / 5). */
static const struct {
  const char *properties;
  int starts[15];
} staircases[] = {
  { "", { 16, 32, 48, 64, 80, 96, 112, 128, 144, 160, 176, 192, 208, 224, 240 } },
  { "bits=2 full-scale=3.3", { 64, 128, 192 } },
  { "model=measured", { 21, 37, 53, 67, 83, 99, 114, 132, 146, 159, 173, 187, 204, 222, 238 } },
  { "model=measured bits=2", { 67, 132, 187 } },
  { "model=measured bits=1 full-scale=10", { 66 } },
  { SKEWED, { 21, 37, 53, 67, 83, 99, 114, 154, 154, 159, 173, 187, 204, 222, 238 } },
  { "bits=1 thresholds=<2.5>", { 128 } },
};

GST_START_TEST (codes_start_at_their_thresholds)
{
  g_autofree char *element =
      g_strconcat ("propquant output=codes ", staircases[__i__].properties, NULL);

  for (int packed = 0; packed < 2; packed++) {
    g_auto (GstVideoFrame) in = video_frame_new (packed ? "YUY2" : "GRAY8", 256, 2, "", ramp);
    g_auto (GstVideoFrame) out = video_filter (element, &in);

    FOR_EACH_PIXEL (&out, 0, x, y) {
      int code = 0;

      while (code < 15 && staircases[__i__].starts[code] > 0 && x >= staircases[__i__].starts[code])
        code++;
      assert_pixel (&out, 0, x, y, code, 0);
    }
  }
}
GST_END_TEST

static const char *const formats[] = { "GRAY8", "GRAY16_LE", "I420", "I422_10LE", "RGBA" };

GST_START_TEST (scaled_codes_span_the_range_and_leave_chroma_and_alpha)
{
  g_auto (GstVideoFrame) in = video_frame_new (formats[__i__], 67, 5, "", pixel_noise);
  const int depth = (int) GST_VIDEO_FRAME_COMP_DEPTH (&in, 0);

  for (int bits = 1; bits <= 8; bits++) {
    g_autofree char *element = g_strdup_printf ("propquant bits=%d", bits);
    g_auto (GstVideoFrame) out = video_filter (element, &in);

    for (int c = 0; c < (int) GST_VIDEO_FRAME_N_COMPONENTS (&in); c++) {
      const gboolean quantized = c < (GST_VIDEO_INFO_IS_RGB (&in.info) ? 3 : 1);

      FOR_EACH_PIXEL (&out, c, x, y) {
        const int value = video_at (&in, c, x, y);

        assert_pixel (&out, c, x, y,
            quantized ? (value >> (depth - bits)) * ((1 << depth) - 1.0) / ((1 << bits) - 1)
                      : value,
            0.5);
      }
    }
  }
}
GST_END_TEST

static int
textbook_row (int component, int x, int y, int seed)
{
  return 256 * (int[]){ 108, 139, 135, 244, 172, 173, 56, 99 }[x];
}

GST_START_TEST (igs_carries_the_low_bits_along_each_row)
{
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 8, 3, "", textbook_row);
  g_auto (GstVideoFrame) out = video_filter ("propquant output=codes diffusion=igs", &in);
  /* With the carried low bits added, the values are 108, 151, 142, 244, 176, 173, 69 and 104. */
  static const int codes[] = { 6, 9, 8, 15, 11, 10, 4, 6 };

  FOR_EACH_PIXEL (&out, 0, x, y)
    assert_pixel (&out, 0, x, y, codes[x], 0);
}
GST_END_TEST

static int
flat_100 (int component, int x, int y, int seed)
{
  return 256 * 100;
}

GST_START_TEST (floyd_steinberg_keeps_the_mean)
{
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 1200, 100, "", flat_100);
  g_auto (GstVideoFrame) out =
      video_filter (__i__ ? "propquant diffusion=floyd-steinberg model=measured"
                          : "propquant diffusion=floyd-steinberg bits=1",
          &in);
  double sum = 0;

  FOR_EACH_PIXEL (&out, 0, x, y)
    sum += video_at (&out, 0, x, y);
  assert_near (sum / (1200 * 100), 100, 0.5);
  /* With the diffused errors added, the top left 2x2 pixels are 100 and 100 + 43.75, above 100 +
   * 31.25 - 20.86 and 100 + 6.25 - 34.77 + 9.62 + 48.3. */
  for (int i = 0; i < 4 && !__i__; i++)
    assert_pixel (&out, 0, i % 2, i / 2, i % 2 ? 255 : 0, 0);
}
GST_END_TEST

GST_START_TEST (hold_repeats_a_sample)
{
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 1100, 2, "", pixel_noise);
  g_auto (GstVideoFrame) out = video_filter ("propquant bits=8 hold=13", &in);

  FOR_EACH_PIXEL (&out, 0, x, y)
    assert_pixel (&out, 0, x, y, video_at (&in, 0, x - x % 13, y), 0);
}
GST_END_TEST

/* The measured step is (4.630 - 0.394) / 14 = 0.30257 V, and an ideal one 0.3125 V. */
static const struct {
  const char *element;
  double offset, gain_error, inl, dnl, snr;
  int missing;
} figures[] = {
  { "propquant", 0, 0, 0, 0, 34.87, -1 },
  { "propquant bits=8", 0, 0, 0, 0, 58.96, -1 },
  { "propquant model=measured", 0.2608, -0.4448, 0.2389, 0.1799, 33.09, -1 },
  { "propquant " SKEWED, 0.2608, -0.4448, 1.6128, 1.5614, 29.25, 8 },
};

GST_START_TEST (stats_give_the_static_errors)
{
  static const char *const names[] = { "offset", "gain-error", "inl", "dnl", "snr" };
  const double expected[] = { figures[__i__].offset, figures[__i__].gain_error, figures[__i__].inl,
    figures[__i__].dnl, figures[__i__].snr };
  g_autoptr (GstElement) element =
      gst_object_ref_sink (gst_parse_launch (figures[__i__].element, NULL));
  g_autoptr (GstStructure) stats = NULL;

  g_object_get (element, "stats", &stats, NULL);
  for (int i = 0; i < 5; i++) {
    double value = NAN;

    gst_structure_get_double (stats, names[i], &value);
    assert_near (value, expected[i], i < 4 ? 0.001 : 0.01);
  }

  const GValue *missing = gst_structure_get_value (stats, "missing-codes");

  ck_assert_int_eq (gst_value_array_get_size (missing), figures[__i__].missing >= 0);
  if (figures[__i__].missing >= 0)
    ck_assert_int_eq (
        g_value_get_int (gst_value_array_get_value (missing, 0)), figures[__i__].missing);
}
GST_END_TEST

static GBytes *
quantize_signal (const char *element, SlSampleFormat format, GBytes *bytes, gsize piece)
{
  g_autoptr (GstHarness) harness = gst_harness_new_parse (element);
  g_autofree char *caps =
      g_strdup_printf ("video/x-cvbs, format=%s, rate=14318181", sl_sample_format_name (format));

  gst_harness_set_src_caps_str (harness, caps);
  harness_push_bytes (harness, bytes, piece, 0);
  return gst_harness_take_all_data_as_bytes (harness);
}

GST_START_TEST (a_signal_has_the_same_codes_in_any_format_and_split)
{
  const SlSampleLevels levels = sl_sample_levels (__i__);
  g_auto (Signal) signal = { g_new (float, 3000), 3000 };

  /* Each sample lies midway between two thresholds. */
  for (int i = 0; i < signal.count; i++)
    signal.ire[i] = (16 * (i % 16) + 8 - 60) / 1.4F;

  g_autoptr (GBytes) bytes = signal_store_scaled (&signal, __i__, levels.blanking, levels.per_ire);
  g_autoptr (GBytes) held = quantize_signal ("propquant hold=3", __i__, bytes, 7);
  g_autoptr (GBytes) whole =
      quantize_signal ("propquant diffusion=floyd-steinberg", __i__, bytes, 99999);
  g_autoptr (GBytes) split =
      quantize_signal ("propquant diffusion=floyd-steinberg", __i__, bytes, 1);
  const SlSamples samples =
      sl_samples_wrap (__i__, g_bytes_get_data (held, NULL), g_bytes_get_size (held));

  ck_assert (g_bytes_equal (whole, split));
  ck_assert_int_eq (samples.end, signal.count);
  sl_samples_read (&samples, signal.ire, 0, signal.count);
  for (int i = 0; i < signal.count; i++)
    assert_near (60 + 1.4 * (signal.ire[i] - levels.blanking) / levels.per_ire,
        17 * ((i - i % 3) % 16) + 0.5, 0.51);
}
GST_END_TEST

GST_START_TEST (television_survives_four_bits)
{
  g_autoptr (Run) run =
      run_pipeline ("cvbstestsrc num-buffers=2 ! propquant diffusion=floyd-steinberg ! cvbsdec");

  assert_ran (run, 2);
  assert_bars (measure_bars (run_data (run, 1)), 8, 10, 25);
}
GST_END_TEST

static const char *const mistakes[][2] = {
  { "thresholds=<1,2,3>", "bits=4 needs 15 thresholds, and 3 are given" },
  { "bits=2 thresholds=<1,x,3>", "Threshold 2 is not a number" },
  { "bits=6 model=measured", "only 4 bits" },
};

GST_START_TEST (mistakes_are_named)
{
  g_autoptr (Run) run = run_pipeline ("videotestsrc ! propquant %s", mistakes[__i__][0]);

  assert_says (run->error, mistakes[__i__][1]);
}
GST_END_TEST

TEST_MAIN ("propquant")
{
  ADD_FOR_EACH (tests, codes_start_at_their_thresholds, staircases);
  ADD_FOR_EACH (tests, scaled_codes_span_the_range_and_leave_chroma_and_alpha, formats);
  tcase_add_test (tests, igs_carries_the_low_bits_along_each_row);
  tcase_add_loop_test (tests, floyd_steinberg_keeps_the_mean, 0, 2);
  tcase_add_test (tests, hold_repeats_a_sample);
  ADD_FOR_EACH (tests, stats_give_the_static_errors, figures);
  tcase_add_loop_test (
      tests, a_signal_has_the_same_codes_in_any_format_and_split, 0, SL_SAMPLE_N_FORMATS);
  tcase_add_test (tests, television_survives_four_bits);
  ADD_FOR_EACH (tests, mistakes_are_named, mistakes);
}
