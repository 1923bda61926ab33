/* Tests that spottrack's tables hold true times, lengths and directions, however the video was
 * recorded. */
#include <unistd.h>

#include "support/arena.h"

#define PATH_X(time) (20 + 4 * (time))

static double
walking_dot (int component, double x, double y, int time)
{
  return 20 + 200 * scene_disc (x, y, PATH_X (time), 40, 4);
}

static GstVideoInfo
grey_video (const char *caps)
{
  return video_info ("GRAY8", ARENA_WIDTH, ARENA_HEIGHT, caps);
}

GST_START_TEST (dropped_frames_change_no_duration_and_are_reported)
{
  g_autoptr (TempFile) file = temp_file_of_text ("");
  g_autoptr (Run) run = run_pipeline ("videotestsrc pattern=ball num-buffers=300 ! identity "
                                      "drop-probability=0.3 ! spottrack summary-location=%s",
      file);
  g_auto (GStrv) summary = table_read (file);
  const GstBuffer *first = run_buffer (run, 0), *last = run_buffer (run, run->buffers->len - 1);
  const double span = round (30.0 * (last->pts - first->pts) / GST_SECOND) + 1;

  assert_near (table_number (summary, 0, "duration"), span / 30, 0.001);
  assert_near (table_number (summary, 0, "missing_frames"), span - run->buffers->len, 0);
  assert_near (table_number (summary, 0, "mean_speed"), 126, 4);
  assert_says (run->warning, "Frames are missing");
}
GST_END_TEST

static const int rates[][2] = { { 1, 60 }, { 1, 1 }, { 30, 1 }, { 1000, 1 } };

GST_START_TEST (a_moving_dot_is_measured_alike_at_any_frame_rate)
{
  g_autofree char *caps = g_strdup_printf ("framerate=%d/%d", rates[__i__][0], rates[__i__][1]);
  const double rate = (double) rates[__i__][0] / rates[__i__][1];
  const GstVideoInfo info = grey_video (caps);
  g_autoptr (Trial) trial = trial_run (&info, walking_dot, 41, "", NULL);

  assert_near (table_number (trial->summary, 0, "duration") * rate, 41, 0.01);
  assert_near (table_number (trial->summary, 0, "path_length"), 160, 0.5);
  assert_near (table_number (trial->summary, 0, "mean_speed") / rate, 4, 0.02);
  assert_near (table_number (trial->summary, 0, "time_immobile"), 0, 0);
  ck_assert_str_eq (trial->warnings->str, "");
}
GST_END_TEST

GST_START_TEST (an_unset_scale_follows_the_other_and_the_pixel_aspect)
{
  const GstVideoInfo info = grey_video ("pixel-aspect-ratio=2/1");
  g_auto (GStrv) table =
      arena_track_as (&info, walking_dot, 1, __i__ ? "scale-x=0.5" : "scale-y=0.25");

  assert_near (table_number (table, 0, "world_x"), 10, 0.05);
  assert_near (table_number (table, 0, "world_y"), 10, 0.05);
}
GST_END_TEST

GST_START_TEST (only_the_trial_is_measured)
{
  g_autoptr (Trial) trial = trial_run (NULL, walking_dot, 40, "trial-start=0.5 trial-duration=0.5",
      "[right]\nrectangle=98;0;100;120\n");
  g_autoptr (Trial) cut = trial_run (NULL, walking_dot, 30, "trial-duration=5", NULL);
  g_autoptr (Trial) missed = trial_run (NULL, walking_dot, 3, "trial-start=5", NULL);

  ck_assert_int_eq (g_strv_length (trial->positions), 1 + 15);
  assert_row_at (trial->positions, 0, PATH_X (15), 40, 0.1);
  assert_near (table_number (trial->summary, 0, "start"), 0.5, 1e-6);
  assert_near (table_number (trial->summary, 0, "duration"), 0.5, 1e-6);
  assert_near (table_number (trial->summary, 1, "latency"), 5 / 30.0, 1e-3);
  ck_assert_str_eq (trial->warnings->str, "");
  assert_says (cut->warnings->str, "ended 1.0 s into a trial of 5 s");
  assert_says (missed->warnings->str, "before trial-start");
}
GST_END_TEST

GST_START_TEST (the_trial_starts_from_the_first_frame_whatever_its_time)
{
  g_autoptr (TempFile) file = temp_file_of_text ("");
  g_autoptr (Run) run =
      run_pipeline ("videotestsrc pattern=ball num-buffers=60 "
                    "timestamp-offset=700000000 ! spottrack trial-start=1 location=%s",
          file);
  g_auto (GStrv) table = table_read (file);

  assert_ran (run, 60);
  assert_near (table_number (table, 0, "frame"), 30, 0);
}
GST_END_TEST

