/* Tests seeks through the decoder. The extra signal that the decoder reads around a segment must
 * never reach the output. */
#include "support/pipeline.h"

#define FRAME_TIME ((gint64) (FRAME_SECONDS * GST_SECOND))
#define START (6 * FRAME_TIME)
#define STOP (9 * FRAME_TIME)

static void
seek (Run *run, double rate, GstFormat format, GstSeekFlags flags, gint64 start, gint64 stop)
{
  ck_assert (gst_element_seek (run->pipeline, rate, format, flags,
      start < 0 ? GST_SEEK_TYPE_NONE : GST_SEEK_TYPE_SET, start,
      stop < 0 ? GST_SEEK_TYPE_NONE : GST_SEEK_TYPE_SET, stop));
  gst_element_get_state (run->pipeline, NULL, NULL, 60 * GST_SECOND);
}

static void
assert_segment (const Run *run, gint64 start, gint64 stop)
{
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (run->pipeline), "sink");
  g_autoptr (GstEvent) event =
      gst_pad_get_sticky_event (sink->sinkpads->data, GST_EVENT_SEGMENT, 0);
  const GstSegment *segment;

  gst_event_parse_segment (event, &segment);
  assert_near (segment->start, start, 100);
  assert_near (segment->stop, stop, 100);
}

static const char *const decoders[] = { "cvbsdec", "cvbssync ! cvbsdec" };

GST_START_TEST (a_loop_goes_on_through_a_queue)
{
  g_autoptr (Run) run =
      run_prepare ("cvbstestsrc ! queue max-size-buffers=2 ! %s", decoders[__i__]);

  seek (run, 1, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_SEGMENT, START, STOP);
  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  for (int pass = 1; pass < 4; pass++) {
    g_autoptr (GstMessage) done = gst_bus_timed_pop_filtered (
        GST_ELEMENT_BUS (run->pipeline), 60 * GST_SECOND, GST_MESSAGE_SEGMENT_DONE);

    ck_assert (done);
    seek (run, 1, GST_FORMAT_TIME, pass < 3 ? GST_SEEK_FLAG_SEGMENT : 0, START, STOP);
  }
  run_play (run);
  assert_ran (run, 12);
}
GST_END_TEST

GST_START_TEST (a_new_rate_or_stop_keeps_the_range)
{
  g_autoptr (Run) run = run_prepare ("cvbstestsrc ! cvbsdec");

  seek (run, 1, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, START, 10 * STOP);
  seek (run, 2, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, -1, -1);
  assert_segment (run, START, 10 * STOP);
  seek (run, 1, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, -1, 2 * STOP);
  assert_segment (run, START, 2 * STOP);
  run_play (run);
  assert_near (
      GST_BUFFER_PTS (run_buffer (run, run->buffers->len - 1)), 2 * STOP - FRAME_TIME, 100);
}
GST_END_TEST

GST_START_TEST (it_is_asked_and_sought_in_frames)
{
  g_autoptr (Run) run = run_prepare ("cvbstestsrc num-buffers=50 standard=pal ! cvbsdec");
  gint64 frames = 0;

  ck_assert (gst_element_query_duration (run->pipeline, GST_FORMAT_DEFAULT, &frames));
  ck_assert_int_eq (frames, 50);
  seek (run, 1, GST_FORMAT_DEFAULT, GST_SEEK_FLAG_FLUSH, 10, 12);
  assert_segment (run, 400 * GST_MSECOND, 480 * GST_MSECOND);
  run_play (run);
  assert_ran (run, 2);
}
GST_END_TEST

static GstBusSyncReply
flush_once_found (GstBus *bus, GstMessage *message, gpointer harness)
{
  if (gst_message_has_name (message, "cvbsparse"))
    gst_pad_push_event (
        ((GstHarness *) harness)->element->srcpads->data, gst_event_new_flush_start ());
  gst_message_unref (message);
  return GST_BUS_DROP;
}

/* The flush arrives after cvbsparse has posted its message, but before it has set its caps. */
GST_START_TEST (a_seek_just_as_the_format_is_found_is_no_error)
{
  g_autoptr (GstHarness) harness = gst_harness_new ("cvbsparse");
  g_autoptr (GstBus) bus = gst_bus_new ();

  gst_bus_set_sync_handler (bus, flush_once_found, harness, NULL);
  gst_element_set_bus (harness->element, bus);
  gst_harness_set_src_caps_str (harness, "video/x-cvbs,format=U8,rate=14318181");
  ck_assert_int_eq (
      gst_harness_push (harness, gst_buffer_new_wrapped (g_malloc0 (9), 9)), GST_FLOW_FLUSHING);
  gst_pad_push_event (harness->element->srcpads->data, gst_event_new_flush_stop (TRUE));
  harness_flush (harness);
  ck_assert_int_eq (
      gst_harness_push (harness, gst_buffer_new_wrapped (g_malloc0 (9), 9)), GST_FLOW_OK);
  ck_assert (gst_pad_has_current_caps (harness->sinkpad));
}
GST_END_TEST

TEST_MAIN ("seeks")
{
  ADD_FOR_EACH (tests, a_loop_goes_on_through_a_queue, decoders);
  tcase_add_test (tests, a_new_rate_or_stop_keeps_the_range);
  tcase_add_test (tests, it_is_asked_and_sought_in_frames);
  tcase_add_test (tests, a_seek_just_as_the_format_is_found_is_no_error);
}
