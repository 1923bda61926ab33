/* Tests cvbsscope's readings against the figures in the standards. */
#include "support/tube.h"

#define BARS "cvbstestsrc num-buffers=2 pattern=bars75 "
#define AS_U8 " ! video/x-cvbs,format=U8,rate=28636363"

static const struct {
  const char *source;
  double sync, burst, white, line_rate, swing;
} signals[] = {
  { BARS AS_U8, 40, 40, 76.9, 15734.27, 1 },
  { BARS "! video/x-cvbs,format=S16LE,rate=13500000 ! cvbsimpair gain=0.3 invert=true", 40, 40,
      76.9, 15734.27, 1 },
  { BARS "! video/x-cvbs,format=F32LE,rate=40000000", 40, 40, 76.9, 15734.27, 1 },
  { BARS "! cvbssync", 40, 40, 76.9, 15734.27, 1 },
  { BARS "standard=pal" AS_U8, 42.9, 42.9, 75, 15625, 1 / 0.925 },
};

GST_START_TEST (the_figures_and_vectors_are_the_standards)
{
  g_autoptr (Run) run = run_pipeline ("%s ! cvbsscope view=vector", signals[__i__].source);

  assert_ran (run, 2);
  ck_assert (!run->warning);
  assert_near (scope_figure (run, "sync-level"), signals[__i__].sync, 0.5);
  assert_near (scope_figure (run, "sync-width"), 4.7, 0.03);
  assert_near (scope_figure (run, "burst-level"), signals[__i__].burst, 1);
  assert_near (scope_figure (run, "white-level"), signals[__i__].white, 1);
  assert_near (scope_figure (run, "line-rate"), signals[__i__].line_rate, 0.1);
  assert_bars_on_target (run, signals[__i__].swing);
}
GST_END_TEST

/* Reads the minimum and maximum level of the trace, in IRE, at time `us` in a one-line sweep. */
static void
read_trace (const Run *run, double us, double levels[2])
{
  const int middle = 56 + (int) ((us / 63.556 + 0.05) * 800);

  levels[0] = 999;
  levels[1] = -999;
  for (int y = 36; y < 662; y++) {
    for (int x = middle - 8; x <= middle + 8; x++) {
      if (tube_glow (run, x, y) > 120) {
        levels[0] = MIN (levels[0], 140 - (y + 0.5 - 36) * 195 / 626);
        levels[1] = MAX (levels[1], 140 - (y + 0.5 - 36) * 195 / 626);
      }
    }
  }
}

/* Cyan, at 28 us, is 56.1 IRE with 87.7 IRE of chroma peak to peak. Line 5 has only broad
 * pulses. */
static const struct {
  const char *settings;
  double us, low, high;
} traces[] = {
  { "line=100", 2.3, -40, -40 },
  { "line=100", 28, 12.25, 99.95 },
  { "line=0", 13, 76.9, 76.9 },
  { "line=5", 20, -40, -40 },
  { "line=400 response=luma", 28, 56.1, 56.1 },
  { "response=chroma line=100", 28, -43.85, 43.85 },
  { "response=chroma", 13, 0, 0 },
  { "sweep=two-lines line=100", 63.556 / 2 + 1.2, -40, -40 },
};

GST_START_TEST (the_trace_lies_on_the_graticule)
{
  g_autoptr (Run) run = run_pipeline (
      BARS "! video/x-cvbs,format=S16LE,rate=28636363 ! cvbsscope %s", traces[__i__].settings);
  double levels[2];

  read_trace (run, traces[__i__].us, levels);
  assert_near (levels[0], traces[__i__].low, 1.5);
  assert_near (levels[1], traces[__i__].high, 1.5);
}
GST_END_TEST

GST_START_TEST (the_cursor_reads_a_sample_of_the_file)
{
  g_autoptr (Run) samples = run_pipeline ("cvbstestsrc num-buffers=1" AS_U8);
  g_autoptr (Run) run =
      run_pipeline ("cvbstestsrc num-buffers=1" AS_U8 " ! cvbsscope line=100 cursor=28");
  gint64 sample = 0;

  ck_assert (gst_structure_get_int64 (run->message, "cursor-sample", &sample));
  assert_near (sample, 99 * 1820 + 2 * SL_ZERO_H + 28 * 28.636, 1);
  assert_near (scope_figure (run, "cursor-level"), (run_data (samples, 0)[sample] - 60) / 1.4, 0.5);
}
GST_END_TEST

static const char *const edge_sources[] = { "video/x-cvbs,format=U16LE,rate=100000000",
  "video/x-cvbs,format=F32LE,rate=80000000" };

/* The tolerance is 3 IRE because the edge falls by up to that much in half a sample. */
GST_START_TEST (time_zero_is_half_way_down_the_sync_edge)
{
  g_autoptr (Run) run =
      run_pipeline (BARS "! %s ! cvbsscope line=100 cursor=0", edge_sources[__i__]);

  assert_near (scope_figure (run, "cursor-level"), -20, 3);
}
GST_END_TEST

