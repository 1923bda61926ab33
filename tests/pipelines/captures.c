/* Tests playback, timing and seeking of captures as archivists keep them: raw, FLAC, WAV and
 * .tbc. */
#include <glib/gstdio.h>

#include "support/pipeline.h"

#define FRAMES 14
#define FRAME_TIME (FRAME_SECONDS * GST_SECOND)

#define AS_SOUND(format, rate) \
  "filesrc location=raw ! rawaudioparse num-channels=1 pcm-format=" format " sample-rate=" rate

static const struct {
  SlSampleFormat format;
  const char *writer, *reader;
} containers[] = {
  { SL_SAMPLE_U8, NULL, "filesrc location=raw ! cvbsparse ! cvbsdec" },
  { SL_SAMPLE_S16, NULL, "filesrc location=raw ! queue ! cvbsparse ! cvbsdec comb=3d" },
  { SL_SAMPLE_U8, NULL, "filesrc location=raw ! cvbsparse ! cvbssync ! cvbsdec" },
  { SL_SAMPLE_U8, NULL, "filesrc location=raw ! decodebin" },
  { SL_SAMPLE_S8, AS_SOUND ("s8", "28636") " ! flacenc quality=0 ! filesink location=kept",
      "filesrc location=kept ! flacparse ! flacdec ! cvbsparse ! cvbsdec" },
  { SL_SAMPLE_S16, AS_SOUND ("s16le", "28636") " ! flacenc quality=0 ! filesink location=kept",
      "filesrc location=kept ! flacparse ! flacdec ! cvbsparse ! cvbsdec" },
  { SL_SAMPLE_U8, AS_SOUND ("u8", "28636363") " ! wavenc ! filesink location=kept",
      "filesrc location=kept ! wavparse ! cvbsparse ! cvbsdec" },
  /* The sample rate in this WAV header is not the signal's rate. */
  { SL_SAMPLE_S16, AS_SOUND ("s16le", "48000") " ! wavenc ! filesink location=kept",
      "filesrc location=kept ! wavparse ! cvbsparse ! cvbsdec" },
  { SL_SAMPLE_U8, "filesrc location=raw ! cvbsparse ! cvbssync ! tbcsink location=kept",
      "tbcsrc location=kept ! cvbsdec comb=3d" },
};

static void
write_raw (const Signal *signal, SlSampleFormat format)
{
  g_autoptr (GBytes) bytes = signal_store (signal, format);

  ck_assert (g_file_set_contents (
      "raw", g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes), NULL));
}

static void
assert_same_frame (GstBuffer *got, GstBuffer *expected)
{
  const guint8 *a = buffer_data (got), *b = buffer_data (expected);
  int worst = 0;

  assert_near (GST_BUFFER_PTS (got), GST_BUFFER_PTS (expected), 100);
  for (gsize i = 0; i < PICTURE_SIZE; i++)
    worst = MAX (worst, abs (a[i] - b[i]));
  assert_below (worst, 1.5);
}

/* One cut falls inside a frame, and the other on a frame boundary. */
GST_START_TEST (ranges_of_time_add_up_to_a_straight_run)
{
  WORK_IN_TEMP_FOLDER ();
  const GstClockTime cuts[] = { 0, 215 * GST_MSECOND, (GstClockTime) (10 * FRAME_TIME),
    GST_CLOCK_TIME_NONE };
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_ZONE_PLATE, RATE_8FSC, FRAMES);
  guint next = 0;

  signal_add_noise (&signal, 1, 1);
  write_raw (&signal, containers[__i__].format);
  if (containers[__i__].writer)
    assert_runs ("%s", containers[__i__].writer);

  g_autoptr (Run) straight = run_pipeline ("%s", containers[__i__].reader);

  assert_ran (straight, FRAMES);
  assert_near (GST_BUFFER_PTS (run_buffer (straight, FRAMES - 1)), (FRAMES - 1) * FRAME_TIME, 100);
  for (int range = 0; range < 3; range++) {
    g_autoptr (Run) run = run_prepare ("%s", containers[__i__].reader);
    gint64 duration = 0, position = -1;

    ck_assert (gst_element_query_duration (run->pipeline, GST_FORMAT_TIME, &duration));
    assert_near (duration, FRAMES * FRAME_TIME, 100);
    ck_assert (gst_element_seek (run->pipeline, 1, GST_FORMAT_TIME,
        GST_SEEK_FLAG_FLUSH | (range == 1 ? GST_SEEK_FLAG_ACCURATE : 0), GST_SEEK_TYPE_SET,
        (gint64) cuts[range], GST_SEEK_TYPE_SET, (gint64) cuts[range + 1]));
    gst_element_get_state (run->pipeline, NULL, NULL, 60 * GST_SECOND);
    ck_assert (gst_element_query_position (run->pipeline, GST_FORMAT_TIME, &position));
    assert_near (position, cuts[range], 100);
    run_play (run);
    assert_ran (run, range == 0 ? 6 : 4);
    for (guint i = 0; i < run->buffers->len; i++)
      assert_same_frame (run_buffer (run, i), run_buffer (straight, next++));
  }
}
GST_END_TEST

