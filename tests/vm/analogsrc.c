/* Tests analogsrc on the kernel's vivid driver. vm/run.sh boots the guest in which the tests
 * run. */
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>

#include "support/leaks.h"
#include "support/meddler.h"
#include "v4l2/device.h"
#include "vm/grabber.h"

#define GAP GST_BUFFER_FLAG_GAP
#define PAL_ON_THE_WIRE "-c standard_signal_mode=4,standard=4"
#define STALL "-c percentage_of_dropped_buffers=100"

/* The second of the eight 75% bars is yellow. Row 0 is skipped, because with 625 lines it starts
 * with widescreen signalling. */
static void
assert_shows_bars (const GstVideoFrame *frame)
{
  const int x = frame->info.width * 3 / 16;

  for (int y = 1; y < frame->info.height; y += frame->info.height - 2) {
    assert_pixel (frame, 0, x, y, 162, 2);
    assert_pixel (frame, 1, x / 2, y, 44, 2);
  }
}

static const struct {
  const char *wire, *description, *caps;
} formats[] = {
  { "", "analogsrc",
      "format=YUY2, width=720, height=480, framerate=30000/1001, pixel-aspect-ratio=10/11, "
      "interlace-mode=interleaved, field-order=bottom-field-first, colorimetry=bt601" },
  { PAL_ON_THE_WIRE, "analogsrc",
      "width=720, height=576, framerate=25/1, pixel-aspect-ratio=12/11, "
      "field-order=top-field-first, colorimetry=2:4:16:3" },
  { PAL_ON_THE_WIRE, "analogsrc standard=ntsc", "height=480" },
  { "", "analogsrc standard=secam field-order=bff", "height=576, field-order=bottom-field-first" },
  { "-i 0", "analogsrc input=svid", "width=720, interlace-mode=interleaved" },
  { "-v width=320,height=240,field=top", "analogsrc", "width=720, height=480" },
  { "", "analogsrc ! capsfilter caps=video/x-raw,format=I420,width=640",
      "height=480, pixel-aspect-ratio=45/44" },
  { "", "analogsrc io-mode=read", "height=480" },
  { "-c inject_vidioc_reqbufs_error=1", "analogsrc", "height=480" },
  { "", "analogsrc input=WEBCAM", "interlace-mode=progressive, pixel-aspect-ratio=1/1" },
};

GST_START_TEST (caps_are_right_with_no_filter)
{
  if (*formats[__i__].wire)
    grabber_set ("%s", formats[__i__].wire);

  g_autoptr (Capture) capture = capture_start (formats[__i__].description);
  g_auto (GstVideoFrame) frame = capture_frame_with (capture, GAP, 0);
  g_autofree char *text = g_strconcat ("video/x-raw, ", formats[__i__].caps, NULL);
  g_autoptr (GstCaps) expected = gst_caps_from_string (text),
                      caps = gst_video_info_to_caps (&frame.info);

  ck_assert_msg (gst_caps_is_subset (caps, expected), "%s", gst_caps_to_string (caps));
  assert_shows_bars (&frame);
  ck_assert_int_eq (GST_BUFFER_FLAG_IS_SET (frame.buffer, GST_VIDEO_BUFFER_FLAG_TFF),
      GST_VIDEO_INFO_FIELD_ORDER (&frame.info) == GST_VIDEO_FIELD_ORDER_TOP_FIELD_FIRST);
  assert_near (
      gst_harness_query_latency (capture->harness), 2.0 * GST_BUFFER_DURATION (frame.buffer), 0);
}
GST_END_TEST

static const char *const mistakes[][2] = {
  { "input=3", "has no input \"3\"" },
  { "input=0 standard=pal", "does not take that standard" },
  { "device=/dev/video9", "no device at \"/dev/video9\"" },
  { "device=/dev/video1", "does not capture video" },
  { "device=/dev/null", "not a V4L2 device" },
  { "! video/x-raw,framerate=1/1", "Its own format is video/x-raw" },
};

GST_START_TEST (mistakes_are_named)
{
  g_autoptr (Run) run = run_pipeline ("analogsrc %s", mistakes[__i__][0]);

  assert_says (run->error, mistakes[__i__][1]);
}
GST_END_TEST

