/* Tests cvbsdec as a GStreamer element. The signal processing is tested in core/decoder.c. */
#include "support/pipeline.h"

#define U8_CAPS "video/x-cvbs, format=U8, rate=14318181"
#define S16_CAPS "video/x-cvbs, format=S16LE, rate=28636363"
#define BARS "cvbstestsrc num-buffers=1 ! cvbsdec"
#define FRAME_TIME (FRAME_SECONDS * GST_SECOND)

static GBytes *
capture (SlPatternId pattern, SlSampleFormat format, int frames)
{
  g_auto (Signal) signal =
      signal_of_pattern (pattern, format == SL_SAMPLE_U8 ? RATE_4FSC : RATE_8FSC, frames);

  /* The noise is dither. Without it, 8-bit samples that are locked to the subcarrier give every
   * burst the same rounding error. */
  signal_add_noise (&signal, 0.4, 1);
  return signal_store (&signal, format);
}

static GstHarness *
decoder_new (const char *caps)
{
  GstHarness *harness = gst_harness_new ("cvbsdec");

  gst_harness_set_src_caps_str (harness, caps);
  return harness;
}

static void
assert_frame_at (GstBuffer *buffer, double time)
{
  assert_near (GST_BUFFER_PTS (buffer), time, 100);
  assert_near (GST_BUFFER_DURATION (buffer), FRAME_TIME, 100);
  assert_exact_bars (buffer_data (buffer));
}

GST_START_TEST (frames_are_described_in_full)
{
  g_autoptr (Run) run = run_pipeline ("cvbstestsrc num-buffers=3 ! cvbsdec");
  g_autoptr (GstCaps) expected = gst_caps_from_string (
      "video/x-raw, format=Y42B, width=720, height=480, framerate=30000/1001, "
      "pixel-aspect-ratio=10/11, interlace-mode=interleaved, field-order=top-field-first, "
      "colorimetry=bt601, chroma-site=mpeg2");

  assert_ran (run, 3);
  ck_assert (!run->warning);
  ck_assert (gst_caps_is_equal (run->caps, expected));
  for (int i = 0; i < 3; i++) {
    GstBuffer *buffer = run_buffer (run, i);

    assert_frame_at (buffer, i * FRAME_TIME);
    ck_assert (GST_BUFFER_FLAG_IS_SET (
        buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF));
    ck_assert_int_eq (GST_BUFFER_IS_DISCONT (buffer), i == 0);
  }
}
GST_END_TEST

static const char *const formats[] = { "I420", "UYVY", "I422_10LE", "GRAY8", "GRAY16_LE" };

GST_START_TEST (every_format_holds_the_same_picture)
{
  g_autoptr (Run) plain = run_pipeline (BARS);
  g_autoptr (Run) other = run_pipeline (BARS " ! video/x-raw,format=%s", formats[__i__]);
  gboolean has_low_bits = FALSE;
  GstVideoFrame frame;
  GstVideoInfo info;

  ck_assert (gst_video_info_from_caps (&info, other->caps));
  ck_assert (gst_video_frame_map (&frame, &info, run_buffer (other, 0), GST_MAP_READ));
  for (int c = 0; c < (int) GST_VIDEO_INFO_N_COMPONENTS (&info); c++) {
    const int depth = GST_VIDEO_INFO_COMP_DEPTH (&info, c);

    for (int y = 1; y < 480; y += 25) {
      for (int x = 0; x < 720; x += 2) {
        const guint8 *at = GST_VIDEO_FRAME_COMP_DATA (&frame, c) +
            (y >> info.finfo->h_sub[c]) * GST_VIDEO_FRAME_COMP_STRIDE (&frame, c) +
            (x >> info.finfo->w_sub[c]) * GST_VIDEO_FRAME_COMP_PSTRIDE (&frame, c);
        const double code = ldexp (depth > 8 ? GST_READ_UINT16_LE (at) : *at, 8 - depth);

        assert_near (code, picture_at (run_data (plain, 0), c, x, y), info.finfo->h_sub[c] ? 3 : 1);
        has_low_bits |= code != floor (code);
      }
    }
  }
  ck_assert_int_eq (has_low_bits, GST_VIDEO_INFO_COMP_DEPTH (&info, 0) > 8);
  gst_video_frame_unmap (&frame);
}
GST_END_TEST

