/* Tests calibration, swings and totals on tracks whose results are known. */
#include <check.h>
#include <math.h>

#include "support/suite.h"
#include "track/measure/report.h"
#include "track/measure/timeline.h"
#include "track/measure/zonefile.h"

typedef SlPoint (*PathFunc) (double time);

/* How a path is sampled. Position noise is uniform within +-`jitter` pixels on each axis. */
typedef struct {
  double seconds, jitter;
  double rate; /* frames per second, or 0 for 60 */
  double drop_share;
} Filming;

typedef struct {
  int n_swings, n_bouts, n_summaries;
  SlSwing swings[64];
  SlBout bouts[8];
  SlSummary summaries[16]; /* the bins, then the whole run */
  SlZoneTotals zones[4]; /* of the whole run */
} Results;

static void
keep_swing (gpointer data, const SlPosition *of, const SlSwing *swing)
{
  Results *results = data;

  results->swings[results->n_swings++ % 64] = *swing;
}

static void
keep_bout (gpointer data, const SlPosition *of, const SlBout *bout)
{
  Results *results = data;

  results->bouts[results->n_bouts++ % 8] = *bout;
}

static void
keep_summary (gpointer data, const SlSummary *summary)
{
  Results *results = data;

  results->summaries[results->n_summaries++] = *summary;
  memcpy (results->zones, summary->zones, summary->arena->zones->len * sizeof (SlZoneTotals));
}

static SlReportSettings
defaults (void)
{
  return (SlReportSettings){ .unit = "", .behaviour = { .dead_band = 3, .swings.max_tilt = 90 } };
}

/* `path` returns NaN where the target is lost. Every frame's stated duration is deliberately
 * wrong. */
static const Results *
measure_as (PathFunc path, Filming filming, SlReportSettings settings)
{
  static Results results;
  const double rate = filming.rate > 0 ? filming.rate : 60;
  const int n_frames = (int) lround (filming.seconds * rate);
  g_autoptr (GArray) zones = settings.zones ? g_array_ref (settings.zones) : sl_zones_new ();
  g_autoptr (GArray) arenas = sl_arenas_new (zones, 1, NULL);
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  SlTimeline timeline = { 0 };

  results = (Results){ 0 };
  settings.zones = zones;
  settings.arenas = arenas;

  g_autoptr (SlReport) report = sl_report_new (
      &settings, &(SlReportListener){ NULL, keep_swing, keep_bout, keep_summary, &results }, NULL);

  sl_report_set_frame (report, 640, 480, 1);
  for (int i = 0; i < n_frames; i++) {
    const SlPoint at = path (i / rate);
    SlTarget target = { 0 };

    if (filming.drop_share > 0 && i > 0 && i < n_frames - 1 &&
        g_rand_double (rand) < filming.drop_share)
      continue;
    if (!isnan (at.x))
      target = (SlTarget){ .found = TRUE,
        .at = { at.x + filming.jitter * g_rand_double_range (rand, -1, 1),
            at.y + filming.jitter * g_rand_double_range (rand, -1, 1) } };
    ck_assert (sl_report_add (report,
        &(SlSighting){
            sl_timeline_add (&timeline, (SlFrameTimes){ i / rate, 1.2 / rate, 1 / rate }), 1,
            &target },
        NULL));
  }
  ck_assert (sl_report_finish (report, NULL));
  return &results;
}

static const Results *
measure (PathFunc path, double seconds, double jitter, SlReportSettings settings)
{
  return measure_as (path, (Filming){ seconds, .jitter = jitter }, settings);
}

START_TEST (the_worked_example_holds)
{
  const SlCalibration calibration = sl_calibration_scaled (0.07, 0.04);
  const SlSwingSettings settings = defaults ().behaviour.swings;
  SlSwing swing = { .from = { 1, { 95, 42 } }, .to = { 1.522, { 73, 41 } } };

  ck_assert (sl_swing_measure (&swing, &calibration, &settings));
  assert_near (swing.dx, -1.540, 0.0005);
  assert_near (swing.distance, 1.541, 0.0005);
  assert_near (swing.speed, 2.951, 0.0005);
  assert_near (swing.angle, 181.5, 0.05);
}
END_TEST

/* Projects a floor position as a camera would that views the floor obliquely. */
static SlPoint
project (double x, double y)
{
  const double depth = 1 + 0.004 * x - 0.009 * y;

  return (SlPoint){ (100 + 9 * x - 2 * y) / depth, (60 + x + 5 * y) / depth };
}

