/* Tests bmpenc against precomputed bytes, and by round trips through bmpdec, which is tested
 * independently. */
#include "support/video.h"

static GstBuffer *
encode (const char *description, const GstVideoFrame *in)
{
  g_autoptr (GstHarness) harness = video_harness (description, &in->info);

  ck_assert_int_eq (gst_harness_push (harness, gst_buffer_ref (in->buffer)), GST_FLOW_OK);
  return gst_harness_try_pull (harness);
}

static int
counting (int component, int x, int y, int seed)
{
  return 0x1100 * (1 + x + 3 * y + 6 * (component % 2));
}

GST_START_TEST (a_vga_picture_in_16_greys_has_the_classic_layout)
{
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 640, 480, "", pixel_noise);
  g_autoptr (GstBuffer) file = encode ("bmpenc depth=4", &in);
  static const guint8 header[62] = { 'B', 'M', 0x76, 0x58, 2, 0, 0, 0, 0, 0, 118, 0, 0, 0, 40, 0, 0,
    0, 0x80, 2, 0, 0, 0xe0, 1, 0, 0, 1, 0, 4, 0, 0, 0, 0, 0, 0, 0x58, 2, 0, 0x13, 0xb, 0, 0, 0x13,
    0xb, 0, 0, 16, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 17, 17, 17, 0 };

  ck_assert_uint_eq (gst_buffer_get_size (file), 153718);
  ck_assert (gst_buffer_memcmp (file, 0, header, sizeof header) == 0);
  ck_assert_int_eq (
      buffer_data (file)[118], (video_at (&in, 0, 0, 479) & 0xf0) | video_at (&in, 0, 1, 479) >> 4);
}
GST_END_TEST

/* The pixels of a 3x2 picture, bottom row first. */
static const struct {
  const char *element, *format;
  gsize offset, size;
  const char *pixels;
} layouts[] = {
  { "bmpenc", "GRAY8", 1078, 8, "\x44\x55\x66\0\x11\x22\x33\0" },
  { "bmpenc depth=4", "I420", 118, 8, "\x45\x60\0\0\x12\x30\0\0" },
  { "bmpenc depth=4", "GRAY16_LE", 118, 8, "\x45\x60\0\0\x12\x30\0\0" },
  { "bmpenc rle=true", "GRAY8", 1078, 16, "\0\3\x44\x55\x66\0\0\0\0\3\x11\x22\x33\0\0\1" },
  { "bmpenc", "RGB", 54, 24,
      "\x44\xaa\x44\x55\xbb\x55\x66\xcc\x66\0\0\0\x11\x77\x11\x22\x88\x22\x33\x99\x33\0\0\0" },
  { "bmpenc", "ARGB", 122, 24,
      "\x44\xaa\x44\xaa\x55\xbb\x55\xbb\x66\xcc\x66\xcc\x11\x77\x11\x77\x22\x88\x22\x88\x33\x99\x33"
      "\x99" },
  { "bmpenc depth=32", "BGRx", 54, 24,
      "\x44\xaa\x44\xff\x55\xbb\x55\xff\x66\xcc\x66\xff\x11\x77\x11\xff\x22\x88\x22\xff\x33\x99\x33"
      "\xff" },
};

GST_START_TEST (pixels_are_laid_out_as_the_format_says)
{
  g_auto (GstVideoFrame) in = video_frame_new (layouts[__i__].format, 3, 2, "", counting);
  g_autoptr (GstBuffer) file = encode (layouts[__i__].element, &in);

  ck_assert_uint_eq (UINT32_AT (buffer_data (file) + 10), layouts[__i__].offset);
  ck_assert_uint_eq (gst_buffer_get_size (file), layouts[__i__].offset + layouts[__i__].size);
  ck_assert (gst_buffer_memcmp (
                 file, layouts[__i__].offset, layouts[__i__].pixels, layouts[__i__].size) == 0);
}
GST_END_TEST

/* Runs of every length, and noise. */
static int
patchy (int component, int x, int y, int seed)
{
  return pixel_noise (component, y < 2 ? 0 : x / (y - 1) * 32, y, seed);
}

static const char *const trips[][2] = {
  { "propquant bits=1", "depth=1" },
  { "propquant", "depth=4" },
  { "propquant", "depth=4 rle=true" },
  { "identity", "rle=true" },
  { "identity", "depth=24" },
  { "pseudocolor ! video/x-raw,format=RGB8P", "rle=true" },
  { "pseudocolor ! video/x-raw,format=RGB8P", "depth=32" },
  { "propquant ! pseudocolor ! video/x-raw,format=RGB8P", "depth=4" },
  { "propquant ! pseudocolor ! video/x-raw,format=RGB", "depth=4 rle=true" },
  { "pseudocolor ! video/x-raw,format=BGRx", "depth=8" },
};

