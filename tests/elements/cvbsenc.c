/* Tests cvbsenc as a GStreamer element. The signal itself is tested in core/encoder.c. */
#include "support/pipeline.h"

#define GREY_CAPS "video/x-raw, format=GRAY8, width=720, height=480, colorimetry=bt601"
#define FIELD_TIME (FRAME_SECONDS * GST_SECOND / 2)

static const char *const inputs[] = {
  "format=Y42B,width=720,height=480",
  "format=I420,width=1920,height=1080", /* BT.709 */
  "format=BGRx,width=321,height=241",
  "format=v210,width=720,height=486",
  "format=ARGB64,width=64,height=48",
  "format=NV12,width=720,height=576,interlace-mode=interleaved,field-order=top-field-first",
  "format=RGB,width=1,height=1",
  "format=I420,width=3,height=1,interlace-mode=interleaved,field-order=top-field-first",
};

GST_START_TEST (any_raw_video_keeps_its_colour)
{
  g_autoptr (Run) run = run_pipeline (
      "videotestsrc num-buffers=2 pattern=solid-color "
      "foreground-color=0xffbf0000 ! video/x-raw,framerate=30000/1001,%s ! cvbsenc ! cvbsdec",
      inputs[__i__]);
  static const double red[] = { 65, 100, 212 };

  assert_ran (run, 2);
  for (int plane = 0; plane < 3; plane++)
    assert_near (
        picture_deviation (run_data (run, 1), plane, (Area){ 30, 0, 660, 480 }, red[plane]), 0, 2);
}
GST_END_TEST

GST_START_TEST (a_picture_comes_back_in_place)
{
  g_autoptr (Run) once = run_pipeline ("cvbstestsrc num-buffers=1 ! cvbsdec");
  g_autoptr (Run) twice =
      run_pipeline ("cvbstestsrc num-buffers=1 ! cvbsdec ! cvbsenc standard=ntsc-j ! "
                    "video/x-cvbs,format=F32LE,rate=23456789 ! cvbsdec standard=ntsc-j");

  assert_ran (twice, 1);
  assert_exact_bars (run_data (twice, 0));
  assert_near (picture_edge (run_data (twice, 0), 400, 247, 267),
      picture_edge (run_data (once, 0), 400, 247, 267), 0.1);
  for (int y = 0; y < 480; y++)
    assert_near (
        picture_at (run_data (twice, 0), 0, 50, y), picture_at (run_data (once, 0), 0, 50, y), 3);
}
GST_END_TEST

static void
push_fields (GstHarness *harness, int top, int bottom, GstClockTime pts)
{
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, 720L * 480, NULL);

  for (gsize row = 0; row < 480; row++)
    gst_buffer_memset (
        buffer, row * 720, (guint8) numbered_field_level (row % 2 ? bottom : top), 720);
  GST_BUFFER_PTS (buffer) = pts;
  ck_assert_int_eq (gst_harness_push (harness, buffer), GST_FLOW_OK);
}

/* Fields are identified by number: `in` lists the fields of four input frames, and `out` the fields
 * of the decoded frames. */
static const struct {
  const char *caps;
  int in[8];
  guint n_frames;
  int out[8];
} cadences[] = {
  { "framerate=60000/1001", { 0, 0, 1, 1, 2, 2, 3, 3 }, 2, { 0, 1, 2, 3 } },
  { "framerate=30000/1001", { 0, 1, 2, 3, 4, 5, 6, 7 }, 4, { 0, 1, 2, 3, 4, 5, 6, 7 } },
  { "framerate=30000/1001, interlace-mode=interleaved, field-order=top-field-first",
      { 0, 1, 2, 3, 4, 5, 6, 7 }, 4, { 0, 1, 2, 3, 4, 5, 6, 7 } },
  { "framerate=30000/1001, interlace-mode=interleaved, field-order=bottom-field-first",
      { 1, 0, 3, 2, 5, 4, 7, 6 }, 3, { 1, 2, 3, 4, 5, 6 } },
  { "framerate=0/1", { 0, 1, 2, 3, 4, 5, 6, 7 }, 4, { 0, 1, 2, 3, 4, 5, 6, 7 } },
};

GST_START_TEST (fields_keep_their_rows_and_their_order)
{
  g_autoptr (GstHarness) harness = gst_harness_new_parse ("cvbsenc ! cvbsdec");
  g_autofree char *caps = g_strconcat (GREY_CAPS ", ", cadences[__i__].caps, NULL);

  gst_harness_set_src_caps_str (harness, caps);
  for (int i = 0; i < 8; i += 2)
    push_fields (harness, cadences[__i__].in[i], cadences[__i__].in[i + 1], GST_CLOCK_TIME_NONE);

  g_autoptr (GPtrArray) frames = harness_finish (harness);

  ck_assert_int_eq (frames->len, cadences[__i__].n_frames);
  for (int field = 0; field < 2 * (int) frames->len; field++)
    assert_near (picture_field_level (buffer_data (frames->pdata[field / 2]), field % 2),
        numbered_field_level (cadences[__i__].out[field]), 1);
}
GST_END_TEST

