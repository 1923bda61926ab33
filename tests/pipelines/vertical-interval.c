/* Tests captions, timecode and the larger output regions against FFmpeg and GStreamer's own
 * elements. */
#include "support/video.h"

#define FRAMES 4

static const struct {
  const char *standard, *caps, *impairment;
  const char *timecodes; /* starting just before a minute boundary */
  int caption_row;
} kinds[] = {
  { "ntsc", "framerate=30000/1001", "", "01:00:59;28 01:00:59;29 01:01:00;02 01:01:00;03", 40 },
  { "ntsc", "framerate=30000/1001", "preset=vhs dropouts=0",
      "01:00:59;28 01:00:59;29 01:01:00;02 01:01:00;03", 40 },
  { "pal", "framerate=25/1", "noise=4", "01:00:59:23 01:00:59:24 01:01:00:00 01:01:00:01", 42 },
};

static guint8
with_parity (int value)
{
  return (guint8) (value | !__builtin_parity (value) << 7);
}

static GstPadProbeReturn
add_data (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  GstBuffer *buffer = info->data = gst_buffer_make_writable (info->data);
  const int n = (int) GST_BUFFER_OFFSET (buffer), is_pal = GPOINTER_TO_INT (data);
  const guint8 triplets[] = { 0x8c, with_parity ('A' + n), with_parity ('z'), 0x0c,
    with_parity ('1' + n), with_parity ('!') };
  GstVideoTimeCode code;

  gst_buffer_add_video_caption_meta (
      buffer, GST_VIDEO_CAPTION_TYPE_CEA608_S334_1A, triplets, sizeof triplets);
  gst_video_time_code_init (&code, is_pal ? 25 : 30000, is_pal ? 1 : 1001, NULL,
      is_pal ? 0 : GST_VIDEO_TIME_CODE_FLAGS_DROP_FRAME, 1, 0, 59, is_pal ? 23 : 28, 0);
  gst_video_time_code_add_frames (&code, n);
  gst_buffer_add_video_time_code_meta (buffer, &code);
  return GST_PAD_PROBE_OK;
}

static Run *
send_data (int kind, const char *decoder)
{
  Run *run = run_prepare (
      "videotestsrc name=source num-buffers=%d ! video/x-raw,%s ! cvbsenc standard=%s ! "
      "cvbsimpair standard=%s %s ! %s",
      FRAMES, kinds[kind].caps, kinds[kind].standard, kinds[kind].standard, kinds[kind].impairment,
      decoder);
  g_autoptr (GstElement) source = gst_bin_get_by_name (GST_BIN (run->pipeline), "source");

  gst_element_set_state (run->pipeline, GST_STATE_NULL);
  gst_pad_add_probe (source->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, add_data,
      GINT_TO_POINTER (kind == 2), NULL);
  return run_played (run);
}

static const char *const decoders[] = { "cvbsdec", "cvbssync ! cvbsdec comb=3d region=active" };

GST_START_TEST (metas_come_through_the_signal)
{
  g_autoptr (Run) run = send_data (__i__ / 2, decoders[__i__ % 2]);
  g_autoptr (GString) timecodes = g_string_new ("");

  assert_ran (run, FRAMES);
  for (int n = 0; n < FRAMES; n++) {
    const GstVideoCaptionMeta *caption = gst_buffer_get_video_caption_meta (run_buffer (run, n));
    const GstVideoTimeCodeMeta *time = gst_buffer_get_video_time_code_meta (run_buffer (run, n));

    ck_assert (caption && time && caption->size == 6);
    ck_assert_int_eq (caption->caption_type, GST_VIDEO_CAPTION_TYPE_CEA608_S334_1A);
    ck_assert (caption->data[0] & 0x80 && caption->data[1] == with_parity ('A' + n) &&
        caption->data[2] == with_parity ('z'));
    ck_assert (!(caption->data[3] & 0x80) && caption->data[4] == with_parity ('1' + n) &&
        caption->data[5] == with_parity ('!'));
    g_string_append_printf (timecodes, "%s%02u:%02u:%02u%c%02u", n ? " " : "", time->tc.hours,
        time->tc.minutes, time->tc.seconds,
        time->tc.config.flags & GST_VIDEO_TIME_CODE_FLAGS_DROP_FRAME ? ';' : ':', time->tc.frames);
  }
  ck_assert_str_eq (timecodes->str, kinds[__i__ / 2].timecodes);
}
GST_END_TEST