START_TEST (corners_undo_perspective)
{
  const SlPoint p[] = { project (0, 0), project (50, 0), project (50, 40), project (0, 40) };
  const double corners[] = { p[0].x, p[0].y, p[1].x, p[1].y, p[2].x, p[2].y, p[3].x, p[3].y };
  const double crossed[] = { p[0].x, p[0].y, p[1].x, p[1].y, p[3].x, p[3].y, p[2].x, p[2].y };
  const double in_line[] = { 0, 0, 1, 1, 2, 2, 0, 5 };
  SlCalibration calibration;

  ck_assert (!sl_calibration_from_corners (&calibration, crossed, 50, 40));
  ck_assert (!sl_calibration_from_corners (&calibration, in_line, 50, 40));
  ck_assert (sl_calibration_from_corners (&calibration, corners, 50, 40));
  for (int i = 0; i < 10; i++) {
    assert_near (sl_calibrate (&calibration, project (6 * i, 37 - 5 * i)).x, 6 * i, 1e-9);
    assert_near (sl_calibrate (&calibration, project (6 * i, 37 - 5 * i)).y, 37 - 5 * i, 1e-9);
  }
}
END_TEST

static SlPoint
sway (double time)
{
  return (SlPoint){ 300 + 30 * sin (G_PI * time), 200 };
}

/* The target takes one second to cross, and rests for two seconds at each end. */
static SlPoint
sway_with_pauses (double time)
{
  return (SlPoint){ 270 + 60 * CLAMP (fabs (fmod (time, 6) - 3) - 1, 0, 1), 200 };
}

static SlPoint
steep_sway (double time)
{
  return (SlPoint){ 300 + sin (G_PI * time), 200 + 30 * sin (G_PI * time) };
}

static const struct {
  PathFunc path;
  SlSwingAxis axis;
  int count;
} sways[] = { { sway, SL_SWING_AXIS_X, 11 }, { sway_with_pauses, SL_SWING_AXIS_X, 2 },
  { steep_sway, SL_SWING_AXIS_PRINCIPAL, 11 }, { steep_sway, SL_SWING_AXIS_X, 0 } };

START_TEST (swings_run_from_reversal_to_reversal)
{
  SlReportSettings settings = defaults ();

  settings.behaviour.swings.axis = sways[_i].axis;

  const Results *results = measure (sways[_i].path, 12, 0.1, settings);

  ck_assert_int_eq (results->n_swings, sways[_i].count);
  for (int i = 0; i < results->n_swings; i++) {
    assert_near (results->swings[i].distance, 60, 0.3);
    assert_near (results->swings[i].duration, 1, 0.035);
  }
}
END_TEST

START_TEST (filters_leave_swings_out)
{
  static const SlSwingSettings filters[] = { { 1, 61, 0, 90 }, { 1, 0, 1.1, 90 }, { 1, 0, 0, 85 },
    { 1, 59, 0.9, 89 } };
  SlReportSettings settings = defaults ();

  settings.behaviour.swings = filters[_i];
  ck_assert_int_eq (measure (steep_sway, 4, 0, settings)->n_swings, _i < 3 ? 0 : 3);
}
END_TEST

static SlPoint
sway_with_a_loss (double time)
{
  return time >= 2.2 && time < 2.8 ? (SlPoint){ NAN, NAN } : sway (time);
}

START_TEST (no_swing_spans_a_loss)
{
  const Results *results = measure (sway_with_a_loss, 6, 0, defaults ());

  ck_assert_int_eq (results->n_swings, 3);
  assert_near (results->swings[1].from.time, 3.5, 0.01);
  assert_near (results->summaries[0].lost_fraction, 0.1, 0.003);
}
END_TEST

/* The target moves for four seconds at 50 pixels a second, rests for four, and returns in two. */
static SlPoint
there_and_back (double time)
{
  return (SlPoint){ 100 + 50 * MIN (time, 4) - 100 * MAX (time - 8, 0), 200 };
}

START_TEST (totals_are_not_inflated_by_jitter)
{
  SlReportSettings settings = defaults ();

  settings.scale.scale_x = 0.1;
  settings.bin_duration = 4;

  const SlSummary *totals = measure (there_and_back, 10, 0.8, settings)->summaries;

  assert_near (totals[0].path_length, 20, 0.8);
  assert_near (totals[1].path_length, 0, 0.8);
  assert_near (totals[1].start, 4, 1e-9);
  assert_near (totals[1].time_immobile, 4, 0.05);
  assert_near (totals[2].duration, 2, 1e-6);
  assert_near (totals[3].path_length, 40, 1);
  assert_near (totals[3].top_speed, 10, 0.8);
  assert_near (totals[3].time_immobile, 4, 0.15);
}
END_TEST

static SlPoint
standing (double time)
{
  return (SlPoint){ 100, 100 };
}

START_TEST (a_rest_counts_in_each_bin_that_it_began_in)
{
  SlReportSettings settings = defaults ();

  settings.bin_duration = 0.4;

  const SlSummary *totals = measure (standing, 1.6, 0.5, settings)->summaries;

  for (int bin = 0; bin < 4; bin++)
    assert_near (totals[bin].time_immobile, 0.4, 1e-6);
  assert_near (totals[4].time_immobile, 1.6, 1e-6);
}
END_TEST

START_TEST (the_path_goes_all_the_way_into_each_turn)
{
  assert_near (measure (sway, 20, 0, defaults ())->summaries[0].path_length, 1200, 36);
}
END_TEST

