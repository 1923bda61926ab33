/* Tests that cvbsdec's caps follow the signal's standard. */
#include "support/pipeline.h"

#define RATE 20000000
#define CAPS "video/x-cvbs, format=S16LE, rate=20000000"

static const struct {
  const char *properties, *caps;
  int count;
} rasters[] = {
  { "standard=pal",
      "height=576, framerate=25/1, pixel-aspect-ratio=12/11, "
      "interlace-mode=interleaved, field-order=top-field-first",
      2 },
  { "standard=pal-60", "height=480, framerate=30000/1001, pixel-aspect-ratio=10/11", 2 },
  { "scan=progressive",
      "height=240, framerate=60000/1001, pixel-aspect-ratio=5/11, "
      "interlace-mode=progressive",
      4 },
  { "standard=pal-n scan=progressive",
      "height=288, framerate=50/1, pixel-aspect-ratio=6/11, "
      "interlace-mode=progressive",
      4 },
};

static void
assert_raster (const Run *run, int index)
{
  g_autofree char *text = g_strconcat ("video/x-raw, width=720, ", rasters[index].caps, NULL);
  g_autoptr (GstCaps) expected = gst_caps_from_string (text);

  assert_ran (run, rasters[index].count);
  ck_assert (!run->warning);
  ck_assert (gst_caps_is_subset (run->caps, expected));
  ck_assert_int_eq (GST_BUFFER_FLAG_IS_SET (run_buffer (run, 0), GST_VIDEO_BUFFER_FLAG_INTERLACED),
      rasters[index].count == 2);
}

GST_START_TEST (the_source_makes_each_raster)
{
  g_autoptr (Run) run =
      run_pipeline ("cvbstestsrc num-buffers=2 %s ! cvbsdec", rasters[__i__].properties);

  assert_raster (run, __i__);
}
GST_END_TEST

/* The test uses I420, whose chroma rows are laid out differently for interlaced and progressive
 * video. */
GST_START_TEST (the_encoder_keeps_each_row_in_its_place)
{
  g_autofree char *source =
      g_strdup_printf ("videotestsrc num-buffers=%d pattern=smpte ! "
                       "video/x-raw, format=I420, colorimetry=bt601, width=720, %s",
          rasters[__i__].count, rasters[__i__].caps);
  g_autoptr (Run) input = run_pipeline ("%s", source);
  g_autoptr (Run) run = run_pipeline (
      "%s ! cvbsenc %s ! cvbsdec ! video/x-raw, format=I420", source, rasters[__i__].properties);
  const gsize height = gst_buffer_get_size (run_buffer (input, 0)) / 1080;

  assert_raster (run, __i__);
  for (gsize row = 2; row < height - 2; row++)
    assert_near (run_data (run, 1)[row * 720 + 50], run_data (input, 1)[row * 720 + 50], 16);
  for (gsize row = 2; row < height / 4; row++) {
    const gsize at = height * 720 + row * 360 + 80;

    assert_near (run_data (run, 1)[at], run_data (input, 1)[at], 2);
  }
}
GST_END_TEST

/* Three frames each of 480i, 240p, 576i and 480i. */
static GPtrArray *
decode_mixture (const char *sink_caps, int n_parts)
{
  g_autoptr (GstHarness) harness = gst_harness_new ("cvbsdec");
  g_auto (Signal) signal = { 0 };

  for (int part = 0; part < n_parts; part++) {
    g_auto (Signal) more = signal_of_standard (part == 2 ? SL_STANDARD_PAL : SL_STANDARD_NTSC,
        part == 1 ? SL_PROGRESSIVE : SL_INTERLACED, RATE, 3);

    signal_append (&signal, &more);
  }

  g_autoptr (GBytes) bytes = signal_store (&signal, SL_SAMPLE_S16);

  gst_harness_set_caps_str (harness, CAPS, sink_caps);
  harness_push_bytes (harness, bytes, 100000, 0);
  return harness_finish (harness);
}