GST_START_TEST (an_unknown_input_is_told_the_others)
{
  g_autoptr (Run) run = run_pipeline ("analogsrc input=composite");
  g_autofree char *webcam = grabber_input_name (0), *tv = grabber_input_name (1),
                  *s_video = grabber_input_name (2);
  g_autofree char *inputs = g_strdup_printf ("0 \"%s\", 1 \"%s\", 2 \"%s\"", webcam, tv, s_video);

  assert_says (run->error, inputs);
}
GST_END_TEST

GST_START_TEST (a_busy_or_forbidden_device_is_named)
{
  g_autoptr (Capture) first = capture_start ("analogsrc");

  capture_await (first, "signal", "locked");

  g_autofree char *before = grabber_ask ("-C brightness");
  g_autoptr (Run) busy = run_pipeline ("analogsrc brightness=-1");
  g_autofree char *untouched = grabber_ask ("-C brightness");

  assert_says (busy->error, "is busy");
  ck_assert_str_eq (untouched, before);
  ck_assert (seteuid (65534) == 0);

  g_autoptr (Run) forbidden = run_pipeline ("analogsrc");

  /* LeakSanitizer must be able to trace the process. */
  ck_assert (seteuid (0) == 0 && prctl (PR_SET_DUMPABLE, 1) == 0);
  assert_says (forbidden->error, "no permission");
}
GST_END_TEST

static const struct {
  const char *name;
  guint32 field;
  int height, first_parity;
} loops[] = {
  { "interlaced", V4L2_FIELD_INTERLACED, 480, 1 },
  { "interlaced", V4L2_FIELD_INTERLACED, 576, 0 },
  { "interlaced_tb", V4L2_FIELD_INTERLACED_TB, 480, 0 },
  { "interlaced_bt", V4L2_FIELD_INTERLACED_BT, 576, 1 },
};

/* After fielddeint, every row of a frame must carry the number of that frame's field, and the
 * numbers must be consecutive. */
GST_START_TEST (looped_fields_come_back_exactly_and_in_order)
{
  const int height = loops[__i__].height;

  grabber_set ("-s %s", height == 480 ? "ntsc-m" : "pal");
  grabber_set ("-v field=%s", loops[__i__].name);
  grabber_loop (height, loops[__i__].field, loops[__i__].first_parity);

  g_autoptr (Capture) capture =
      capture_start ("analogsrc ! video/x-raw,format=GRAY8 ! fielddeint method=bob qos=false");

  for (int frames = 0; frames < 3;) {
    g_auto (GstVideoFrame) earlier = capture_frame (capture);
    g_auto (GstVideoFrame) later = capture_frame (capture);
    const int parity = loops[__i__].first_parity,
              count = (video_at (&earlier, 0, 400, 0) - 20) / 24;

    /* The driver draws its own picture when the output has fallen behind. */
    if (video_at (&earlier, 0, 10, 0) != video_at (&earlier, 0, 700, 0) ||
        video_at (&earlier, 0, 400, 0) != looped_luma (parity, count))
      continue;
    for (int y = 0; y < height; y += 2) {
      assert_pixel (&earlier, 0, 400, y, looped_luma (y + parity, count), 0);
      assert_pixel (&later, 0, 400, y, looped_luma (y + !parity, count + 1), 0);
    }
    ck_assert_int_eq (count % 2, 0);
    frames++;
  }
}
GST_END_TEST

static const struct {
  const char *standard, *field, *format;
  gboolean top_first;
} weaves[] = {
  { "ntsc-m", "seq_tb", "YUY2", TRUE },
  { "pal", "seq_bt", "I420", FALSE },
  { "ntsc-m", "alternate", "NV12", FALSE },
  { "pal", "alternate", "YUY2", TRUE },
};

/* The driver draws even rows white and odd rows black, in every field layout. */
GST_START_TEST (separate_fields_are_woven_and_a_lost_one_swaps_nothing)
{
  g_autofree char *description =
      g_strconcat ("analogsrc ! capsfilter caps=video/x-raw,format=", weaves[__i__].format, NULL);

  grabber_set ("-s %s -c test_pattern=15", weaves[__i__].standard);

  g_autoptr (Capture) plain = capture_start (description);
  g_auto (GstVideoFrame) expected = capture_frame_with (plain, GAP, 0);

  g_clear_pointer (&plain, capture_free);
  ck_assert_int_gt (abs (video_at (&expected, 0, 599, 0) - video_at (&expected, 0, 599, 1)), 200);
  grabber_set ("-v field=%s -c percentage_of_dropped_buffers=30", weaves[__i__].field);

  g_autoptr (Capture) capture = capture_start (description);

  /* The first frame is always marked DISCONT, so only the later frames show that drops are
   * marked. */
  for (int i = 0; i < 4; i++) {
    g_auto (GstVideoFrame) frame =
        capture_frame_with (capture, GAP | GST_BUFFER_FLAG_DISCONT, GST_BUFFER_FLAG_DISCONT);

    ck_assert_int_eq (frame.info.height, expected.info.height);
    ck_assert_int_eq (!!GST_VIDEO_FRAME_IS_TFF (&frame), weaves[__i__].top_first);
    ck_assert (!GST_MEMORY_IS_READONLY (gst_buffer_peek_memory (frame.buffer, 0)));
    for (int y = 0; y < frame.info.height; y++)
      assert_pixel (&frame, 0, 599, y, video_at (&expected, 0, 599, y), 0);
  }
}
GST_END_TEST