/* Runs an FFmpeg filter on the columns of the BT.601 active line, and returns the filter's values
 * for `key`. */
static char *
ask_ffmpeg (const Run *run, const char *filter, const char *key)
{
  g_autoptr (GByteArray) frames = g_byte_array_new ();
  GString *values = g_string_new ("");
  g_autofree char *said = NULL;
  GstVideoInfo info;

  ck_assert (gst_video_info_from_caps (&info, run->caps));
  for (guint i = 0; i < run->buffers->len; i++)
    g_byte_array_append (frames, run_data (run, i), info.size);

  g_autoptr (GBytes) bytes = g_bytes_new (frames->data, frames->len);
  g_autoptr (TempFile) file = temp_file_new (bytes);
  g_autofree char *command =
      g_strdup_printf ("ffmpeg -v error -f rawvideo -pix_fmt gray -s %dx%d -i %s -vf "
                       "crop=720:60:%d:0,%s,metadata=print:file=- -f null -",
          info.stride[0], info.height, file, info.height == 525 ? 122 : 132, filter);

  ck_assert (g_spawn_command_line_sync (command, &said, NULL, NULL, NULL));
  for (const char *at = said; (at = strstr (at, key));) {
    at += strlen (key);
    g_string_append_printf (values, "%s%.*s", values->len ? " " : "", (int) strcspn (at, "\n"), at);
  }
  return g_string_free (values, FALSE);
}

GST_START_TEST (ffmpeg_reads_the_same_from_the_full_raster)
{
  const int kind = 2 * __i__, row = kinds[kind].caption_row;
  g_autoptr (Run) run = send_data (kind, "cvbsdec region=full ! video/x-raw,format=GRAY8");
  g_autofree char *filter = g_strdup_printf ("readeia608=scan_min=%d:scan_max=%d", row, row + 1);
  g_autofree char *timecodes = ask_ffmpeg (run, "readvitc", "tc_str=");
  g_autofree char *captions = ask_ffmpeg (run, filter, ".cc=");

  ck_assert_str_eq (timecodes, kinds[kind].timecodes);
  ck_assert_str_eq (captions, "0xC17A 0x31A1 0xC27A 0x32A1 0x437A 0xB3A1 0xC47A 0x34A1");
}
GST_END_TEST

/* line21encoder draws line 21 as a picture row, which the test copies into a signal sampled at the
 * pixel rate. */
GST_START_TEST (captions_from_the_stock_encoder_are_read)
{
  const guint8 triplets[] = { 0x8c, with_parity ('O'), with_parity ('K'), 0x0c, 0x80, 0x80 };
  const GstVideoInfo info = video_info ("I420", 720, 486, "interlace-mode=interleaved");
  g_autoptr (GstHarness) harness = video_harness ("line21encoder", &info);
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, info.size, NULL);

  gst_buffer_memset (buffer, 0, 16, info.size);
  gst_buffer_add_video_caption_meta (
      buffer, GST_VIDEO_CAPTION_TYPE_CEA608_S334_1A, triplets, sizeof triplets);

  g_autoptr (GstBuffer) drawn = gst_harness_push_and_pull (harness, buffer);
  const guint8 *row = buffer_data (drawn) + 720;
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, 13500000, 1);

  for (int x = 0; x < 720; x++)
    signal.ire[20 * 858 + 1 + 122 + x] = (float) (row[x] - row[719]) * 100 / 219;

  g_autoptr (GBytes) bytes = signal_store (&signal, SL_SAMPLE_S16);
  g_autoptr (TempFile) file = temp_file_new (bytes);
  g_autoptr (Run) run = run_pipeline ("filesrc location=%s ! cvbsparse ! cvbsdec", file);
  const GstVideoCaptionMeta *caption = gst_buffer_get_video_caption_meta (run_buffer (run, 0));

  ck_assert (caption && caption->size == 3);
  ck_assert (memcmp (caption->data, triplets, 3) == 0);
}
GST_END_TEST