GST_START_TEST (noise_and_clipping_are_told)
{
  g_autoptr (Run) noisy = run_pipeline (
      BARS "! video/x-cvbs,format=F32LE,rate=14318182 ! cvbsimpair noise=2 ! cvbsscope");
  g_autoptr (Run) loud = run_pipeline (BARS AS_U8 " ! cvbsimpair gain=1.2 ! cvbsscope sweep=field");

  assert_near (scope_figure (noisy, "snr"), 34, 1.5);
  assert_says (loud->warning, "clips");
  /* All of sync is clipped, and sync takes 8% of the time. */
  assert_near (scope_figure (loud, "clipped"), 0.08, 0.01);
}
GST_END_TEST

static const struct {
  const char *faults;
  gboolean hides_noise;
} overloads[] = { { "gain=1.4", TRUE }, { "offset=-20", TRUE }, { "offset=50", FALSE } };

/* The last overload clips only the bars, so the noise can still be measured. */
GST_START_TEST (clipped_sync_tips_give_no_noise_figure)
{
  g_autoptr (Run) run =
      run_pipeline (BARS AS_U8 " ! cvbsimpair noise=2 %s ! cvbsscope", overloads[__i__].faults);

  assert_says (run->warning, "clips");
  ck_assert (gst_structure_has_field (run->message, "sync-level"));
  if (overloads[__i__].hides_noise)
    ck_assert (!gst_structure_has_field (run->message, "snr"));
  else
    assert_near (scope_figure (run, "snr"), 35, 3);
}
GST_END_TEST

/* Runs cvbsscope on a sine of 50 IRE peak to peak, at an eighth of the sample rate. */
static Run *
run_on_sine (const char *view)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_8FSC, 2);

  for (int i = 0; i < signal.count; i++)
    signal.ire[i] = (float) (50 + 25 * sin (i * G_PI / 4));

  g_autoptr (GBytes) bytes = signal_store_scaled (&signal, SL_SAMPLE_U8, 60, 1.4);
  g_autoptr (TempFile) file = temp_file_new (bytes);

  return run_pipeline (
      "filesrc location=%s ! cvbsparse format=u8 rate=28636363 ! cvbsscope view=%s", file, view);
}

GST_START_TEST (it_draws_with_no_lock)
{
  g_autoptr (Run) waveform = run_on_sine ("waveform");
  g_autoptr (Run) spectrum = run_on_sine ("spectrum");
  g_autoptr (Run) vector = run_on_sine ("vector");
  gboolean is_locked = TRUE;
  double levels[2];
  int y = 80;

  ck_assert (gst_structure_get_boolean (waveform->message, "locked", &is_locked) && !is_locked);
  assert_near (scope_figure (vector, "range"), 70 / 255.0, 0.005);
  read_trace (waveform, 30, levels);
  assert_near (levels[0], 25, 2);
  assert_near (levels[1], 75, 2);
  while (y < 660 && tube_glow (spectrum, 56 + 880 / 4, y) < 120)
    y++;
  assert_near (10 - (y - 36) / 6.25, -6, 0.5);
}
GST_END_TEST

GST_START_TEST (the_raster_has_sync_and_blanking)
{
  g_autoptr (Run) run = run_pipeline (BARS AS_U8 " ! cvbsscope view=raster");
  static const double spots[][3] = { { 2, 100, -40 }, { 8.7, 100, 0 }, { 13, 100, 76.9 },
    { 13, 15, 0 }, { 13, 5, -40 } };

  for (gsize i = 0; i < G_N_ELEMENTS (spots); i++) {
    const long x = 56 + lround ((spots[i][0] / 63.556 + 0.05) * 800),
               y = 86 + 2 * (lround (spots[i][1]) - 1);

    assert_near (run_data (run, 1)[4 * (y * 960 + x)] / 1.7 - 45, spots[i][2], 1.5);
  }
}
GST_END_TEST

static const char *const field_readers[] = { "cvbsscope", "cvbssync", "cvbsdec" };

GST_START_TEST (a_standard_of_other_lines_gets_a_warning)
{
  g_autoptr (Run) wrong = run_pipeline (BARS "! %s standard=pal", field_readers[__i__]);
  g_autoptr (Run) right =
      run_pipeline (BARS "standard=pal ! %s standard=pal", field_readers[__i__]);

  assert_says (wrong->warning, "has 625 lines, but the signal has 525");
  ck_assert_msg (!right->warning, "%s", right->warning);
}
GST_END_TEST

GST_START_TEST (less_than_a_frame_is_an_error)
{
  g_autoptr (Run) run =
      run_pipeline ("cvbstestsrc num-buffers=1 ! cvbssync ! identity eos-after=2 ! cvbsscope");

  assert_says (run->error, "one whole frame");
}
GST_END_TEST

TEST_MAIN ("cvbsscope")
{
  ADD_FOR_EACH (tests, the_figures_and_vectors_are_the_standards, signals);
  ADD_FOR_EACH (tests, the_trace_lies_on_the_graticule, traces);
  tcase_add_test (tests, the_cursor_reads_a_sample_of_the_file);
  ADD_FOR_EACH (tests, time_zero_is_half_way_down_the_sync_edge, edge_sources);
  tcase_add_test (tests, noise_and_clipping_are_told);
  ADD_FOR_EACH (tests, clipped_sync_tips_give_no_noise_figure, overloads);
  ADD_FOR_EACH (tests, a_standard_of_other_lines_gets_a_warning, field_readers);
  tcase_add_test (tests, less_than_a_frame_is_an_error);
  tcase_add_test (tests, it_draws_with_no_lock);
  tcase_add_test (tests, the_raster_has_sync_and_blanking);
}