GST_START_TEST (colour_is_chosen_over_grey_that_needs_no_conversion)
{
  g_autoptr (Run) run = run_pipeline (BARS " ! videoconvert ! video/x-raw,format={GRAY8,RGB}");

  ck_assert_str_eq (
      gst_structure_get_string (gst_caps_get_structure (run->caps, 0), "format"), "RGB");
}
GST_END_TEST

static void
red_and_blue_fields (gconstpointer source, int row, SlSourceRow *out)
{
  for (int x = 0; x < 720; x++) {
    out->y[x] = 0.4F;
    out->pb[x] = row % 2 ? 0.25F : 0;
    out->pr[x] = row % 2 ? 0 : 0.25F;
  }
}

GST_START_TEST (i420_keeps_the_fields_colours_apart)
{
  g_auto (Signal) signal = signal_of_rows (red_and_blue_fields, 0, RATE_4FSC, 1, TRUE);
  g_autoptr (GBytes) bytes = signal_store (&signal, SL_SAMPLE_U8);
  g_autoptr (GstHarness) harness = decoder_new (U8_CAPS);

  gst_harness_set_sink_caps_str (harness, "video/x-raw, format=I420");
  harness_push_bytes (harness, bytes, 65536, 0);

  g_autoptr (GPtrArray) frames = harness_finish (harness);
  const guint8 *cb = buffer_data (frames->pdata[0]) + 720 * 480;

  for (int row = 0; row < 240; row++)
    assert_near (cb[row * 360 + 180], row % 2 ? 184 : 128, 1);
}
GST_END_TEST

static char *
decode_checksum (GBytes *bytes, gsize piece, guint n_threads, const char *cpu, const char *comb)
{
  g_setenv ("SCANLINE_CPU", cpu, TRUE);

  g_autoptr (GstHarness) harness = decoder_new (S16_CAPS);
  g_autoptr (GBytes) head = g_bytes_new_from_bytes (bytes, 0, 9001);
  g_autoptr (GBytes) rest = g_bytes_new_from_bytes (bytes, 9001, g_bytes_get_size (bytes) - 9001);

  g_object_set (harness->element, "n-threads", n_threads, NULL);
  gst_util_set_object_arg (G_OBJECT (harness->element), "comb", comb);
  gst_harness_set_sink_caps_str (harness, "video/x-raw, format=I422_10LE");
  harness_push_bytes (harness, head, piece % 2 ? 1 : piece, 0);
  harness_push_bytes (harness, rest, piece, GST_CLOCK_TIME_NONE);

  g_autoptr (GPtrArray) frames = harness_finish (harness);

  ck_assert_int_eq (frames->len, 5);
  return checksum_of (frames);
}

GST_START_TEST (output_is_the_same_for_any_split_threads_and_cpu)
{
  const SlEncoderSettings settings = { __i__ & 2 ? SL_STANDARD_PAL : SL_STANDARD_NTSC, TRUE,
    SL_INTERLACED };
  const char *comb = __i__ & 1 ? "3d" : "2d";
  g_auto (Signal) signal =
      signal_encode (&settings, sl_pattern_row, SL_PATTERN_ZONE_PLATE, RATE_8FSC, 6);

  signal_cut (&signal, 300000, signal.count - 300000);
  signal_add_noise (&signal, 3, 1);

  g_autoptr (GBytes) bytes = signal_store (&signal, SL_SAMPLE_S16);
  g_autofree char *plain = decode_checksum (bytes, 1 << 24, 1, "baseline", comb);
  g_autofree char *split = decode_checksum (bytes, 333, 1, "avx2", comb);
  g_autofree char *threaded = decode_checksum (bytes, 4096, 7, "avx512", comb);

  ck_assert_str_eq (split, plain);
  ck_assert_str_eq (threaded, plain);
}
GST_END_TEST