GST_START_TEST (a_switch_of_scan_renegotiates)
{
  g_autoptr (GPtrArray) frames = decode_mixture ("video/x-raw", 4);
  g_autoptr (GString) heights = g_string_new ("");
  gsize last = 0;

  for (guint i = 0; i < frames->len; i++) {
    const gsize height = gst_buffer_get_size (frames->pdata[i]) / 1440;

    if (height != last)
      g_string_append_printf (heights, " %zu", height);
    last = height;
  }
  ck_assert_str_eq (heights->str, " 480 240 576 480");
}
GST_END_TEST

GST_START_TEST (progressive_fields_are_paired_for_a_sink_that_wants_interlace)
{
  g_autoptr (GPtrArray) frames = decode_mixture ("video/x-raw, height=480", 2);

  ck_assert_int_eq (frames->len, 6);
  for (guint i = 0; i < frames->len; i++) {
    assert_exact_bars (buffer_data (frames->pdata[i]));
    assert_near (
        GST_BUFFER_DURATION (frames->pdata[i]), FRAME_SECONDS * GST_SECOND, 0.2 * GST_MSECOND);
  }
}
GST_END_TEST

GST_START_TEST (it_says_when_the_signal_is_not_the_one_asked_for)
{
  g_autoptr (Run) named =
      run_pipeline ("cvbstestsrc num-buffers=2 standard=pal ! cvbsdec standard=ntsc");
  g_autoptr (Run) sized =
      run_pipeline ("cvbstestsrc num-buffers=2 standard=pal ! cvbsdec ! video/x-raw,height=480");

  assert_ran (named, 2);
  assert_says (named->warning, "decoded as pal");
  assert_says (sized->error, "720x576");
}
GST_END_TEST

GST_START_TEST (a_named_standard_is_not_second_guessed)
{
  g_autoptr (Run) run =
      run_pipeline ("cvbstestsrc num-buffers=2 standard=pal-60 ! cvbsdec standard=ntsc");

  ck_assert_str_eq (gst_structure_get_string (run->message, "standard"), "ntsc");
}
GST_END_TEST

GST_START_TEST (silence_before_a_signal_has_its_size)
{
  const SlScanMode mode = __i__ % 2;
  g_auto (Signal) bars =
      signal_of_standard (mode ? SL_STANDARD_NTSC : SL_STANDARD_PAL, mode, RATE, 2);
  g_auto (Signal) signal = { g_new0 (float, bars.count), bars.count };

  signal_add_noise (&signal, 1, 1);
  signal_append (&signal, &bars);

  g_autoptr (GBytes) bytes = signal_store (&signal, SL_SAMPLE_S16);
  g_autoptr (TempFile) file = temp_file_new (bytes);
  const int height = mode ? 240 : 576;
  g_autoptr (Run) run = __i__ < 2
      ? run_pipeline ("filesrc location=%s ! cvbsparse ! cvbsdec", file)
      : run_pipeline (
            "filesrc location=%s ! " CAPS " ! cvbsdec ! video/x-raw,height=%d", file, height);

  assert_ran (run, mode ? 8 : 4);
  for (guint i = 0; i < run->buffers->len; i++)
    ck_assert_uint_eq (gst_buffer_get_size (run_buffer (run, i)), 1440L * height);
}
GST_END_TEST

GST_START_TEST (silence_of_the_wrong_size_gets_the_remedy)
{
  g_auto (Signal) bars = signal_of_standard (SL_STANDARD_PAL, SL_INTERLACED, RATE, 3);
  g_auto (Signal) signal = { g_new0 (float, bars.count), bars.count };

  signal_append (&signal, &bars);

  g_autoptr (GBytes) bytes = signal_store (&signal, SL_SAMPLE_S16);
  g_autoptr (TempFile) file = temp_file_new (bytes);
  g_autoptr (Run) run = run_pipeline ("filesrc location=%s ! " CAPS " ! cvbsdec", file);
  g_autoptr (Run) mended =
      run_pipeline ("filesrc location=%s ! " CAPS " ! cvbsdec standard=pal", file);

  assert_says (run->last_warning, "set standard=pal");
  assert_ran (mended, 6);
  ck_assert_uint_eq (gst_buffer_get_size (run_buffer (mended, 0)), 1440L * 576);
}
GST_END_TEST