START_TEST (zones_count_entries_time_and_latency)
{
  static const char text[] = "[crossed]\nrectangle=150;0;50;480\n[border]\nrectangle=300;0;50;"
                             "480\n[missed]\ncircle=0;0;5\n";
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, sizeof text - 1);
  g_autoptr (GArray) zones = sl_zones_parse (bytes, NULL);
  SlReportSettings settings = defaults ();

  settings.zones = zones;

  const SlZoneTotals *totals = measure (there_and_back, 10, 0.5, settings)->zones;

  ck_assert_uint_eq (totals[0].entries, 2);
  assert_near (totals[0].time_inside, 1.5, 0.04);
  assert_near (totals[0].latency, 1, 0.03);
  /* The target rests on the edge of the "border" zone, and its jitter must not count as further
   * entries. */
  ck_assert_uint_eq (totals[1].entries, 1);
  ck_assert (totals[2].entries == 0 && isnan (totals[2].latency));
}
END_TEST

static const Filming filmings[] = { { 10, 0, 1, 0 }, { 10, 0, 5, 0 }, { 10, 0, 30, 0.3 },
  { 10, 0, 100, 0.6 }, { 10, 0, 1000, 0 } };

START_TEST (measures_hold_at_any_rate_and_with_frames_dropped)
{
  static const char text[] = "[far]\nrectangle=200;0;200;480\n";
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, sizeof text - 1);
  g_autoptr (GArray) zones = sl_zones_parse (bytes, NULL);
  const Filming filming = filmings[_i];
  const double interval = 1 / filming.rate, slack = 0.15 + interval;
  SlReportSettings settings = defaults ();

  settings.zones = zones;
  settings.bin_duration = 2.5;

  const Results *results = measure_as (there_and_back, filming, settings);
  const SlSummary *whole = &results->summaries[4];
  double path = 0, immobile = 0;

  ck_assert_int_eq (results->n_summaries, 5);
  for (const SlSummary *bin = results->summaries; bin < whole; bin++) {
    assert_near (bin->duration, 2.5, 0.02);
    path += bin->path_length;
    immobile += bin->time_immobile;
  }
  assert_near (results->summaries[0].mean_speed, 50, 2.5);
  assert_near (path, whole->path_length, 1e-6);
  assert_near (immobile, whole->time_immobile, 1e-6);
  assert_near (whole->duration, 10, 0.02);
  assert_near (whole->path_length, 400 - 100 * interval, 8);
  assert_near (whole->top_speed, 100, 1);
  assert_near (whole->time_immobile, 4, 0.15);
  assert_near (whole->lost_fraction, 0, 1e-9);
  assert_near (whole->missing_frames, 10 * filming.rate * filming.drop_share,
      filming.drop_share * filming.rate);
  assert_near (results->zones[0].time_inside, 7, slack);
  assert_near (results->zones[0].latency, 2, slack);
  ck_assert (results->n_bouts == 1 && results->bouts[0].kind == SL_BOUT_IMMOBILE);
  assert_near (results->bouts[0].period.from, 4, 0.1);
}
END_TEST

static SlPoint
flickering (double time)
{
  return lround (60 * time) % 2 ? (SlPoint){ NAN, NAN } : (SlPoint){ 100 * time, 0 };
}

START_TEST (short_losses_do_not_inflate_the_speed)
{
  const SlSummary *whole = measure (flickering, 4, 0, defaults ())->summaries;

  assert_near (whole->mean_speed, 100, 2);
  assert_near (whole->lost_fraction, 0.5, 0.001);
}
END_TEST

START_TEST (only_the_trial_is_summed)
{
  SlReportSettings settings = defaults ();

  settings.trial_start = 3;
  settings.trial_duration = 4;
  settings.bin_duration = 2;

  const Results *results = measure (there_and_back, 10, 0, settings);

  ck_assert_int_eq (results->n_summaries, 3);
  assert_near (results->summaries[1].start, 5, 1e-9);
  assert_near (results->summaries[2].duration, 4, 1e-9);
  assert_near (results->summaries[2].path_length, 50, 6);
  assert_near (results->summaries[2].time_immobile, 3, 0.1);
}
END_TEST

TEST_MAIN ("measure")
{
  tcase_add_test (tests, the_worked_example_holds);
  tcase_add_test (tests, corners_undo_perspective);
  ADD_FOR_EACH (tests, swings_run_from_reversal_to_reversal, sways);
  tcase_add_loop_test (tests, filters_leave_swings_out, 0, 4);
  tcase_add_test (tests, no_swing_spans_a_loss);
  tcase_add_test (tests, totals_are_not_inflated_by_jitter);
  tcase_add_test (tests, a_rest_counts_in_each_bin_that_it_began_in);
  tcase_add_test (tests, the_path_goes_all_the_way_into_each_turn);
  tcase_add_test (tests, zones_count_entries_time_and_latency);
  ADD_FOR_EACH (tests, measures_hold_at_any_rate_and_with_frames_dropped, filmings);
  tcase_add_test (tests, short_losses_do_not_inflate_the_speed);
  tcase_add_test (tests, only_the_trial_is_summed);
}