/* The red bar's Y, Cb and Cr, which are 65.1, 99.7 and 212 with the default settings. */
static const struct {
  const char *properties;
  double y, cb, cr;
} controls[] = {
  { "brightness=0.1", 87, 99.7, 212 },
  { "contrast=2", 114.2, 99.7, 212 },
  { "saturation=0.5", 65.1, 113.8, 170 },
  { "saturation=0", 65.1, 128, 128 },
  { "hue=1", 65.1, 156.3, 44 },
  /* The hue turns 90 degrees clockwise in the U-V plane. Cb and Cr scale U and V differently. */
  { "hue=0.5", 65.1, 246.5, 148.1 },
  { "comb=3d", 65.1, 99.7, 212 },
  { "comb=notch", 65.1, 99.7, 212 },
  { "standard=ntsc-j", 77.8, 101.8, 205.7 },
};

GST_START_TEST (controls_move_the_picture)
{
  g_autoptr (Run) run = run_pipeline (BARS " %s", controls[__i__].properties);
  const Area red = { 545, 50, 40, 200 };

  assert_near (picture_mean (run_data (run, 0), 0, red), controls[__i__].y, 0.7);
  assert_near (picture_mean (run_data (run, 0), 1, red), controls[__i__].cb, 0.7);
  assert_near (picture_mean (run_data (run, 0), 2, red), controls[__i__].cr, 0.7);
}
GST_END_TEST

GST_START_TEST (properties_change_while_playing)
{
  g_autoptr (GBytes) bytes = capture (SL_PATTERN_SMPTE, SL_SAMPLE_U8, 2);
  g_autoptr (GstHarness) harness = decoder_new (U8_CAPS);

  harness_push_bytes (harness, bytes, 65536, 0);
  g_object_set (harness->element, "saturation", 0.0, "n-threads", 3, NULL);

  g_autoptr (GPtrArray) frames = harness_finish (harness);

  ck_assert_int_eq (frames->len, 2);
  assert_exact_bars (buffer_data (frames->pdata[0]));
  assert_near (measure_bars (buffer_data (frames->pdata[1])).saturation, 100, 0);
}
GST_END_TEST

GST_START_TEST (timestamps_are_those_of_line_1)
{
  g_autoptr (GBytes) bytes = capture (SL_PATTERN_SMPTE, SL_SAMPLE_U8, 3);
  g_autoptr (GBytes) late = g_bytes_new_from_bytes (bytes, 100000, 3 * FRAME_4FSC - 100000);
  g_autoptr (GstHarness) harness = decoder_new (U8_CAPS);

  harness_push_bytes (harness, late, 4096, 5 * GST_SECOND);

  g_autoptr (GPtrArray) frames = harness_finish (harness);

  ck_assert_int_eq (frames->len, 2);
  for (int i = 0; i < 2; i++)
    assert_frame_at (
        frames->pdata[i], (5 - 100000.0 / RATE_4FSC) * GST_SECOND + (i + 1) * FRAME_TIME);
}
GST_END_TEST

GST_START_TEST (frames_come_within_the_reported_latency)
{
  g_autoptr (GBytes) bytes = capture (SL_PATTERN_SMPTE, SL_SAMPLE_U8, 4);
  g_autoptr (GstHarness) harness = decoder_new (U8_CAPS);
  double worst = 0;

  gst_util_set_object_arg (G_OBJECT (harness->element), "comb", __i__ ? "3d" : "2d");
  for (int fed = 0; fed < 4 * FRAME_4FSC; fed += LINE_4FSC) {
    g_autoptr (GBytes) line = g_bytes_new_from_bytes (bytes, fed, LINE_4FSC);

    harness_push_bytes (harness, line, LINE_4FSC, GST_CLOCK_TIME_NONE);

    g_autoptr (GstBuffer) frame = gst_harness_try_pull (harness);

    if (frame)
      worst = fmax (worst,
          (double) (fed + LINE_4FSC) / RATE_4FSC * GST_SECOND - (double) GST_BUFFER_PTS (frame));
  }
  assert_near (gst_harness_query_latency (harness), worst + 1.5 * GST_MSECOND, 1.5 * GST_MSECOND);
}
GST_END_TEST

