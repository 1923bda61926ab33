/* Tests cvbsparse as a GStreamer element. Detection itself is tested in core/probe.c. */
#include "support/pipeline.h"

#define RATE 20000000
#define SAMPLE_TIME (GST_SECOND / RATE)

static GBytes *
capture (SlSampleFormat format, int frames)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE, frames);

  return signal_store (&signal, format);
}

static void
assert_found (const Run *run, const char *format, int rate)
{
  g_autoptr (GstCaps) caps = gst_caps_new_simple (
      "video/x-cvbs", "format", G_TYPE_STRING, format, "rate", G_TYPE_INT, rate, NULL);
  int posted_rate = 0;

  ck_assert_msg (!run->error, "%s", run->error);
  ck_assert (gst_caps_is_equal (run->caps, caps));
  ck_assert (gst_structure_has_name (run->message, "cvbsparse"));
  ck_assert_str_eq (gst_structure_get_string (run->message, "format"), format);
  ck_assert (gst_structure_get_int (run->message, "rate", &posted_rate) && posted_rate == rate);
}

/* A queue forces push mode, as a pipe or a device does. */
static const char *const sources[] = { "", "blocksize=1001 ! queue", "blocksize=9999999 ! queue" };

GST_START_TEST (every_byte_passes_with_its_true_time)
{
  const SlSampleFormat format = __i__ % SL_SAMPLE_N_FORMATS;
  g_autoptr (GBytes) bytes = capture (format, 4);
  g_autoptr (TempFile) file = temp_file_new (bytes);
  g_autoptr (Run) run =
      run_pipeline ("filesrc location=%s %s ! cvbsparse", file, sources[__i__ % 3]);
  g_autofree char *in = g_compute_checksum_for_bytes (G_CHECKSUM_MD5, bytes);
  g_autofree char *out = checksum_of (run->buffers);
  guint64 samples = 0;
  double measured = 0;

  assert_found (run, sl_sample_format_name (format), RATE);
  ck_assert (gst_structure_get_double (run->message, "measured-rate", &measured));
  assert_near (measured, RATE, 20);
  ck_assert_str_eq (out, in);
  for (guint i = 0; i < run->buffers->len; i++) {
    ck_assert_uint_eq (GST_BUFFER_PTS (run_buffer (run, i)), samples * SAMPLE_TIME);
    samples += gst_buffer_get_size (run_buffer (run, i)) / sl_sample_size (format);
  }
}
GST_END_TEST

static const struct {
  const char *properties, *format;
  int rate;
} overrides[] = {
  { "rate=20012345", "U8", 20012345 },
  { "format=u16le", "U16LE", RATE / 2 },
  { "format=F32LE rate=50000000", "F32LE", 50000000 },
};

GST_START_TEST (properties_override)
{
  g_autoptr (GBytes) bytes = capture (SL_SAMPLE_U8, 2);
  g_autoptr (TempFile) file = temp_file_new (bytes);
  g_autoptr (Run) run =
      run_pipeline ("filesrc location=%s ! cvbsparse %s", file, overrides[__i__].properties);

  assert_found (run, overrides[__i__].format, overrides[__i__].rate);
}
GST_END_TEST

GST_START_TEST (a_property_set_while_playing_changes_the_caps)
{
  g_autoptr (GBytes) bytes = capture (SL_SAMPLE_U8, 2);
  g_autoptr (GstHarness) harness = gst_harness_new ("cvbsparse");
  GstSegment segment;

  gst_segment_init (&segment, __i__ ? GST_FORMAT_TIME : GST_FORMAT_BYTES);
  gst_harness_set_src_caps_str (harness, "application/octet-stream");
  gst_harness_push_event (harness, gst_event_new_segment (&segment));
  harness_push_bytes (harness, bytes, 65536, __i__ ? GST_SECOND : GST_CLOCK_TIME_NONE);
  g_object_set (harness->element, "rate", 21000000, NULL);
  harness_push_bytes (harness, bytes, 65536, GST_CLOCK_TIME_NONE);

  g_autoptr (GPtrArray) all = harness_finish (harness);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (harness->sinkpad);
  g_autofree char *text = gst_caps_to_string (caps);

  assert_says (text, "21000000");
  ck_assert_uint_eq (GST_BUFFER_PTS (all->pdata[0]), __i__ ? GST_SECOND : 0);
  for (guint i = 1; i < all->len; i++)
    ck_assert_uint_eq (GST_BUFFER_PTS (all->pdata[i]),
        GST_BUFFER_PTS (all->pdata[i - 1]) + GST_BUFFER_DURATION (all->pdata[i - 1]));
}
GST_END_TEST