GST_START_TEST (a_signal_with_no_data_has_no_metas)
{
  g_autoptr (Run) run = run_pipeline (
      "cvbstestsrc num-buffers=10 ! video/x-cvbs,format=F32LE ! cvbsimpair noise=12 ! cvbsdec");

  for (int n = 0; n < 10; n++)
    ck_assert (!gst_buffer_get_video_caption_meta (run_buffer (run, n)) &&
        !gst_buffer_get_video_time_code_meta (run_buffer (run, n)));
}
GST_END_TEST

static const struct {
  const char *standard, *region;
  int width, height, left, top;
  gboolean is_top_first;
} regions[] = {
  { "ntsc", "active", 720, 486, 0, 5, FALSE },
  { "ntsc", "full", 858, 525, 122, 44, TRUE },
  { "pal", "active", 720, 576, 0, 0, TRUE },
  { "pal", "full", 864, 625, 132, 44, TRUE },
};

GST_START_TEST (a_larger_region_has_the_picture_in_its_place)
{
  g_autoptr (Run) plain =
      run_pipeline ("cvbstestsrc num-buffers=1 standard=%s ! cvbsdec", regions[__i__].standard);
  g_autoptr (Run) run = run_pipeline (
      "cvbstestsrc num-buffers=1 standard=%s ! cvbsdec region=%s ! video/x-raw,format=UYVY",
      regions[__i__].standard, regions[__i__].region);
  GstVideoInfo infos[2];

  ck_assert (gst_video_info_from_caps (&infos[0], plain->caps) &&
      gst_video_info_from_caps (&infos[1], run->caps));

  g_auto (GstVideoFrame) picture = video_map (&infos[0], run_buffer (plain, 0));
  g_auto (GstVideoFrame) frame = video_map (&infos[1], run_buffer (run, 0));

  ck_assert (infos[1].width == regions[__i__].width && infos[1].height == regions[__i__].height);
  ck_assert_int_eq (GST_VIDEO_FRAME_IS_TFF (&frame), regions[__i__].is_top_first);
  for (int c = 0; c < 3; c++) {
    /* The top and bottom rows are skipped, because the comb has different neighbouring lines
     * there. */
    FOR_EACH_PIXEL (&picture, c, x, y) {
      if (y > 3 && y < infos[0].height - 4)
        assert_pixel (&frame, c, x + (regions[__i__].left >> (c > 0)), y + regions[__i__].top,
            video_at (&picture, c, x, y), 1);
    }
  }
  /* Sync is clipped to the minimum code. */
  if (regions[__i__].left > 0)
    assert_pixel (&frame, 0, 30, 200, 1, 0);
}
GST_END_TEST

TEST_MAIN ("vertical-interval")
{
  tcase_add_loop_test (tests, metas_come_through_the_signal, 0, 2 * G_N_ELEMENTS (kinds));
  tcase_add_loop_test (tests, ffmpeg_reads_the_same_from_the_full_raster, 0, 2);
  tcase_add_test (tests, captions_from_the_stock_encoder_are_read);
  tcase_add_test (tests, a_signal_with_no_data_has_no_metas);
  ADD_FOR_EACH (tests, a_larger_region_has_the_picture_in_its_place, regions);
}