GST_START_TEST (a_caps_change_or_a_gap_in_time_loses_no_frame)
{
  g_autoptr (GBytes) first = capture (SL_PATTERN_SMPTE, SL_SAMPLE_U8, 1);
  g_autoptr (GBytes) second = capture (SL_PATTERN_SMPTE, SL_SAMPLE_S16, 1);
  g_autoptr (GstHarness) harness = decoder_new (U8_CAPS);
  g_autoptr (GstCaps) caps = gst_caps_from_string (S16_CAPS);

  harness_push_bytes (harness, first, 65536, 0);
  harness_push_bytes (harness, first, 65536, GST_SECOND);
  ck_assert (gst_harness_push_event (harness, gst_event_new_caps (caps)));
  harness_push_bytes (harness, second, 65536, GST_CLOCK_TIME_NONE);

  g_autoptr (GPtrArray) frames = harness_finish (harness);

  ck_assert_int_eq (frames->len, 3);
  assert_frame_at (frames->pdata[0], 0);
  assert_frame_at (frames->pdata[1], GST_SECOND);
  assert_frame_at (frames->pdata[2], GST_SECOND + FRAME_TIME);
  ck_assert (GST_BUFFER_IS_DISCONT (frames->pdata[1]));
}
GST_END_TEST

GST_START_TEST (a_flush_forgets_what_was_held)
{
  g_autoptr (GBytes) ramp = capture (SL_PATTERN_RAMP, SL_SAMPLE_U8, 1);
  g_autoptr (GBytes) bars = capture (SL_PATTERN_SMPTE, SL_SAMPLE_U8, 1);
  g_autoptr (GstHarness) harness = decoder_new (U8_CAPS);

  harness_push_bytes (harness, ramp, 65536, GST_SECOND);
  harness_flush (harness);
  harness_push_bytes (harness, bars, 65536, GST_CLOCK_TIME_NONE);

  g_autoptr (GPtrArray) frames = harness_finish (harness);

  ck_assert_int_eq (frames->len, 1);
  assert_frame_at (frames->pdata[0], 0);
}
GST_END_TEST

GST_START_TEST (late_frames_are_dropped_and_lock_is_kept)
{
  g_autoptr (GBytes) bytes = capture (SL_PATTERN_SMPTE, SL_SAMPLE_U8, 4);
  g_autoptr (GstHarness) harness = decoder_new (U8_CAPS);

  gst_harness_push_upstream_event (
      harness, gst_event_new_qos (GST_QOS_TYPE_UNDERFLOW, 2, 50 * GST_MSECOND, 0));
  harness_push_bytes (harness, bytes, 65536, 0);

  g_autoptr (GPtrArray) frames = harness_finish (harness);

  ck_assert_int_eq (frames->len, 2);
  assert_frame_at (frames->pdata[0], 2 * FRAME_TIME);
}
GST_END_TEST

static GstPadProbeReturn
offer_padded_pool (GstPad *pad, GstPadProbeInfo *probe, gpointer data)
{
  GstQuery *query = GST_PAD_PROBE_INFO_QUERY (probe);
  GstVideoAlignment alignment = { .padding_right = 48, .padding_top = 4 };

  if (GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION)
    return GST_PAD_PROBE_OK;

  g_autoptr (GstBufferPool) pool = gst_video_buffer_pool_new ();
  GstStructure *config = gst_buffer_pool_get_config (pool);
  GstCaps *caps;

  gst_query_parse_allocation (query, &caps, NULL);
  gst_buffer_pool_config_set_params (config, caps, PICTURE_SIZE, 0, 0);
  gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_ALIGNMENT);
  gst_buffer_pool_config_set_video_alignment (config, &alignment);
  ck_assert (gst_buffer_pool_set_config (pool, config));
  gst_query_add_allocation_pool (query, pool, PICTURE_SIZE, 0, 0);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return GST_PAD_PROBE_HANDLED;
}