GST_START_TEST (the_search_goes_on_after_a_discontinuity)
{
  g_autoptr (GBytes) bytes = capture (SL_SAMPLE_S16, 2);
  g_autoptr (GBytes) scrap = g_bytes_new_from_bytes (bytes, 0, 4097);
  g_autoptr (GstHarness) harness = gst_harness_new_parse ("cvbsparse ! cvbsdec");

  gst_harness_set_src_caps_str (harness, "application/octet-stream");
  harness_push_bytes (harness, scrap, 4096, 0);
  harness_push_bytes (harness, bytes, 65536, GST_SECOND);

  g_autoptr (GPtrArray) frames = harness_finish (harness);

  ck_assert_int_eq (frames->len, 2);
  assert_near (GST_BUFFER_PTS (frames->pdata[0]), GST_SECOND, 100);
}
GST_END_TEST

GST_START_TEST (a_file_cut_inside_a_sample_still_decodes)
{
  g_autoptr (GBytes) bytes = capture (SL_SAMPLE_S16, 2);
  g_autoptr (GBytes) cut = g_bytes_new_from_bytes (bytes, 1, g_bytes_get_size (bytes) - 2);
  g_autoptr (TempFile) file = temp_file_new (cut);
  g_autoptr (Run) run =
      run_pipeline ("filesrc location=%s %s ! cvbsparse ! cvbsdec", file, sources[__i__]);

  assert_ran (run, 2);
  assert_exact_bars (run_data (run, 1));
}
GST_END_TEST

GST_START_TEST (a_file_has_a_duration_and_can_be_sought)
{
  g_auto (Signal) signal = signal_of_numbered_fields (RATE, 7);
  g_autoptr (GBytes) bytes = signal_store (&signal, SL_SAMPLE_S16);
  g_autoptr (TempFile) file = temp_file_new (bytes);
  g_autoptr (Run) run =
      run_prepare ("filesrc location=%s %s ! cvbsparse ! cvbsdec", file, sources[__i__]);
  gint64 duration;

  ck_assert (gst_element_query_duration (run->pipeline, GST_FORMAT_TIME, &duration));
  ck_assert_int_eq (duration, signal.count * SAMPLE_TIME);
  ck_assert (!run_seek (run, -1, 0, 100 * GST_MSECOND));
  ck_assert (run_seek (run, 1, 120 * GST_MSECOND, GST_CLOCK_TIME_NONE));
  run_play (run);

  /* The seek position is inside frame 3, so the decoder may have to skip that frame. */
  const int first = 7 - (int) run->buffers->len;

  ck_assert (first == 3 || first == 4);
  assert_near (GST_BUFFER_PTS (run_buffer (run, 0)), first * FRAME_SECONDS * GST_SECOND, 100);
  assert_near (picture_field_level (run_data (run, 0), 0), numbered_field_level (2 * first), 0.5);
}
GST_END_TEST

#define MP4 \
  "\0\0\0\x18" \
  "ftypisom\0\0\2\0isomiso2\0\0\0\x08" \
  "free"

static const struct {
  const char *contents;
  gsize size;
  const char *words;
} refusals[] = {
  { "", 0, "input is empty" },
  { "x", 1, "whole 1 byte of input" },
  { "Tape 12\nHoliday, 1994\n", 22, "looks like text" },
  { MP4, sizeof MP4 - 1, "looks like video/quicktime" },
};

GST_START_TEST (other_files_are_refused_by_name)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (refusals[__i__].contents, refusals[__i__].size);
  g_autoptr (TempFile) file = temp_file_new (bytes);

  for (int source = 0; source < 2; source++) {
    g_autoptr (Run) run =
        run_pipeline ("filesrc location=%s %s ! cvbsparse ! cvbsdec", file, sources[source]);

    assert_says (run->error, refusals[__i__].words);
  }
}
GST_END_TEST

GST_START_TEST (a_device_with_no_signal_is_refused_with_the_remedy)
{
  g_autoptr (Run) run = run_pipeline ("filesrc location=/dev/zero ! cvbsparse");

  assert_says (run->error, "first 16.0");
  assert_says (run->error, "format and rate properties");
}
GST_END_TEST

GST_START_TEST (a_rate_in_kilohertz_is_refused)
{
  g_autoptr (Run) run = run_pipeline ("filesrc location=/dev/zero ! cvbsparse rate=28636");

  assert_says (run->error, "samples a second");
}
GST_END_TEST

TEST_MAIN ("cvbsparse")
{
  tcase_add_loop_test (tests, every_byte_passes_with_its_true_time, 0, 3 * SL_SAMPLE_N_FORMATS);
  ADD_FOR_EACH (tests, properties_override, overrides);
  tcase_add_loop_test (tests, a_property_set_while_playing_changes_the_caps, 0, 2);
  tcase_add_test (tests, the_search_goes_on_after_a_discontinuity);
  ADD_FOR_EACH (tests, a_file_cut_inside_a_sample_still_decodes, sources);
  ADD_FOR_EACH (tests, a_file_has_a_duration_and_can_be_sought, sources);
  ADD_FOR_EACH (tests, other_files_are_refused_by_name, refusals);
  tcase_add_test (tests, a_device_with_no_signal_is_refused_with_the_remedy);
  tcase_add_test (tests, a_rate_in_kilohertz_is_refused);
}