GST_START_TEST (a_seek_may_count_from_the_end_and_a_loop_has_no_pause)
{
  WORK_IN_TEMP_FOLDER ();
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_8FSC, FRAMES);
  const gint64 length = (gint64) (3 * FRAME_TIME);

  write_raw (&signal, containers[__i__].format);
  if (containers[__i__].writer)
    assert_runs ("%s", containers[__i__].writer);

  g_autoptr (Run) run = run_prepare ("%s ! identity name=last", containers[__i__].reader);
  g_autoptr (GstElement) last = gst_bin_get_by_name (GST_BIN (run->pipeline), "last");
  const GstSegment *segment;

  /* GstBaseParse does not support segment seeks in push mode. */
  const gboolean loops = !strstr (containers[__i__].reader, "queue");

  ck_assert (gst_element_seek (run->pipeline, 1, GST_FORMAT_TIME,
      GST_SEEK_FLAG_FLUSH | (loops ? GST_SEEK_FLAG_SEGMENT : 0), GST_SEEK_TYPE_END, -length,
      GST_SEEK_TYPE_END, 0));
  if (loops) {
    gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
    gst_message_unref (gst_bus_timed_pop_filtered (
        GST_ELEMENT_BUS (run->pipeline), 20 * GST_SECOND, GST_MESSAGE_SEGMENT_DONE));
    ck_assert (gst_element_seek (
        run->pipeline, 1, GST_FORMAT_TIME, 0, GST_SEEK_TYPE_END, -length, GST_SEEK_TYPE_END, 0));
  }
  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  gst_message_unref (gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (run->pipeline), 20 * GST_SECOND, GST_MESSAGE_EOS));
  assert_ran (run, loops ? 6 : 3);

  g_autoptr (GstEvent) event =
      gst_pad_get_sticky_event (last->sinkpads->data, GST_EVENT_SEGMENT, 0);

  gst_event_parse_segment (event, &segment);
  assert_near (segment->base, loops ? length : 0, GST_MSECOND);
}
GST_END_TEST

GST_START_TEST (damage_in_a_flac_file_loses_no_time)
{
  WORK_IN_TEMP_FOLDER ();
  g_auto (Signal) signal = signal_of_numbered_fields (RATE_8FSC, FRAMES);
  g_autofree char *data = NULL;
  gsize size;

  write_raw (&signal, SL_SAMPLE_S8);
  assert_runs (AS_SOUND ("s8", "28636") " ! flacenc quality=0 ! filesink location=kept");
  ck_assert (g_file_get_contents ("kept", &data, &size, NULL));
  memset (data + size / 2, 0, size / 5);
  ck_assert (g_file_set_contents ("kept", data, (gssize) size, NULL));

  g_autoptr (Run) run =
      run_pipeline ("filesrc location=kept ! flacparse ! flacdec ! cvbsparse ! cvbsdec");

  assert_ran (run, FRAMES);
  assert_near (
      GST_BUFFER_PTS (run_buffer (run, FRAMES - 1)), (FRAMES - 1) * FRAME_TIME, GST_USECOND);
  ck_assert (run->warning);
}
GST_END_TEST