GST_START_TEST (a_file_that_is_cut_short_gets_a_warning)
{
  WORK_IN_TEMP_FOLDER ();

  assert_runs ("videotestsrc pattern=ball num-buffers=150 ! "
               "video/x-raw,format=GRAY8,width=160,height=120 ! matroskamux ! "
               "filesink location=a.mkv");

  g_autoptr (Run) whole = run_pipeline ("filesrc location=a.mkv ! matroskademux ! spottrack");

  ck_assert_int_eq (truncate ("a.mkv", 75L * 160 * 120), 0);

  g_autoptr (Run) cut = run_pipeline ("filesrc location=a.mkv ! matroskademux ! spottrack");

  ck_assert_msg (!whole->warning, "%s", whole->warning);
  assert_says (cut->warning, "said to last 5.0 s");
}
GST_END_TEST

GST_START_TEST (a_layout_from_a_larger_picture_gets_a_warning)
{
  g_autoptr (Trial) corners = trial_run (NULL, walking_dot, 2,
      "arena-corners=<10,10,390,10,390,230,10,230> arena-width=4 arena-height=2", NULL);
  g_autoptr (Trial) zones = trial_run (NULL, walking_dot, 2, "", "[nest]\ncircle=300;60;20\n");

  assert_says (corners->warnings->str, "far outside the 200x120 video");
  assert_says (zones->warnings->str, "nest is outside the 200x120 video");
}
GST_END_TEST

GST_START_TEST (deeplabcut_row_n_is_frame_n)
{
  const GstVideoInfo info = grey_video ("interlace-mode=interleaved, field-order=top-field-first");
  g_auto (GStrv) table =
      arena_track_as (&info, walking_dot, 10, "csv-format=deeplabcut trial-start=0.1");

  ck_assert_int_eq (g_strv_length (table), 3 + 10);
  ck_assert_str_eq (table[3], "0,,,0.000");
  for (int frame = 3; frame < 10; frame++) {
    assert_near (table_number (table + 2, frame, "coords"), frame, 0);
    assert_row_at (table + 2, frame, PATH_X (2 * frame), 40, 0.2);
  }
}
GST_END_TEST

GST_START_TEST (runs_add_up_in_one_table_with_decimal_commas)
{
  WORK_IN_TEMP_FOLDER ();

  for (int i = 0; i < 2; i++)
    assert_runs ("videotestsrc pattern=ball num-buffers=15 ! spottrack append=true "
                 "decimal-comma=true subject=\"rat;%d\" summary-location=study.csv ! fakesink",
        i);

  g_auto (GStrv) table = table_read ("study.csv");

  ck_assert_int_eq (g_strv_length (table), 3);
  assert_says (table[0], "target;bin;");
  assert_says (table[1], "0;all;0,000000;0,500000;");
  assert_says (table[2], ";\"rat;1\";");
}
GST_END_TEST

/* x and y give the position of the dot at (20, 40) in the picture as a player shows it. */
static const struct {
  const char *tag, *before, *properties;
  double x, y;
} turns[] = {
  { "rotate-90", "", "", 79, 20 },
  { "rotate-180", "", "", 179, 79 },
  { "rotate-270", "", "", 40, 179 },
  { "flip-rotate-0", "", "", 179, 40 },
  { "rotate-90", "", "video-direction=identity", 20, 40 },
  { "rotate-0", "", "video-direction=90l", 40, 179 },
  { "rotate-90", "videoflip video-direction=auto ! queue !", "", 79, 20 },
};

GST_START_TEST (positions_are_in_the_picture_that_a_player_shows)
{
  const GstVideoInfo info = grey_video ("");
  g_autoptr (TempFile) file = temp_file_of_text ("");
  g_autofree char *element = g_strdup_printf (
      "%s spottrack location=%s %s", turns[__i__].before, file, turns[__i__].properties);
  g_autoptr (GstHarness) harness = video_harness (element, &info);

  gst_harness_push_event (harness,
      gst_event_new_tag (gst_tag_list_new (GST_TAG_IMAGE_ORIENTATION, turns[__i__].tag, NULL)));
  gst_buffer_unref (gst_harness_push_and_pull (harness, arena_frame (&info, walking_dot, 0)));

  g_auto (GStrv) table = table_read (file);

  assert_row_at (table, 0, turns[__i__].x, turns[__i__].y, 0.1);
}
GST_END_TEST

TEST_MAIN ("spottrack-study")
{
  tcase_add_test (tests, dropped_frames_change_no_duration_and_are_reported);
  ADD_FOR_EACH (tests, a_moving_dot_is_measured_alike_at_any_frame_rate, rates);
  tcase_add_loop_test (tests, an_unset_scale_follows_the_other_and_the_pixel_aspect, 0, 2);
  tcase_add_test (tests, only_the_trial_is_measured);
  tcase_add_test (tests, the_trial_starts_from_the_first_frame_whatever_its_time);
  tcase_add_test (tests, a_file_that_is_cut_short_gets_a_warning);
  tcase_add_test (tests, a_layout_from_a_larger_picture_gets_a_warning);
  tcase_add_test (tests, deeplabcut_row_n_is_frame_n);
  tcase_add_test (tests, runs_add_up_in_one_table_with_decimal_commas);
  ADD_FOR_EACH (tests, positions_are_in_the_picture_that_a_player_shows, turns);
}
