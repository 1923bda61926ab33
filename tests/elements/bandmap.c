/* Tests bandmap against values that are computed here. */
#include "support/video.h"

/* Each row has every code once in each band, in a different order for each band. */
static int
pixel_ramps (int component, int x, int y, int seed)
{
  return (x * (1 + 2 * component) + 50 * component) % 256 * 257;
}

static const char *const four_band_formats[] = { "RGBA", "BGRA", "ARGB", "ABGR", "RGBA64_LE",
  "RGBA64_BE", "ARGB64" };

GST_START_TEST (any_band_goes_to_any_colour)
{
  static const char *const routes[] = { "rgb", "gbr", "brg", "iii", "irg", "G" };
  g_auto (GstVideoFrame) in = video_frame_new (four_band_formats[__i__], 259, 2, "", pixel_ramps);

  for (gsize i = 0; i < G_N_ELEMENTS (routes); i++) {
    g_autofree char *description = g_strdup_printf ("bandmap bands=%s", routes[i]);
    g_auto (GstVideoFrame) out = video_filter (description, &in);

    for (int c = 0; c < 3; c++) {
      const char letter = g_ascii_tolower (routes[i][c % strlen (routes[i])]);
      const int band = letter == 'r' ? 0 : letter == 'g' ? 1 : letter == 'b' ? 2 : 3;

      FOR_EACH_PIXEL (&out, c, x, y)
        assert_pixel (&out, c, x, y, pixel_ramps (band, x, y, 0) >> 8, 0);
    }
  }
}
GST_END_TEST

/* The output levels for the red codes 0, 50, 100, 150, 200 and 255. */
static const struct {
  const char *settings, *table;
  int levels[6];
} transfers[] = {
  { "red-min=50 red-max=200 red-gamma=2", NULL, { 0, 50, 100, 150, 200, 255 } },
  { "red-transfer=linear red-min=50 red-max=200", NULL, { 0, 0, 85, 170, 255, 255 } },
  { "red-transfer=linear red-min=200 red-max=50", NULL, { 255, 255, 170, 85, 0, 0 } },
  { "red-transfer=gamma red-gamma=2", NULL, { 0, 113, 160, 196, 226, 255 } },
  { "red-transfer=invert", NULL, { 255, 205, 155, 105, 55, 0 } },
  { "red-transfer=threshold red-threshold=150", NULL, { 0, 0, 0, 255, 255, 255 } },
  /* A tenth of 256 is 25.6, so the limits are 25 and 230. */
  { "red-transfer=percentile percentile=10", NULL, { 0, 31, 93, 155, 218, 255 } },
  { "red-transfer=linear+gamma+invert red-min=50 red-max=200 red-gamma=0.5", NULL,
      { 255, 255, 227, 142, 0, 0 } },
  { "red-transfer=table red-table-location=t", "code,level\n50,10\n150,210\n",
      { 10, 10, 110, 210, 210, 210 } },
  { "red-transfer=table red-table-location=t",
      "\xef\xbb\xbf"
      "50;10,0\r\n150;210,0\r\n",
      { 10, 10, 110, 210, 210, 210 } },
  { "red-transfer=table red-table-location=t", "# a tent\n0\n1.0\n0",
      { 0, 100, 200, 210, 110, 0 } },
  { "red-transfer=table red-table-location=t", "Pegel\r\n0,00\r\n1,00\r\n0\r\n",
      { 0, 100, 200, 210, 110, 0 } },
  { "red-transfer=table red-table-location=t", "0,0\n1,0\n", { 0, 50, 100, 150, 200, 255 } },
  { "red-transfer=table red-table-location=t", "\"50\",\"10,0\"\n\"150\",\"210,0\"\n",
      { 10, 10, 110, 210, 210, 210 } },
  { "red-transfer=table red-table-location=t", "Output;Input\n10,0;50\n;\n210;150 # top\n",
      { 10, 10, 110, 210, 210, 210 } },
  { "red-transfer=table red-table-location=t",
      "n,code,note,level\n1,50,deep water,10\n2,150,,210\n", { 10, 10, 110, 210, 210, 210 } },
  { "red-transfer=table red-table-location=t", "Input value,Output value\n50,10\n150,210\n",
      { 10, 10, 110, 210, 210, 210 } },
};

GST_START_TEST (a_transfer_changes_its_own_band_alone)
{
  WORK_IN_TEMP_FOLDER ();
  static const int codes[] = { 0, 50, 100, 150, 200, 255 };
  g_autofree char *description = g_strconcat ("bandmap ", transfers[__i__].settings, NULL);
  g_auto (GstVideoFrame) in = video_frame_new ("RGBA", 256, 1, "", pixel_ramps);

  ck_assert (
      !transfers[__i__].table || g_file_set_contents ("t", transfers[__i__].table, -1, NULL));

  g_auto (GstVideoFrame) out = video_filter (description, &in);

  for (int i = 0; i < 6; i++)
    assert_pixel (&out, 0, codes[i], 0, transfers[__i__].levels[i], 0);
  FOR_EACH_PIXEL (&out, 1, x, y)
    assert_pixel (&out, 1, x, y, video_at (&in, 1, x, y), 0);
}
GST_END_TEST

/* Runs of 1, 2, 3 and 4 pixels. */
static int
pixel_steps (int component, int x, int y, int seed)
{
  return (10 + component + (x > 0) + (x > 2) + (x > 5)) * 257;
}

