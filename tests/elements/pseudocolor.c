/* Tests pseudocolor. Palette files are tested in core/palettefile.c. */
#include "support/video.h"

static int
ramp (int component, int x, int y, int seed)
{
  return 257 * (component == 0 ? x : 40 * component);
}

static guint32
colour_at (const GstVideoFrame *frame, int x, int y)
{
  if (GST_VIDEO_FRAME_FORMAT (frame) == GST_VIDEO_FORMAT_RGB8P)
    return ((const guint32 *) GST_VIDEO_FRAME_PLANE_DATA (frame, 1))[video_at (frame, 0, x, y)] &
        0xffffff;
  return video_at (frame, 0, x, y) << 16 | video_at (frame, 1, x, y) << 8 |
      video_at (frame, 2, x, y);
}

static const struct {
  const char *properties, *format;
  int x;
  guint32 colour;
} points[] = {
  { "", "GRAY8", 0, 0x30123b },
  { "", "GRAY8", 255, 0x7a0403 },
  { "palette=viridis", "I420", 0, 0x440154 },
  { "palette=viridis", "UYVY", 255, 0xfde725 },
  { "palette=viridis invert=true", "GRAY16_LE", 0, 0xfde725 },
  { "palette=inferno", "I422_10LE", 255, 0xfcffa4 },
  { "palette=jet", "GRAY8", 0, 0x000080 },
  { "palette=thermal", "GRAY8", 255, 0xffffff },
  { "palette=grey", "GRAY8", 77, 0x4d4d4d },
  { "palette=grey min=100 max=151", "GRAY8", 110, 0x323232 },
  { "palette=grey min=100 max=151", "GRAY8", 200, 0xffffff },
  { "palette=grey min=151 max=100", "GRAY8", 141, 0x323232 },
  { "palette=grey", "RGB", 200, 0x5c5c5c },
  { "palette=grey channel=red", "xBGR", 200, 0xc8c8c8 },
  { "palette=grey channel=blue", "BGRx", 200, 0x505050 },
  { "palette=grey channel=alpha", "RGBA", 200, 0x787878 },
  { "palette=grey channel=cb", "NV12", 255, 0x282828 },
  { "palette=grey channel=cr", "YUY2", 1, 0x505050 },
};

GST_START_TEST (values_get_their_colours_in_every_output_format)
{
  static const char *const outputs[] = { "RGB", "BGRx", "RGB8P" };
  g_auto (GstVideoFrame) in = video_frame_new (points[__i__].format, 256, 3, "", ramp);

  for (int i = 0; i < 3; i++) {
    g_autofree char *element =
        g_strdup_printf ("pseudocolor %s ! capsfilter caps=video/x-raw,format=%s",
            points[__i__].properties, outputs[i]);
    g_auto (GstVideoFrame) out = video_filter (element, &in);

    ck_assert_uint_eq (colour_at (&out, points[__i__].x, 2), points[__i__].colour);
  }
}
GST_END_TEST

GST_START_TEST (steps16_has_a_flat_band_for_each_code)
{
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 256, 1, "", ramp);
  g_auto (GstVideoFrame) out = video_filter ("pseudocolor palette=steps16", &in);

  for (int x = 1; x < 256; x++)
    ck_assert_int_eq (colour_at (&out, x, 0) != colour_at (&out, x - 1, 0), x % 16 == 0);
}
GST_END_TEST

static int
faint_ramp (int component, int x, int y, int seed)
{
  return 30000 + x;
}

GST_START_TEST (sixteen_bits_are_not_cut_to_eight)
{
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY16_LE", 52, 2, "", faint_ramp);
  g_auto (GstVideoFrame) out = video_filter (__i__ ? "pseudocolor palette=grey auto-range=true"
                                                   : "pseudocolor palette=grey min=30000 max=30051",
      &in);

  FOR_EACH_PIXEL (&out, 0, x, y)
    assert_pixel (&out, 0, x, y, 5 * x, 0);
}
GST_END_TEST

GST_START_TEST (a_palette_file_is_blended_between_its_rows)
{
  g_autoptr (GBytes) table = g_bytes_new_static ("0 0 0\n255 0 0\n255 0 255\n255 255 255\n", 36);
  g_autoptr (TempFile) file = temp_file_new (table);
  g_autofree char *element = g_strconcat ("pseudocolor palette-location=", file, NULL);
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 256, 1, "", ramp);
  g_auto (GstVideoFrame) out = video_filter (element, &in);

  ck_assert_uint_eq (colour_at (&out, 85, 0), 0xff0000);
  ck_assert_uint_eq (colour_at (&out, 95, 0), 0xff001e);
}
GST_END_TEST

static int
flat (int component, int x, int y, int seed)
{
  return 0x8000;
}

GST_START_TEST (the_legend_shows_the_palette_and_labels_at_the_right)
{
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 640, 480, "", flat);
  g_auto (GstVideoFrame) out = video_filter ("pseudocolor legend=true", &in);
  g_auto (GstVideoFrame) longer = video_filter ("pseudocolor legend=true min=10000 max=60000", &in);
  int first_y = 0, last_y = 0, ink = 0, more_ink = 0;

  FOR_EACH_PIXEL (&out, 0, x, y) {
    const guint32 colour = colour_at (&out, x, y);

    g_assert_true (x > 520 || colour == colour_at (&out, 0, 0));
    first_y = colour == 0x30123b ? y : first_y;
    last_y = colour == 0x7a0403 ? y : last_y;
    ink += colour == 0xffffff;
    more_ink += colour_at (&longer, x, y) == 0xffffff;
  }
  ck_assert (last_y > 0 && first_y > last_y + 200);
  ck_assert (ink > 100 && more_ink > 1.5 * ink);
}
GST_END_TEST

GST_START_TEST (a_converter_is_asked_for_the_channel)
{
  g_autoptr (Run) run =
      run_pipeline ("videotestsrc num-buffers=1 pattern=red ! video/x-raw,format=I420 ! "
                    "videoconvert ! pseudocolor palette=grey channel=red");

  assert_near (run_data (run, 0)[0], 255, 3);
}
GST_END_TEST

static const char *const mistakes[][2] = {
  { "palette-location=/no/such.gpl", "\"/no/such.gpl\": No such file" },
  { "palette-location=/dev/zero", "too large" },
};

GST_START_TEST (mistakes_are_named)
{
  g_autoptr (Run) run =
      run_pipeline ("videotestsrc ! video/x-raw,format=GRAY8 ! pseudocolor %s", mistakes[__i__][0]);

  assert_says (run->error, mistakes[__i__][1]);
}
GST_END_TEST

TEST_MAIN ("pseudocolor")
{
  ADD_FOR_EACH (tests, values_get_their_colours_in_every_output_format, points);
  tcase_add_test (tests, steps16_has_a_flat_band_for_each_code);
  tcase_add_loop_test (tests, sixteen_bits_are_not_cut_to_eight, 0, 2);
  tcase_add_test (tests, a_palette_file_is_blended_between_its_rows);
  tcase_add_test (tests, the_legend_shows_the_palette_and_labels_at_the_right);
  tcase_add_test (tests, a_converter_is_asked_for_the_channel);
  ADD_FOR_EACH (tests, mistakes_are_named, mistakes);
}
