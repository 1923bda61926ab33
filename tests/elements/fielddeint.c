/* Tests fielddeint on a scene that is known at every field time. */
#include "support/texture.h"
#include "support/video.h"

#define WIDTH 160
#define HEIGHT 24
#define FRAMES 4
#define FRAME_TIME (GST_SECOND / 30)

#define TFF "interlace-mode=interleaved, field-order=top-field-first"
#define BFF "interlace-mode=interleaved, field-order=bottom-field-first"

/* The left part is static noise. On the right, a bright bar moves six pixels per field. */
static int
scene (int component, int x, int y, int time)
{
  if (x < 16)
    return pixel_noise (component, x, y, 0);
  return x >= 20 + 6 * time && x < 30 + 6 * time ? 60000 : 8000;
}

static int
top_first (int component, int x, int y, int frame)
{
  return scene (component, x, y, 2 * frame + y % 2);
}

static int
bottom_first (int component, int x, int y, int frame)
{
  return scene (component, x, y, 2 * frame + 1 - y % 2);
}

/* The next three functions work only for formats whose planes all have the full height. */
static int
stacked_top_first (int component, int x, int y, int frame)
{
  return top_first (component, x, 2 * y % HEIGHT + 2 * y / HEIGHT, frame);
}

static int
stacked_bottom_first (int component, int x, int y, int frame)
{
  return bottom_first (component, x, 2 * y % HEIGHT + 1 - 2 * y / HEIGHT, frame);
}

static int
one_field (int component, int x, int y, int time)
{
  return scene (component, x, 2 * y + time % 2, time);
}

static void
push (GstHarness *harness, const GstVideoInfo *info, PixelFunc func, int number, guint flags)
{
  const GstClockTime duration = func == one_field ? FRAME_TIME / 2 : FRAME_TIME;
  GstBuffer *buffer = video_new (info, func, number, 0);

  GST_BUFFER_PTS (buffer) = number * duration;
  GST_BUFFER_DURATION (buffer) = duration;
  GST_BUFFER_FLAG_SET (buffer, flags);
  if (func == one_field)
    GST_BUFFER_FLAG_SET (
        buffer, number % 2 ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD : GST_VIDEO_BUFFER_FLAG_TOP_FIELD);
  ck_assert_int_eq (gst_harness_push (harness, buffer), GST_FLOW_OK);
}

static GstHarness *
play (const char *element, const char *format, const char *extra, PixelFunc func, guint flags)
{
  const GstVideoInfo info = video_info (format, WIDTH, HEIGHT, extra);
  GstHarness *harness = video_harness (element, &info);

  for (int i = 0; i < (func == one_field ? 2 * FRAMES : FRAMES); i++)
    push (harness, &info, func, i, flags);
  gst_harness_push_event (harness, gst_event_new_eos ());
  return harness;
}

/* The tolerance for the moving part of the scene, in 16-bit codes. */
static int slack = 200;

/* Static detail must be exact, and the bar must be in its place with no combing. */
static void
assert_scene (GstHarness *harness, int time, int fields_long)
{
  g_auto (GstVideoFrame) frame = video_pull (harness);
  const int shift = 16 - (int) GST_VIDEO_FRAME_COMP_DEPTH (&frame, 0);

  ck_assert (!GST_VIDEO_INFO_IS_INTERLACED (&frame.info));
  ck_assert (!GST_BUFFER_FLAG_IS_SET (frame.buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED));
  ck_assert_int_eq (frame.info.fps_n, 60 / fields_long);
  assert_near (GST_BUFFER_PTS (frame.buffer), time * (FRAME_TIME / 2.0), 10);
  assert_near (GST_BUFFER_DURATION (frame.buffer), fields_long * (FRAME_TIME / 2.0), 10);
  for (int c = 0; c < (int) GST_VIDEO_FRAME_N_COMPONENTS (&frame); c++) {
    FOR_EACH_PIXEL (&frame, c, x, y)
      assert_pixel (&frame, c, x, y, scene (c, x, y, time) >> shift, x < 16 ? 0 : slack >> shift);
  }
}