GST_START_TEST (pictures_come_back_exactly)
{
  g_autofree char *direct = g_strdup_printf (
      "%s ! videoconvert ! capsfilter caps=video/x-raw,format=RGB", trips[__i__][0]);
  g_autofree char *stored =
      g_strdup_printf ("%s ! bmpenc %s ! bmpdec ! capsfilter caps=video/x-raw,format=RGB",
          trips[__i__][0], trips[__i__][1]);

  for (int width = 1; width < 700; width += 151) {
    g_auto (GstVideoFrame) in =
        video_frame_new ("GRAY8", width, 9, "pixel-aspect-ratio=59/54", patchy);
    g_auto (GstVideoFrame) expected = video_filter (direct, &in);
    g_auto (GstVideoFrame) out = video_filter (stored, &in);

    ck_assert (out.info.par_n == 59 && out.info.par_d == 54);
    for (int c = 0; c < 3; c++) {
      FOR_EACH_PIXEL (&out, c, x, y)
        assert_pixel (&out, c, x, y, video_at (&expected, c, x, y), 0);
    }
  }
}
GST_END_TEST

GST_START_TEST (a_palette_is_kept_entry_for_entry)
{
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 3, 2, "", counting);
  g_autoptr (GstBuffer) file =
      encode ("pseudocolor palette=viridis ! video/x-raw,format=RGB8P ! bmpenc", &in);

  ck_assert_uint_eq (UINT32_AT (buffer_data (file) + 54 + 4 * 255), 0xfde725);
  ck_assert (gst_buffer_memcmp (file, 1078, "\x44\x55\x66", 3) == 0);
}
GST_END_TEST

GST_START_TEST (a_grey_palette_stretches_contrast_and_leaves_the_pixels)
{
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 3, 2, "", counting);
  g_autoptr (GstBuffer) file = encode ("bmpenc depth=4 grey-palette=<0,0,255,255>", &in);

  for (int i = 0; i < 16; i++)
    ck_assert_uint_eq (
        UINT32_AT (buffer_data (file) + 54 + 4 * i), 0x010101 * 51 * CLAMP (i - 5, 0, 5));
  ck_assert_int_eq (buffer_data (file)[118], 0x45);
}
GST_END_TEST

GST_START_TEST (the_whole_chain_ends_in_one_snapshot)
{
  g_autoptr (Run) run =
      run_pipeline ("cvbstestsrc ! cvbsdec ! fielddeint ! edgefilter operator=prewitt ! propquant "
                    "! pseudocolor ! bmpenc snapshot=true");
  const guint8 *file = run_data (run, 0);

  assert_ran (run, 1);
  ck_assert_uint_eq (gst_buffer_get_size (run_buffer (run, 0)), 54 + 720 * 480 * 3);
  /* The pixels are narrow, so the file states more pixels per metre horizontally than
   * vertically. */
  ck_assert_uint_eq (10 * UINT32_AT (file + 38), 11 * UINT32_AT (file + 42));
}
GST_END_TEST

static const char *const mistakes[][2] = {
  { "video/x-raw,format=RGB ! bmpenc depth=4", "more than the 16 colours" },
  { "video/x-raw,format=GRAY8 ! bmpenc grey-palette=<0,300>", "levels from 0 to 255" },
  { "video/x-raw,format=GRAY8,width=40000,height=1 ! bmpenc", "over the limit" },
};

GST_START_TEST (mistakes_are_named)
{
  g_autoptr (Run) run = run_pipeline ("videotestsrc ! %s", mistakes[__i__][0]);

  assert_says (run->error, mistakes[__i__][1]);
}
GST_END_TEST

GST_START_TEST (rle_in_true_colour_gets_a_warning)
{
  g_autoptr (Run) run = run_pipeline ("videotestsrc num-buffers=1 ! bmpenc rle=true");

  assert_ran (run, 1);
  assert_says (run->warning, "not compressed");
}
GST_END_TEST

TEST_MAIN ("bmpenc")
{
  tcase_add_test (tests, a_vga_picture_in_16_greys_has_the_classic_layout);
  ADD_FOR_EACH (tests, pixels_are_laid_out_as_the_format_says, layouts);
  ADD_FOR_EACH (tests, pictures_come_back_exactly, trips);
  tcase_add_test (tests, a_palette_is_kept_entry_for_entry);
  tcase_add_test (tests, a_grey_palette_stretches_contrast_and_leaves_the_pixels);
  tcase_add_test (tests, the_whole_chain_ends_in_one_snapshot);
  ADD_FOR_EACH (tests, mistakes_are_named, mistakes);
  tcase_add_test (tests, rle_in_true_colour_gets_a_warning);
}