static gboolean
is_mapped_from_the_device (void)
{
  g_autofree char *maps = NULL;

  return g_file_get_contents ("/proc/self/maps", &maps, NULL, NULL) && strstr (maps, "/dev/video0");
}

GST_START_TEST (frames_are_lent_but_never_starve_or_hold_the_device)
{
  g_autoptr (Capture) capture = capture_start ("analogsrc");
  GstVideoFrame kept[12];

  for (int i = 0; i < 12; i++)
    kept[i] = capture_frame_with (capture, GAP, 0);
  ck_assert (GST_MEMORY_IS_READONLY (gst_buffer_peek_memory (kept[0].buffer, 0)) &&
      is_mapped_from_the_device ());
  ck_assert (!GST_MEMORY_IS_READONLY (gst_buffer_peek_memory (kept[11].buffer, 0)));
  g_clear_pointer (&capture, capture_free);
  ck_assert (!is_mapped_from_the_device ());
  for (int i = 0; i < 12; i++) {
    assert_shows_bars (&kept[i]);
    gst_video_frame_unmap (&kept[i]);
  }
}
GST_END_TEST

GST_START_TEST (a_new_standard_on_the_wire_renegotiates)
{
  g_autoptr (Capture) capture = capture_start ("analogsrc");

  capture_await (capture, "standard", "ntsc");
  grabber_set (PAL_ON_THE_WIRE);
  capture_await (capture, "standard", "pal");
  for (int height = 480; height != 576;) {
    g_auto (GstVideoFrame) frame = capture_frame_with (capture, GAP, 0);

    assert_shows_bars (&frame);
    height = frame.info.height;
  }
}
GST_END_TEST

GST_START_TEST (a_count_of_lines_gives_the_usual_standard)
{
  ck_assert (sl_v4l2_likeliest_standard (V4L2_STD_625_50) == V4L2_STD_PAL);
  ck_assert (sl_v4l2_likeliest_standard (V4L2_STD_525_60) == V4L2_STD_NTSC_M);
  ck_assert (sl_v4l2_likeliest_standard (V4L2_STD_PAL_M | V4L2_STD_PAL_60) == V4L2_STD_PAL_M);
}
GST_END_TEST

GST_START_TEST (a_refused_standard_gets_a_warning_and_capture_goes_on)
{
  /* While another program holds VBI buffers, as for teletext, the driver refuses to change its
   * standard. */
  struct v4l2_requestbuffers request = {
    .count = 2, .type = V4L2_BUF_TYPE_VBI_CAPTURE, .memory = V4L2_MEMORY_MMAP
  };
  const int fd = open ("/dev/vbi0", O_RDWR | O_CLOEXEC);

  ck_assert (ioctl (fd, VIDIOC_REQBUFS, &request) == 0);
  grabber_set (PAL_ON_THE_WIRE);

  g_autoptr (Run) run = run_pipeline ("analogsrc num-buffers=20");

  close (fd);
  ck_assert (!run->error);
  assert_says (run->warning, "will not change to the standard");
}
GST_END_TEST

GST_START_TEST (a_pause_is_a_discontinuity_and_no_loss)
{
  g_autoptr (Capture) capture = capture_start ("analogsrc io-mode=read");
  g_auto (GstVideoFrame) first = capture_frame (capture);

  assert_shows_bars (&first);
  gst_element_set_state (capture->source, GST_STATE_PAUSED);
  g_usleep (2 * G_TIME_SPAN_SECOND);
  gst_element_set_state (capture->source, GST_STATE_PLAYING);
  for (gboolean has_jumped = FALSE; !has_jumped;) {
    const GstClockTime before = capture->last_pts;
    g_auto (GstVideoFrame) frame = capture_frame (capture);

    has_jumped = capture->last_pts - before > GST_SECOND;
    ck_assert (!GST_BUFFER_FLAG_IS_SET (frame.buffer, GAP));
    ck_assert (!has_jumped || GST_BUFFER_IS_DISCONT (frame.buffer));
  }
}
GST_END_TEST