GST_START_TEST (it_draws_into_a_padded_pool)
{
  g_autoptr (GBytes) bytes = capture (SL_PATTERN_SMPTE, SL_SAMPLE_U8, 1);
  g_autoptr (GstHarness) harness = gst_harness_new ("cvbsdec");
  g_autoptr (GstBuffer) packed = gst_buffer_new_allocate (NULL, PICTURE_SIZE, NULL);
  GstVideoFrame from, to;
  GstVideoInfo info;

  gst_pad_add_probe (
      harness->sinkpad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, offer_padded_pool, NULL, NULL);
  gst_harness_set_src_caps_str (harness, U8_CAPS);
  harness_push_bytes (harness, bytes, 65536, 0);

  g_autoptr (GPtrArray) frames = harness_finish (harness);

  gst_video_info_set_format (&info, GST_VIDEO_FORMAT_Y42B, 720, 480);
  ck_assert (gst_video_frame_map (&from, &info, frames->pdata[0], GST_MAP_READ));
  ck_assert (gst_video_frame_map (&to, &info, packed, GST_MAP_WRITE));
  ck_assert_int_eq (GST_VIDEO_FRAME_PLANE_STRIDE (&from, 0), 768);
  ck_assert (gst_video_frame_copy (&to, &from));
  gst_video_frame_unmap (&to);
  gst_video_frame_unmap (&from);
  assert_exact_bars (buffer_data (packed));
}
GST_END_TEST

GST_START_TEST (it_plays_the_same_again_and_again)
{
  g_autoptr (Run) run = run_pipeline (
      "cvbstestsrc pattern=zone-plate num-buffers=2 ! cvbsparse ! cvbsdec n-threads=2");
  g_autofree char *first = checksum_of (run->buffers);

  for (int i = 0; i < 3; i++) {
    g_ptr_array_set_size (run->buffers, 0);
    run_play (run);
    assert_ran (run, 2);

    g_autofree char *again = checksum_of (run->buffers);

    ck_assert_str_eq (again, first);
  }
}
GST_END_TEST

GST_START_TEST (it_says_what_is_wrong_with_its_input)
{
  g_autoptr (GBytes) bytes = capture (SL_PATTERN_SMPTE, SL_SAMPLE_U8, 2);
  g_autoptr (GBytes) scrap = g_bytes_new_from_bytes (bytes, 0, 100000);
  g_autoptr (TempFile) whole = temp_file_new (bytes);
  g_autoptr (TempFile) cut = temp_file_new (scrap);
  g_autoptr (Run) wrong_rate =
      run_pipeline ("filesrc location=%s ! video/x-cvbs,format=U8,rate=20000000 ! cvbsdec", whole);
  g_autoptr (Run) too_short = run_pipeline ("filesrc location=%s ! cvbsparse ! cvbsdec", cut);
  g_autoptr (Run) nothing = run_pipeline ("cvbstestsrc num-buffers=0 ! cvbsdec");

  assert_says (wrong_rate->warning, "U8 at 20000000");
  assert_says (too_short->error, "before one whole field");
  assert_ran (nothing, 0);
}
GST_END_TEST

/* The signal drops out part way through frame 1's first field, and returns at frame 3. */
static TempFile *
interrupted_capture (void)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 4);

  memset (signal.ire + FRAME_4FSC + 170 * LINE_4FSC, 0,
      (2 * FRAME_4FSC - 170 * LINE_4FSC) * sizeof (float));
  signal_add_noise (&signal, 1, 1);

  g_autoptr (GBytes) bytes = signal_store (&signal, SL_SAMPLE_S16);

  return temp_file_new (bytes);
}

GST_START_TEST (no_signal_is_shown_raw_held_or_blue)
{
  static const char *const modes[] = { "raw", "hold", "blue" };
  g_autoptr (TempFile) file = interrupted_capture ();
  g_autoptr (Run) run =
      run_pipeline ("filesrc location=%s ! cvbsparse ! cvbsdec no-signal=%s", file, modes[__i__]);
  const Area all = { 0, 0, PICTURE_WIDTH, PICTURE_HEIGHT };

  assert_ran (run, 4);
  assert_exact_bars (run_data (run, 3));
  assert_near (GST_BUFFER_PTS (run_buffer (run, 2)), 2 * FRAME_TIME, GST_MSECOND);
  if (__i__ == 0)
    assert_below (picture_mean (run_data (run, 2), 0, all), 16);
  if (__i__ == 1)
    ck_assert (memcmp (run_data (run, 2), run_data (run, 0), PICTURE_SIZE) == 0);
  if (__i__ == 2)
    ck_assert (picture_deviation (run_data (run, 2), 0, all, 35) == 0 &&
        picture_deviation (run_data (run, 2), 1, all, 212) == 0);
}
GST_END_TEST