GST_START_TEST (timestamps_follow_the_sample_count)
{
  g_autoptr (Run) run = run_pipeline ("videotestsrc num-buffers=25 ! video/x-raw,framerate=25/1 ! "
                                      "cvbsenc ! video/x-cvbs,format=U8,rate=8000000");
  guint64 samples = 0;

  assert_ran (run, 60);
  for (guint i = 0; i < 60; i++) {
    ck_assert_uint_eq (GST_BUFFER_OFFSET (run_buffer (run, i)), samples);
    ck_assert_uint_eq (GST_BUFFER_PTS (run_buffer (run, i)), samples * 125);
    samples += gst_buffer_get_size (run_buffer (run, i));
  }
  ck_assert_uint_eq (samples, 8008000);
}
GST_END_TEST

GST_START_TEST (the_signal_runs_on_through_new_caps_and_restarts_after_a_jump)
{
  g_autoptr (GstHarness) harness = gst_harness_new ("cvbsenc");

  gst_harness_set_src_caps_str (harness, GREY_CAPS ", framerate=60000/1001");
  push_fields (harness, 0, 0, 0);
  gst_harness_set_src_caps_str (harness, GREY_CAPS ", framerate=30000/1001");
  push_fields (harness, 0, 0, (GstClockTime) FIELD_TIME);
  harness_flush (harness);
  push_fields (harness, 0, 0, 3 * GST_SECOND);

  g_autoptr (GPtrArray) fields = harness_finish (harness);

  ck_assert_int_eq (fields->len, 5);
  ck_assert_uint_eq (GST_BUFFER_OFFSET (fields->pdata[2]), FRAME_4FSC);
  ck_assert_uint_eq (GST_BUFFER_PTS (fields->pdata[3]), 3 * GST_SECOND);
}
GST_END_TEST

GST_START_TEST (a_seek_gives_the_fields_of_its_segment)
{
  g_autoptr (Run) run = run_prepare ("videotestsrc ! video/x-raw,framerate=1/1 ! cvbsenc");

  ck_assert (run_seek (run, 1, __i__ * 500 * GST_MSECOND, 700 * GST_MSECOND));
  run_play (run);
  assert_ran (run, __i__ ? 13 : 42);
  assert_near (GST_BUFFER_PTS (run_buffer (run, 0)), __i__ * 29 * FIELD_TIME, 100 * GST_USECOND);
}
GST_END_TEST

GST_START_TEST (alternate_fields_go_to_their_own_lines)
{
  g_autoptr (GstHarness) harness = gst_harness_new_parse ("cvbsenc ! cvbsdec");

  gst_harness_set_src_caps_str (harness,
      "video/x-raw(format:Interlaced), format=GRAY8, width=360, height=480, colorimetry=bt601, "
      "framerate=30000/1001, interlace-mode=alternate");
  for (int field = 1; field < 6; field++) {
    GstBuffer *buffer = gst_buffer_new_allocate (NULL, 360L * 240, NULL);

    gst_buffer_memset (buffer, 0, (guint8) numbered_field_level (field), 360L * 240);
    gst_buffer_memset (buffer, 360L * 239, 235, 360);
    GST_BUFFER_FLAG_SET (
        buffer, field % 2 ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD : GST_VIDEO_BUFFER_FLAG_TOP_FIELD);
    ck_assert_int_eq (gst_harness_push (harness, buffer), GST_FLOW_OK);
  }

  g_autoptr (GPtrArray) frames = harness_finish (harness);

  ck_assert_int_eq (frames->len, 2);
  for (int field = 2; field < 6; field++) {
    const guint8 *picture = buffer_data (frames->pdata[field / 2 - 1]);

    assert_near (picture_at (picture, 0, 300, 476 + field % 2), numbered_field_level (field), 1);
    assert_near (picture_at (picture, 0, 300, 478 + field % 2), 235, 1);
  }
}
GST_END_TEST

GST_START_TEST (a_short_buffer_is_an_error)
{
  g_autoptr (Run) run = run_pipeline (
      "fakesrc num-buffers=1 sizetype=fixed sizemax=100 ! " GREY_CAPS ",framerate=30/1 ! cvbsenc");

  assert_says (run->error, "smaller than its caps");
}
GST_END_TEST

TEST_MAIN ("cvbsenc")
{
  ADD_FOR_EACH (tests, any_raw_video_keeps_its_colour, inputs);
  tcase_add_test (tests, a_picture_comes_back_in_place);
  ADD_FOR_EACH (tests, fields_keep_their_rows_and_their_order, cadences);
  tcase_add_test (tests, timestamps_follow_the_sample_count);
  tcase_add_test (tests, the_signal_runs_on_through_new_caps_and_restarts_after_a_jump);
  tcase_add_loop_test (tests, a_seek_gives_the_fields_of_its_segment, 0, 2);
  tcase_add_test (tests, alternate_fields_go_to_their_own_lines);
  tcase_add_test (tests, a_short_buffer_is_an_error);
}