GST_START_TEST (time_before_the_start_or_spent_waiting_is_not_filled)
{
  grabber_set (STALL);

  g_autoptr (Capture) capture = capture_start ("analogsrc on-loss=wait");

  capture_await (capture, "signal", "stalled");
  if (__i__)
    gst_element_set_state (capture->source, GST_STATE_NULL);
  g_usleep (2 * G_TIME_SPAN_SECOND);
  gst_util_set_object_arg (G_OBJECT (capture->source), "on-loss", "fill");
  gst_element_set_state (capture->source, GST_STATE_PLAYING);

  g_auto (GstVideoFrame) filler = capture_frame (capture);

  ck_assert_uint_gt (GST_BUFFER_PTS (filler.buffer), GST_SECOND);
}
GST_END_TEST

static void
lose_signal (int how, gboolean lost)
{
  if (how < 2)
    grabber_set ("-c standard_signal_mode=%d", lost ? how + 1 : 0);
  else if (how == 2)
    grabber_set ("-c percentage_of_dropped_buffers=%d", lost ? 100 : 0);
  else if (how == 3)
    grabber_plug (!lost);
  else if (lost)
    g_spawn_command_line_sync (
        how == 4 ? "v4l2-ctl -c disconnect=1" : "v4l2-ctl -c inject_fatal_streaming_error=1", NULL,
        NULL, NULL, NULL);
}

/* The last two faults clear as soon as the device is closed. */
static const char *const losses[] = { "no-signal", "no-lock", "stalled", "unplugged", "unplugged",
  "stalled" };

GST_START_TEST (a_loss_is_reported_and_filled_and_capture_goes_on)
{
  g_autoptr (Capture) capture = capture_start ("analogsrc");
  g_auto (GstVideoFrame) held = capture_frame_with (capture, GAP, 0);

  capture_await (capture, "signal", "locked");
  lose_signal (__i__, TRUE);
  capture_await (capture, "signal", losses[__i__]);

  for (int i = 0; i < 5 && __i__ < 4; i++) {
    const GstClockTime before = capture->last_pts;
    g_auto (GstVideoFrame) filler = capture_frame_with (capture, GAP, GAP);

    if (__i__ >= 2 && i > 0) {
      assert_near (GST_BUFFER_PTS (filler.buffer) - before, FRAME_SECONDS * GST_SECOND, 2);
      assert_pixel (&filler, 0, 99, 99, 16, 0);
      assert_pixel (&filler, 1, 99, 99, 128, 0);
    }
  }
  lose_signal (__i__, FALSE);
  capture_await (capture, "signal", "locked");
  while (gst_harness_buffers_in_queue (capture->harness) > 0)
    gst_buffer_unref (gst_harness_pull (capture->harness));

  g_auto (GstVideoFrame) after = capture_frame_with (capture, GAP, 0);

  ck_assert_int_eq (after.info.height, 480);
  assert_pixel (&after, 1, 70, 200, 44, 8);
  assert_shows_bars (&held);
}
GST_END_TEST

GST_START_TEST (on_loss_can_wait_or_fail)
{
  g_autoptr (Capture) capture = capture_start ("analogsrc on-loss=wait");
  int signal = -1;

  capture_await (capture, "signal", "locked");
  lose_signal (2 * __i__, TRUE);
  capture_await (capture, "signal", losses[2 * __i__]);

  const guint received = gst_harness_buffers_received (capture->harness);

  g_usleep (G_USEC_PER_SEC);
  ck_assert_uint_eq (gst_harness_buffers_received (capture->harness), received);
  g_object_get (capture->source, "signal", &signal, NULL);
  ck_assert_int_eq (signal, __i__ ? 3 : 1);

  gst_util_set_object_arg (G_OBJECT (capture->source), "on-loss", "error");

  g_autofree char *error = capture_await_error (capture);

  assert_says (error, losses[2 * __i__]);
}
GST_END_TEST

/* With no frames and no filler, only the state change can wake the streaming thread. The test hangs
 * if that fails. */