static const char *const primaries[][3] = {
  { "pal", "identity", "bt601" },
  { "pal", "video/x-raw,colorimetry=2:4:16:3", "2:4:16:3" },
  { "pal-m", "identity", "bt601" },
};

GST_START_TEST (the_primaries_of_625_lines_may_be_asked_for)
{
  g_autoptr (Run) run = run_pipeline ("cvbstestsrc num-buffers=2 standard=%s ! cvbsdec ! %s",
      primaries[__i__][0], primaries[__i__][1]);

  ck_assert_msg (!run->error, "%s", run->error);
  ck_assert_str_eq (gst_structure_get_string (gst_caps_get_structure (run->caps, 0), "colorimetry"),
      primaries[__i__][2]);
}
GST_END_TEST

static const char *const sources[] = { "cvbstestsrc", "videotestsrc ! cvbsenc" };

GST_START_TEST (the_standard_changes_while_playing)
{
  g_autofree char *description = g_strdup_printf ("%s name=source ! cvbsdec", sources[__i__]);
  g_autoptr (GstHarness) harness = gst_harness_new_parse (description);
  g_autoptr (GstElement) source = gst_bin_get_by_name (GST_BIN (harness->element), "source");
  GstClockTime last = 0;
  gsize height = 0;

  gst_harness_play (harness);
  for (int n = 0; n < 200 && height != 576; n++) {
    g_autoptr (GstBuffer) frame = gst_harness_pull (harness);

    ck_assert (GST_BUFFER_PTS (frame) >= last);
    last = GST_BUFFER_PTS (frame) + GST_BUFFER_DURATION (frame);
    height = gst_buffer_get_size (frame) / 1440;
    gst_util_set_object_arg (G_OBJECT (source), "standard", "pal");
  }
  ck_assert_uint_eq (height, 576);
}
GST_END_TEST

static const char *const unguessed[] = { "standard=pal", "scan=progressive" };

static GstPadProbeReturn
count_caps (GstPad *pad, GstPadProbeInfo *info, gpointer count)
{
  *(int *) count += GST_EVENT_TYPE (info->data) == GST_EVENT_CAPS;
  return GST_PAD_PROBE_OK;
}

/* The first caps must be right, because most muxers do not accept a change of size. */
GST_START_TEST (the_first_caps_are_those_of_the_first_frame)
{
  g_autoptr (Run) run =
      run_prepare ("cvbstestsrc num-buffers=3 %s ! cvbsdec name=it", unguessed[__i__]);
  g_autoptr (GstElement) decoder = gst_bin_get_by_name (GST_BIN (run->pipeline), "it");
  int count = 0;

  gst_element_set_state (run->pipeline, GST_STATE_NULL);
  gst_pad_add_probe (
      decoder->srcpads->data, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, count_caps, &count, NULL);
  run_play (run);
  ck_assert (!run->error);
  ck_assert_int_eq (count, 1);
}
GST_END_TEST

TEST_MAIN ("cvbsdec-standards")
{
  ADD_FOR_EACH (tests, the_source_makes_each_raster, rasters);
  ADD_FOR_EACH (tests, the_encoder_keeps_each_row_in_its_place, rasters);
  tcase_add_test (tests, a_switch_of_scan_renegotiates);
  tcase_add_test (tests, progressive_fields_are_paired_for_a_sink_that_wants_interlace);
  tcase_add_test (tests, it_says_when_the_signal_is_not_the_one_asked_for);
  tcase_add_test (tests, a_named_standard_is_not_second_guessed);
  tcase_add_loop_test (tests, silence_before_a_signal_has_its_size, 0, 4);
  tcase_add_test (tests, silence_of_the_wrong_size_gets_the_remedy);
  ADD_FOR_EACH (tests, the_primaries_of_625_lines_may_be_asked_for, primaries);
  ADD_FOR_EACH (tests, the_standard_changes_while_playing, sources);
  ADD_FOR_EACH (tests, the_first_caps_are_those_of_the_first_frame, unguessed);
}