GST_START_TEST (equalizing_spreads_the_codes_by_their_counts)
{
  g_auto (GstVideoFrame) in = video_frame_new (four_band_formats[__i__], 10, 3, "", pixel_steps);
  g_auto (GstVideoFrame) out = video_filter ("bandmap bands=irg transfer=equalize", &in);

  for (int c = 0; c < 3; c++) {
    FOR_EACH_PIXEL (&out, c, x, y)
      assert_pixel (&out, c, x, y, 255.0 * (2 * (x > 0) + 3 * (x > 2) + 4 * (x > 5)) / 9, 0.5);
  }
}
GST_END_TEST

GST_START_TEST (the_difference_is_ndvi_at_the_depth_of_the_input)
{
  g_auto (GstVideoFrame) in =
      video_frame_new (__i__ ? "RGBA64_LE" : "RGBA", 67, 9, "", pixel_noise);
  g_auto (GstVideoFrame) out = video_filter ("bandmap difference=ir", &in);

  ck_assert_str_eq (out.info.finfo->name, __i__ ? "GRAY16_LE" : "GRAY8");
  FOR_EACH_PIXEL (&out, 0, x, y) {
    const double red = video_at (&in, 0, x, y), infrared = video_at (&in, 3, x, y);
    const double ndvi = red + infrared > 0 ? (infrared - red) / (infrared + red) : 0;

    assert_pixel (&out, 0, x, y, (ndvi + 1) / 2 * (__i__ ? 65535 : 255), 0.51);
  }
}
GST_END_TEST

static const char *const mistakes[][3] = {
  { "bands=rgx", "", "letters r, g, b and i" },
  { "difference=i", "", "two of the letters" },
  { "red-table-location=none", "", "\"none\"" },
  { "red-table-location=t", "0,0\n9,9\n5,5\n", "line 3" },
  { "red-table-location=t", "0\n300\n", "line 2 has 300" },
  { "red-table-location=t", "0,n/a\n9,9\n20,20\n", "line 1" },
  { "red-table-location=t", "level code\n0 0\n9 20\n", "level first" },
  { "red-table-location=t", "0,0\n\"1,000\",9\n", "line 2" },
  { "red-table-location=t", "0\n#DIV/0!\n9\n", "missing on line 2" },
  { "red-table-location=t", "name\nn/a\n5\n9\n", "missing on line 2" },
  { "red-table-location=t", "code,level\n0,\n128,\n255,\n", "missing on line 2" },
  { "red-table-location=t", "\"Input\";\"Output\"\n;0\n;255\n", "missing on line 2" },
  { "red-table-location=t", "code,level\n0,0\n9,9,5\n", "line 3 is not a code and a level" },
  { "red-table-location=t", "code\tnote\tlevel\tn\n0\t\t0\t1\n", "line 2 is not" },
  { "red-table-location=t", "", "two rows" },
};

GST_START_TEST (a_mistake_is_named)
{
  WORK_IN_TEMP_FOLDER ();
  ck_assert (g_file_set_contents ("t", mistakes[__i__][1], -1, NULL));

  g_autoptr (Run) run =
      run_pipeline ("videotestsrc num-buffers=1 ! bandmap %s", mistakes[__i__][0]);

  assert_says (run->error, mistakes[__i__][2]);
}
GST_END_TEST

static const struct {
  const char *format, *words;
  guint32 shown;
} lacks[] = { { "RGB", "taken as 0", 0xff00ffff }, { "RGBA", "taken as 255", 0xffffffff },
  { "RGBA64_LE", "taken as 65535", 0xffffffff } };

GST_START_TEST (a_missing_infrared_band_is_warned_of)
{
  g_autoptr (Run) run =
      run_pipeline ("videotestsrc num-buffers=1 pattern=white ! video/x-raw,format=RGB ! "
                    "videoconvert ! video/x-raw,format=%s ! bandmap bands=irg",
          lacks[__i__].format);

  assert_says (run->warning, lacks[__i__].words);
  ck_assert_uint_eq (UINT32_AT (run_data (run, 0)), lacks[__i__].shown);
}
GST_END_TEST

GST_START_TEST (infrared_that_is_mostly_full_is_a_band)
{
  g_autoptr (Run) run = run_pipeline ("videotestsrc num-buffers=1 pattern=ball foreground-color=0 "
                                      "! video/x-raw,format=RGBA ! bandmap bands=irg");

  assert_ran (run, 1);
  ck_assert_msg (!run->warning, "%s", run->warning);
}
GST_END_TEST

TEST_MAIN ("bandmap")
{
  ADD_FOR_EACH (tests, any_band_goes_to_any_colour, four_band_formats);
  ADD_FOR_EACH (tests, a_transfer_changes_its_own_band_alone, transfers);
  ADD_FOR_EACH (tests, equalizing_spreads_the_codes_by_their_counts, four_band_formats);
  tcase_add_loop_test (tests, the_difference_is_ndvi_at_the_depth_of_the_input, 0, 2);
  ADD_FOR_EACH (tests, a_mistake_is_named, mistakes);
  ADD_FOR_EACH (tests, a_missing_infrared_band_is_warned_of, lacks);
  tcase_add_test (tests, infrared_that_is_mostly_full_is_a_band);
}