GST_START_TEST (it_pauses_and_stops_when_no_frame_comes)
{
  grabber_set (STALL);

  g_autoptr (Capture) capture = capture_start ("analogsrc on-loss=wait");

  capture_await (capture, "signal", "stalled");
  ck_assert_int_eq (
      gst_element_set_state (capture->source, GST_STATE_PAUSED), GST_STATE_CHANGE_NO_PREROLL);
  ck_assert_int_eq (
      gst_element_set_state (capture->source, GST_STATE_NULL), GST_STATE_CHANGE_SUCCESS);
  grabber_set ("-c percentage_of_dropped_buffers=0");
  gst_element_set_state (capture->source, GST_STATE_PLAYING);
  capture_await (capture, "signal", "locked");
}
GST_END_TEST

GST_START_TEST (error_buffers_are_marked_corrupted)
{
  g_autoptr (Capture) capture = capture_start ("analogsrc");
  g_auto (GstVideoFrame) sound = capture_frame (capture);

  grabber_set ("-c inject_v4l2_buf_flag_error=1");

  g_auto (GstVideoFrame) damaged =
      capture_frame_with (capture, GST_BUFFER_FLAG_CORRUPTED, GST_BUFFER_FLAG_CORRUPTED);
  g_auto (GstVideoFrame) next = capture_frame (capture);

  ck_assert (!((GST_BUFFER_FLAGS (sound.buffer) | GST_BUFFER_FLAGS (next.buffer)) &
      GST_BUFFER_FLAG_CORRUPTED));
  ck_assert_uint_gt (GST_BUFFER_PTS (next.buffer), GST_BUFFER_PTS (damaged.buffer));
}
GST_END_TEST

GST_START_TEST (controls_and_inputs_change_while_playing)
{
  grabber_set ("-c hue=33,contrast=7");

  g_autoptr (Capture) capture = capture_start ("analogsrc brightness=0.5 contrast=1");

  capture_await (capture, "signal", "locked");
  g_object_set (capture->source, "saturation", 0.0, "input", "webcam", NULL);
  for (int width = 720; width == 720;) {
    g_auto (GstVideoFrame) frame = capture_frame (capture);

    width = frame.info.width;
  }

  g_autofree char *values = grabber_ask ("-C brightness,contrast,saturation,hue");

  ck_assert_str_eq (values, "brightness: 192\ncontrast: 128\nsaturation: 0\nhue: 33\n");
}
GST_END_TEST

GST_START_TEST (the_monitor_lists_the_grabber_with_its_inputs)
{
  g_autoptr (GstDeviceMonitor) monitor = gst_device_monitor_new ();

  gst_device_monitor_add_filter (monitor, "Video/Source", NULL);

  GList *devices = gst_device_monitor_get_devices (monitor);

  ck_assert_uint_eq (g_list_length (devices), 1);

  g_autoptr (GstStructure) properties = gst_device_get_properties (devices->data);
  g_autoptr (GstElement) element =
      gst_object_ref_sink (gst_device_create_element (devices->data, NULL));
  g_autofree char *path = NULL, *s_video = grabber_input_name (2);

  ck_assert_str_eq (g_value_get_string (gst_value_array_get_value (
                        gst_structure_get_value (properties, "inputs"), 2)),
      s_video);
  g_object_get (element, "device", &path, NULL);
  ck_assert_str_eq (path, "/dev/video0");
  g_list_free_full (devices, gst_object_unref);
}
GST_END_TEST

GST_START_TEST (it_runs_through_the_whole_picture_chain)
{
  g_autoptr (Run) run =
      run_pipeline ("analogsrc input=s-video ! spottrack ! fielddeint ! edgefilter ! propquant ! "
                    "pseudocolor palette=grey ! bmpenc snapshot=true ! bmpdec");
  const guint8 *row = run_data (run, 0) + 3 * 720 * 200;

  assert_ran (run, 1);
  /* The edge filter gives zero inside a bar, and a response between the first two bars. */
  ck_assert (row[3 * 45] == 0 && row[3 * 90] > 30);
}
GST_END_TEST