static const struct {
  const char *properties, *format, *caps;
  PixelFunc func;
  guint flags;
} streams[] = {
  { "", "Y42B", TFF, top_first, 0 },
  { "", "I420", BFF, bottom_first, 0 },
  { "", "NV12", TFF, top_first, 0 },
  { "", "UYVY", "interlace-mode=interleaved", top_first, GST_VIDEO_BUFFER_FLAG_TFF },
  { "", "I422_10LE", "interlace-mode=interleaved", bottom_first, 0 },
  { "", "GRAY16_LE", "interlace-mode=mixed", top_first,
      GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF },
  { "", "Y444", "interlace-mode=alternate", one_field, 0 },
  { "mode=interlaced", "RGB", "", top_first, 0 },
  { "layout=stacked", "GRAY8", "", stacked_top_first, 0 },
  { "layout=stacked field-order=bff", "YUY2", "", stacked_bottom_first, 0 },
  { "method=motion", "Y42B", TFF, top_first, 0 },
  { "method=motion", "UYVY", BFF, bottom_first, 0 },
  { "method=motion", "GRAY16_LE", "interlace-mode=alternate", one_field, 0 },
  { "method=motion mode=interlaced", "RGB", "", top_first, 0 },
  { "field-order=tff", "Y42B", BFF, top_first, 0 },
  { "field-order=bff", "Y42B", TFF, bottom_first, 0 },
  { "field-order=detect", "Y42B", TFF, bottom_first, 0 },
  { "field-order=detect", "I422_10LE", BFF, top_first, 0 },
  { "field-order=detect", "Y42B", TFF, top_first, 0 },
};

GST_START_TEST (every_field_becomes_the_scene_at_its_time)
{
  /* The tolerance is wider because one motion vector covers both the static noise and the bar
   * beside it. */
  if (strstr (streams[__i__].properties, "motion"))
    slack = 2500;
  for (int step = 1; step <= 2; step++) {
    g_autofree char *element = g_strdup_printf (
        "fielddeint %s %s", step == 2 ? "rate=frame" : "", streams[__i__].properties);
    g_autoptr (GstHarness) harness = play (element, streams[__i__].format, streams[__i__].caps,
        streams[__i__].func, streams[__i__].flags);

    ck_assert_int_eq (gst_harness_buffers_in_queue (harness), 2 * FRAMES / step);
    for (int time = 0; time < 2 * FRAMES; time += step)
      assert_scene (harness, time, step);
  }
}
GST_END_TEST

static const struct {
  const char *format;
  double right, down; /* pixels per field */
  gboolean cuts; /* a scene cut at every other field */
  double gain; /* minimum improvement from method=motion, in dB */
} pans[] = {
  { "GRAY8", 3, 0, FALSE, 10 },
  { "BGRx", -1.4, 0, FALSE, 10 },
  { "I422_10LE", 9.5, 2, FALSE, 10 },
  { "YUY2", 0.6, 0.3, FALSE, 2 },
  /* At one row per field, every field samples the same rows of the scene, so motion compensation
   * gains nothing. */
  { "GRAY8", 1, 1, FALSE, -0.5 },
  { "GRAY8", 3, 0, TRUE, -0.5 },
};

static int pan;

static int
panned (int x, int y, int time)
{
  return (int) (32000 +
      18000 *
          texture_at (pans[pan].cuts * time / 2, 0.42, x - pans[pan].right * time,
              y - pans[pan].down * time));
}

static int
panned_fields (int component, int x, int y, int frame)
{
  return panned (x, y, 2 * frame + y % 2);
}

static double
pan_error_db (const char *element)
{
  const GstVideoInfo info = video_info (pans[pan].format, 256, 128, TFF);
  g_autoptr (GstHarness) harness = video_harness (element, &info);
  double sum = 0;

  for (int i = 0; i < FRAMES; i++)
    push (harness, &info, panned_fields, i, 0);
  for (int time = 0; time < 4; time++) {
    g_auto (GstVideoFrame) frame = video_pull (harness);
    const int shift = 16 - (int) GST_VIDEO_FRAME_COMP_DEPTH (&frame, 0);

    for (int i = 0; i < 192 * 96 && time >= 2; i++) {
      const int x = 32 + i % 192, y = 16 + i / 192;

      sum += pow (video_at (&frame, 0, x, y) - (panned (x, y, time) >> shift), 2);
    }
  }
  return 10 * log10 (sum);
}