/* The thirtieth frame ends a millisecond after the cut. */
GST_START_TEST (a_cut_at_a_whole_second_loses_no_frame)
{
  WORK_IN_TEMP_FOLDER ();
  guint count = 0;

  assert_runs (
      "cvbstestsrc num-buffers=32 ! video/x-cvbs,format=U8,rate=28636363 ! filesink location=raw");
  assert_runs (AS_SOUND ("u8", "28636363") " ! wavenc ! filesink location=kept");
  for (int part = 0; part < 2; part++) {
    g_autoptr (Run) run = run_prepare ("filesrc location=kept ! wavparse ! cvbsparse ! cvbsdec");

    ck_assert (run_seek (run, 1, part * GST_SECOND, (part + 1) * GST_SECOND));
    run_play (run);
    count += run->buffers->len;
  }
  ck_assert_int_eq (count, 32);
}
GST_END_TEST

/* The file is sparse: its middle is a hole. */
GST_START_TEST (a_file_over_4_gb_is_timed_and_sought)
{
  WORK_IN_TEMP_FOLDER ();
  const long n_skipped = 6000;
  g_auto (Signal) signal = signal_of_numbered_fields (RATE_8FSC, 8);
  g_autoptr (GBytes) bytes = signal_store (&signal, SL_SAMPLE_U8);
  gint64 duration = 0;

  write_raw (&signal, SL_SAMPLE_U8);

  FILE *file = fopen ("raw", "r+");

  ck_assert (fseek (file, n_skipped * 2 * FRAME_4FSC, SEEK_SET) == 0);
  ck_assert (
      fwrite (g_bytes_get_data (bytes, NULL), signal.count, 1, file) == 1 && fclose (file) == 0);

  g_autoptr (Run) run = run_prepare ("filesrc location=raw ! cvbsparse ! cvbsdec");

  ck_assert (gst_element_query_duration (run->pipeline, GST_FORMAT_TIME, &duration));
  assert_near (duration, (n_skipped + 8) * FRAME_TIME, 10 * GST_USECOND);
  ck_assert (
      run_seek (run, 1, (GstClockTime) ((n_skipped + 6.5) * FRAME_TIME), GST_CLOCK_TIME_NONE));
  run_play (run);
  assert_ran (run, 2);
  assert_near (picture_field_level (run_data (run, 0), 0), numbered_field_level (12), 1);
}
GST_END_TEST

GST_START_TEST (stereo_is_refused_with_the_remedy)
{
  g_autoptr (Run) run =
      run_pipeline ("audiotestsrc ! audio/x-raw,format=S16LE,channels=2 ! cvbsparse");

  assert_says (run->error, "channels=1");
}
GST_END_TEST

static const char *const ordinary[] = {
  "audiotestsrc num-buffers=900 wave=square freq=110 ! audio/x-raw,format=S16LE,channels=1",
  "audiotestsrc num-buffers=900 wave=ticks ! audio/x-raw,format=U8,channels=1",
  "audiotestsrc num-buffers=900 wave=white-noise ! audio/x-raw,format=F32LE",
  "videotestsrc num-buffers=6 ! video/x-raw,format=GRAY8,width=910,height=526",
  "videotestsrc num-buffers=6 ! video/x-raw,format=UYVY,width=720,height=480",
  "cvbstestsrc num-buffers=3 ! cvbsdec region=full",
  "videotestsrc num-buffers=30 ! jpegenc ! avimux",
};

GST_START_TEST (no_ordinary_file_is_taken_for_a_capture)
{
  WORK_IN_TEMP_FOLDER ();
  assert_runs ("%s ! filesink location=file.u8", ordinary[__i__]);

  g_autoptr (Run) run = run_pipeline ("filesrc location=file.u8 ! typefind");

  ck_assert (!run->caps ||
      !gst_structure_has_name (gst_caps_get_structure (run->caps, 0), "video/x-cvbs-capture"));
}
GST_END_TEST

TEST_MAIN ("captures")
{
  ADD_FOR_EACH (tests, ranges_of_time_add_up_to_a_straight_run, containers);
  ADD_FOR_EACH (tests, a_seek_may_count_from_the_end_and_a_loop_has_no_pause, containers);
  tcase_add_test (tests, damage_in_a_flac_file_loses_no_time);
  tcase_add_test (tests, a_cut_at_a_whole_second_loses_no_frame);
  tcase_add_test (tests, a_file_over_4_gb_is_timed_and_sought);
  tcase_add_test (tests, stereo_is_refused_with_the_remedy);
  ADD_FOR_EACH (tests, no_ordinary_file_is_taken_for_a_capture, ordinary);
}