/* This is analogsrc's counterpart of the tests in elements/lifecycle.c. */
GST_START_TEST (it_starts_stops_and_flushes_again_and_again)
{
  g_autoptr (Capture) capture = capture_start ("analogsrc");

  for (int i = 0; i < 4; i++) {
    gst_element_send_event (capture->source, gst_event_new_flush_start ());
    gst_element_send_event (capture->source, gst_event_new_flush_stop (FALSE));
    g_usleep (i * 20000L);
    ck_assert_int_eq (
        gst_element_set_state (capture->source, i % 2 ? GST_STATE_READY : GST_STATE_NULL),
        GST_STATE_CHANGE_SUCCESS);
    gst_element_set_state (capture->source, GST_STATE_PLAYING);
  }
  gst_element_set_state (capture->source, GST_STATE_NULL);

  g_autoptr (Capture) again = capture_start ("analogsrc");
  g_auto (GstVideoFrame) frame = capture_frame_with (again, GAP, 0);

  assert_shows_bars (&frame);
}
GST_END_TEST

GST_START_TEST (its_properties_may_be_set_from_another_thread)
{
  g_autoptr (Capture) capture = capture_start ("analogsrc");
  Meddler *meddler = meddler_start (capture->source);

  g_usleep (2L * G_USEC_PER_SEC);
  meddler_stop (meddler);
  ck_assert_int_eq (
      gst_element_set_state (capture->source, GST_STATE_NULL), GST_STATE_CHANGE_SUCCESS);
  grabber_reset ();

  g_autoptr (Capture) again = capture_start ("analogsrc");

  capture_await (again, "signal", "locked");
}
GST_END_TEST

static gboolean
list_field (GQuark name, const GValue *value, gpointer list)
{
  g_string_append_printf (list, "analogsrc message %s=(%s) ", g_quark_to_string (name),
      G_VALUE_HOLDS_STRING (value) ? "string" : G_VALUE_TYPE_NAME (value));
  return TRUE;
}

/* run.sh passes in the expected fields from interface.txt, as SCANLINE_LISTED. */
GST_START_TEST (its_message_is_as_listed)
{
  g_autoptr (Capture) capture = capture_start ("analogsrc");
  g_autoptr (GstMessage) message =
      gst_bus_timed_pop_filtered (capture->bus, 100 * GST_SECOND, GST_MESSAGE_ELEMENT);
  g_autoptr (GString) list = g_string_new (NULL);

  ck_assert (message && gst_message_has_name (message, "analogsrc"));
  gst_structure_foreach (gst_message_get_structure (message), list_field, list);
  ck_assert_str_eq (list->str, GST_STR_NULL (g_getenv ("SCANLINE_LISTED")));
}
GST_END_TEST

TEST_MAIN ("analogsrc")
{
  require_the_tracer ();
  tcase_add_checked_fixture (tests, grabber_reset, NULL);
  ADD_FOR_EACH (tests, caps_are_right_with_no_filter, formats);
  ADD_FOR_EACH (tests, mistakes_are_named, mistakes);
  tcase_add_test (tests, an_unknown_input_is_told_the_others);
  tcase_add_test (tests, a_busy_or_forbidden_device_is_named);
  ADD_FOR_EACH (tests, looped_fields_come_back_exactly_and_in_order, loops);
  ADD_FOR_EACH (tests, separate_fields_are_woven_and_a_lost_one_swaps_nothing, weaves);
  tcase_add_test (tests, frames_are_lent_but_never_starve_or_hold_the_device);
  tcase_add_test (tests, a_new_standard_on_the_wire_renegotiates);
  tcase_add_test (tests, a_count_of_lines_gives_the_usual_standard);
  tcase_add_test (tests, a_refused_standard_gets_a_warning_and_capture_goes_on);
  tcase_add_test (tests, a_pause_is_a_discontinuity_and_no_loss);
  tcase_add_loop_test (tests, time_before_the_start_or_spent_waiting_is_not_filled, 0, 2);
  ADD_FOR_EACH (tests, a_loss_is_reported_and_filled_and_capture_goes_on, losses);
  tcase_add_loop_test (tests, on_loss_can_wait_or_fail, 0, 2);
  tcase_add_test (tests, it_pauses_and_stops_when_no_frame_comes);
  tcase_add_test (tests, error_buffers_are_marked_corrupted);
  tcase_add_test (tests, controls_and_inputs_change_while_playing);
  tcase_add_test (tests, the_monitor_lists_the_grabber_with_its_inputs);
  tcase_add_test (tests, it_runs_through_the_whole_picture_chain);
  tcase_add_test (tests, it_starts_stops_and_flushes_again_and_again);
  tcase_add_test (tests, its_properties_may_be_set_from_another_thread);
  tcase_add_test (tests, its_message_is_as_listed);
}