GST_START_TEST (motion_gains_on_a_pan_and_loses_nothing_at_a_cut)
{
  pan = __i__;
  assert_below (
      pans[pan].gain, pan_error_db ("fielddeint") - pan_error_db ("fielddeint method=motion"));
}
GST_END_TEST

static const char *const simple[] = { "fielddeint method=weave", "fielddeint method=bob",
  "fielddeint method=linear" };

GST_START_TEST (simple_methods_do_what_they_say_at_once)
{
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 20, 8, TFF, pixel_noise);
  g_autoptr (GstHarness) harness = video_harness (simple[__i__], &in.info);

  gst_harness_push (harness, gst_buffer_ref (in.buffer));
  ck_assert_uint_eq (gst_harness_query_latency (harness), 0);
  for (int parity = 0; parity < 2; parity++) {
    g_auto (GstVideoFrame) out = video_pull (harness);

    FOR_EACH_PIXEL (&out, 0, x, y) {
      const int around =
          video_at (&in, 0, x, y > 0 ? y - 1 : 1) + video_at (&in, 0, x, y < 7 ? y + 1 : 6);
      const int made[] = { video_at (&in, 0, x, y), video_at (&in, 0, x, y ^ 1), (around + 1) / 2 };

      assert_pixel (&out, 0, x, y, made[y % 2 == parity ? 0 : __i__], 0);
    }
  }
}
GST_END_TEST

GST_START_TEST (progressive_video_passes_untouched)
{
  g_auto (GstVideoFrame) in = video_frame_new ("I420", 20, 8, "", pixel_noise);
  g_auto (GstVideoFrame) out = video_filter ("fielddeint", &in);

  ck_assert (gst_buffer_peek_memory (out.buffer, 0) == gst_buffer_peek_memory (in.buffer, 0));
  ck_assert_int_eq (out.info.fps_n, 30);
}
GST_END_TEST

GST_START_TEST (progressive_frames_of_a_mixed_stream_are_shown_twice)
{
  g_autoptr (GstHarness) harness =
      play ("fielddeint", "GRAY8", "interlace-mode=mixed", pixel_noise, 0);

  for (int time = 0; time < 2 * FRAMES; time++) {
    g_auto (GstVideoFrame) out = video_pull (harness);

    FOR_EACH_PIXEL (&out, 0, x, y)
      assert_pixel (&out, 0, x, y, pixel_noise (0, x, y, time / 2) >> 8, 0);
  }
}
GST_END_TEST

GST_START_TEST (one_frame_gives_two_and_the_wait_is_reported)
{
  const GstVideoInfo info = video_info ("GRAY8", WIDTH, HEIGHT, TFF);
  g_autoptr (GstHarness) harness = video_harness ("fielddeint", &info);

  push (harness, &info, top_first, 0, 0);
  ck_assert_int_eq (gst_harness_buffers_in_queue (harness), 0);
  assert_near (gst_harness_query_latency (harness), FRAME_TIME, 2);
  gst_harness_push_event (harness, gst_event_new_eos ());
  for (int time = 0; time < 2; time++) {
    g_auto (GstVideoFrame) out = video_pull (harness);

    for (int y = 0; y < HEIGHT; y++)
      assert_pixel (&out, 0, 22, y, scene (0, 22, y, time) >> 8, 0);
  }
}
GST_END_TEST

GST_START_TEST (a_change_of_rate_while_playing_loses_no_frame)
{
  const GstVideoInfo info = video_info ("Y42B", WIDTH, HEIGHT, TFF);
  g_autoptr (GstHarness) harness = gst_harness_new ("fielddeint");

  gst_harness_set_src_caps (harness, gst_video_info_to_caps (&info));
  for (int i = 0; i < 6; i++) {
    if (i == 3)
      gst_util_set_object_arg (G_OBJECT (harness->element), "rate", "frame");
    push (harness, &info, top_first, i, 0);
  }
  gst_harness_push_event (harness, gst_event_new_eos ());
  for (int time = 0; time < 6; time++)
    gst_buffer_unref (gst_harness_try_pull (harness));
  for (int time = 6; time < 12; time += 2)
    assert_scene (harness, time, 2);
  ck_assert_int_eq (gst_harness_buffers_in_queue (harness), 0);
}
GST_END_TEST