GST_START_TEST (each_change_of_status_is_posted)
{
  g_autoptr (TempFile) file = interrupted_capture ();
  g_autoptr (GMappedFile) mapped = g_mapped_file_new (file, FALSE, NULL);
  g_autoptr (GBytes) bytes = g_mapped_file_get_bytes (mapped);
  g_autoptr (GstHarness) harness = decoder_new ("video/x-cvbs, format=S16LE, rate=14318181");
  g_autoptr (GstBus) bus = gst_bus_new ();
  g_autoptr (GstStructure) status = NULL;
  g_autoptr (GstStructure) expected = gst_structure_from_string (
      "cvbsdec, locked=true, standard=ntsc, scan=interlaced, colour=true, inverted=false, "
      "dropouts=(guint64)0, lost-fields=(guint64)3",
      NULL);
  double snr = 0, sync = 0, burst = 0;

  gst_element_set_bus (harness->element, bus);
  harness_push_bytes (harness, bytes, 100000, 0);
  g_ptr_array_unref (harness_finish (harness));
  for (int i = 0; i < 3; i++) {
    g_autoptr (GstMessage) message = gst_bus_pop_filtered (bus, GST_MESSAGE_ELEMENT);
    gboolean locked = FALSE;

    ck_assert (gst_structure_get_boolean (gst_message_get_structure (message), "locked", &locked));
    ck_assert_int_eq (locked, i != 1);
  }
  ck_assert (!gst_bus_pop_filtered (bus, GST_MESSAGE_ELEMENT));
  g_object_get (harness->element, "status", &status, NULL);
  ck_assert_msg (gst_structure_is_subset (status, expected), "%s", gst_structure_get_name (status));
  gst_structure_get (status, "snr", G_TYPE_DOUBLE, &snr, "sync-level", G_TYPE_DOUBLE, &sync,
      "burst-level", G_TYPE_DOUBLE, &burst, NULL);
  assert_near (snr, 40, 1);
  assert_near (sync, 40, 0.1);
  assert_near (burst, 40, 0.5);
  gst_element_set_bus (harness->element, NULL);
}
GST_END_TEST

TEST_MAIN ("cvbsdec")
{
  tcase_add_loop_test (tests, no_signal_is_shown_raw_held_or_blue, 0, 3);
  tcase_add_test (tests, each_change_of_status_is_posted);
  tcase_add_test (tests, frames_are_described_in_full);
  ADD_FOR_EACH (tests, every_format_holds_the_same_picture, formats);
  tcase_add_test (tests, colour_is_chosen_over_grey_that_needs_no_conversion);
  tcase_add_test (tests, i420_keeps_the_fields_colours_apart);
  tcase_add_loop_test (tests, output_is_the_same_for_any_split_threads_and_cpu, 0, 4);
  ADD_FOR_EACH (tests, controls_move_the_picture, controls);
  tcase_add_test (tests, properties_change_while_playing);
  tcase_add_test (tests, timestamps_are_those_of_line_1);
  tcase_add_loop_test (tests, frames_come_within_the_reported_latency, 0, 2);
  tcase_add_test (tests, a_caps_change_or_a_gap_in_time_loses_no_frame);
  tcase_add_test (tests, a_flush_forgets_what_was_held);
  tcase_add_test (tests, late_frames_are_dropped_and_lock_is_kept);
  tcase_add_test (tests, it_draws_into_a_padded_pool);
  tcase_add_test (tests, it_plays_the_same_again_and_again);
  tcase_add_test (tests, it_says_what_is_wrong_with_its_input);
}