GST_START_TEST (played_backwards_the_later_field_comes_first)
{
  const GstVideoInfo info = video_info ("Y42B", WIDTH, HEIGHT, TFF);
  g_autoptr (GstHarness) harness = video_harness ("fielddeint", &info);
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.rate = -1;
  segment.stop = GST_SECOND;
  gst_harness_push_event (harness, gst_event_new_segment (&segment));
  for (int i = FRAMES - 1; i >= 0; i--)
    push (harness, &info, top_first, i, 0);
  gst_harness_push_event (harness, gst_event_new_eos ());
  for (int time = 2 * FRAMES - 1; time >= 0; time--)
    assert_scene (harness, time, 1);
}
GST_END_TEST

GST_START_TEST (a_last_lone_field_is_woven_with_the_one_before)
{
  const GstVideoInfo info = video_info ("GRAY8", WIDTH, HEIGHT, "interlace-mode=alternate");
  g_autoptr (GstHarness) harness = video_harness ("fielddeint method=weave", &info);

  for (int time = 0; time < 5; time++)
    push (harness, &info, one_field, time, 0);
  gst_harness_push_event (harness, gst_event_new_eos ());
  for (int time = 0; time < 4; time++)
    gst_buffer_unref (gst_harness_try_pull (harness));

  g_auto (GstVideoFrame) out = video_pull (harness);

  FOR_EACH_PIXEL (&out, 0, x, y)
    assert_pixel (&out, 0, x, y, scene (0, x, y, 4 - y % 2) >> 8, 0);
}
GST_END_TEST

GST_START_TEST (captions_go_with_the_first_field_only)
{
  const GstVideoInfo info = video_info ("GRAY8", WIDTH, HEIGHT, TFF);
  g_autoptr (GstHarness) harness = video_harness ("fielddeint method=bob", &info);
  GstBuffer *buffer = video_new (&info, top_first, 0, 8);

  gst_buffer_add_video_caption_meta (
      buffer, GST_VIDEO_CAPTION_TYPE_CEA608_RAW, (const guint8 *) "hi", 2);
  gst_harness_push (harness, buffer);
  for (int field = 0; field < 2; field++) {
    g_auto (GstVideoFrame) out = video_pull (harness);

    ck_assert_int_eq (gst_buffer_get_video_caption_meta (out.buffer) != NULL, field == 0);
    ck_assert_int_eq (GST_VIDEO_FRAME_PLANE_STRIDE (&out, 0), WIDTH);
  }
}
GST_END_TEST

GST_START_TEST (downstream_rates_are_halved_for_upstream)
{
  g_autoptr (Run) run =
      run_pipeline ("videotestsrc num-buffers=2 ! video/x-raw,interlace-mode=interleaved ! "
                    "fielddeint ! video/x-raw,framerate={50/1,120/1}");

  assert_ran (run, 4);
  ck_assert_uint_eq (GST_BUFFER_PTS (run_buffer (run, 3)), 60 * GST_MSECOND);
}
GST_END_TEST

TEST_MAIN ("fielddeint")
{
  ADD_FOR_EACH (tests, every_field_becomes_the_scene_at_its_time, streams);
  ADD_FOR_EACH (tests, simple_methods_do_what_they_say_at_once, simple);
  ADD_FOR_EACH (tests, motion_gains_on_a_pan_and_loses_nothing_at_a_cut, pans);
  tcase_add_test (tests, progressive_video_passes_untouched);
  tcase_add_test (tests, progressive_frames_of_a_mixed_stream_are_shown_twice);
  tcase_add_test (tests, one_frame_gives_two_and_the_wait_is_reported);
  tcase_add_test (tests, a_change_of_rate_while_playing_loses_no_frame);
  tcase_add_test (tests, played_backwards_the_later_field_comes_first);
  tcase_add_test (tests, a_last_lone_field_is_woven_with_the_one_before);
  tcase_add_test (tests, captions_go_with_the_first_field_only);
  tcase_add_test (tests, downstream_rates_are_halved_for_upstream);
}
