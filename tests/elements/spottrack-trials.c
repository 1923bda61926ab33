/* Tests spottrack on common trial layouts: well plates, shelters and freezing tests. */
#include "support/arena.h"

#define DARK "mode=blob polarity=dark "

/* Wells are 24 pixels apart. Each larva circles its well at its own speed. */
#define PITCH 24
#define COLUMNS 24
#define ROWS 16

static SceneBody
larva_in (int well, int time)
{
  const int column = well % COLUMNS, row = well / COLUMNS;
  const double angle = well + (0.08 + 0.01 * (well % 5)) * time;

  return (SceneBody){ PITCH * (column + 0.5) + 7 * cos (angle),
    PITCH * (row + 0.5) + 7 * sin (angle), 6, 3.5, angle * 180 / G_PI + 90 };
}

/* The well B2 is empty. */
static double
plate (int component, double x, double y, int time)
{
  const int well = (int) (y / PITCH) * COLUMNS + (int) (x / PITCH);

  return 190 - 120 * (well != COLUMNS + 1) * scene_body (x, y, larva_in (well, time));
}

GST_START_TEST (each_of_384_wells_has_its_own_animal_and_summary)
{
  const GstVideoInfo info = video_info ("GRAY8", COLUMNS * PITCH, ROWS * PITCH, "");
  g_autoptr (Trial) trial =
      trial_run (&info, plate, 40, __i__ ? "polarity=dark unit=mm" : DARK "unit=mm",
          "[plate]\ncircle=12;12;11.5\narena=true\nrows=16\ncolumns=24\nlast=564;372\nreal-width=2."
          "3\n");

  ck_assert_int_eq (g_strv_length (trial->summary), 1 + 384);
  ck_assert_str_eq (table_text (trial->summary, 383, "arena"), "P24");
  ck_assert_str_eq (table_text (trial->positions, 25, "arena"), "B2");
  for (int well = 0; well < 384; well++) {
    const SceneBody last = larva_in (well, 39);
    const double speed = 0.7 * 30 * (0.08 + 0.01 * (well % 5));

    if (well == COLUMNS + 1) {
      assert_near (table_number (trial->summary, well, "lost_fraction"), 1, 0);
      continue;
    }
    assert_row_at (trial->positions, 39 * 384 + well, last.x, last.y, 0.7);
    assert_near (table_number (trial->summary, well, "lost_fraction"), 0, 0);
    assert_near (table_number (trial->summary, well, "top_speed"), speed, 0.15 * speed);
    /* Each well's own top left corner is its origin. */
    assert_near (table_number (trial->positions, 39 * 384 + well, "world_x"),
        (fmod (last.x, PITCH) - 0.5) / 10, 0.07);
  }
}
GST_END_TEST

/* One mouse is in the left cage and two are in the right cage, where one runs along the wall. */
static double
two_cages (int component, double x, double y, int time)
{
  return 190 -
      140 *
      (scene_disc (x, y, 93, 20 + 2 * time, 6) + scene_disc (x, y, 106, 20 + 2 * time, 6) +
          scene_disc (x, y, 170, 100 - 2 * time, 5));
}

GST_START_TEST (arenas_have_their_own_animals_zones_scales_and_subjects)
{
  g_autoptr (Trial) trial = trial_run (NULL, two_cages, 40, DARK "unit=cm subject=other",
      "[left]\nrectangle=0;0;100;120\narena=true\nreal-width=10\nsubject = \"m1\"\n"
      "[right]\nrectangle=100;0;100;120\narena=true\nreal-width=50\ntargets=2\n"
      "[corner]\nrectangle=150;0;50;41\n");
  const int corner = table_find (trial->summary, "zone", "corner");

  assert_row_at (trial->positions, 3 * 39, 93, 98, 0.5);
  assert_row_at (trial->positions, 3 * 39 + 1, 106, 98, 0.5);
  ck_assert_str_eq (table_text (trial->positions, 3 * 39, "nearest"), "");
  ck_assert_str_eq (table_text (trial->positions, 3 * 39 + 1, "nearest"), "2");
  ck_assert_str_eq (table_text (trial->summary, 0, "subject"), "m1");
  ck_assert_str_eq (table_text (trial->summary, 1, "subject"), "other");
  ck_assert_str_eq (table_text (trial->summary, corner, "arena"), "right");
  assert_near (table_number (trial->summary, 0, "top_speed"), 6, 0.3);
  assert_near (table_number (trial->summary, 1, "top_speed"), 30, 1.5);
}
GST_END_TEST

#define DARK_BOX "[dark]\nrectangle=130;0;70;120\nhidden=true\n[light]\nrectangle=0;0;130;120\n"

/* The mouse's centre is under the lid from frame 50 to frame 150. */
static double
light_dark_box (int component, double x, double y, int time)
{
  const double centre = MIN (30 + 2 * MIN (time, 200 - time), 170);

  return x >= 130 ? 40 : 190 - 150 * scene_body (x, y, (SceneBody){ centre, 60, 28, 14, 0 });
}

static double
starts_in_the_dark (int component, double x, double y, int time)
{
  return light_dark_box (component, x, y, time + 90);
}

GST_START_TEST (an_animal_that_vanishes_into_a_shelter_is_inside_it)
{
  g_autoptr (Trial) trial = trial_run (
      NULL, __i__ ? starts_in_the_dark : light_dark_box, __i__ ? 110 : 200, DARK, DARK_BOX);
  const int dark = table_find (trial->summary, "zone", "dark"), middle = __i__ ? 10 : 100;
  const double seconds = (__i__ ? 60 : 100) / 30.0;

  assert_row_lost (trial->positions, middle);
  ck_assert_str_eq (table_text (trial->positions, middle, "zone"), "dark");
  ck_assert_str_eq (table_text (trial->positions, middle, "hidden"), "1");
  assert_near (table_number (trial->summary, dark, "time_inside"), seconds, 0.1);
  assert_near (table_number (trial->summary, dark, "entries"), 1, 0);
  assert_near (table_number (trial->summary, 0, "time_hidden"), seconds, 0.1);
  assert_near (table_number (trial->summary, 0, "lost_fraction"), 0, 0);
  ck_assert_str_eq (trial->warnings->str, "");
}
GST_END_TEST

static double
vanishes_in_the_open (int component, double x, double y, int time)
{
  return time < 25 ? light_dark_box (component, x, y, time) : light_dark_box (component, x, y, 100);
}

static double
reappears_far_away (int component, double x, double y, int time)
{
  return light_dark_box (component, x, y, time < 100 ? time : time - 100);
}

GST_START_TEST (a_loss_is_not_taken_for_hiding_without_a_word)
{
  g_autoptr (Trial) lost = trial_run (NULL, vanishes_in_the_open, 50, DARK, DARK_BOX);
  g_autoptr (Trial) doubted = trial_run (NULL, reappears_far_away, 120, DARK, DARK_BOX);

  assert_near (table_number (lost->summary, 0, "time_hidden"), 0, 0);
  assert_near (table_number (lost->summary, 0, "lost_fraction"), 0.5, 0.001);
  assert_says (doubted->warnings->str, "far from its shelter at 3.33 s");
}
GST_END_TEST

/* The mouse sits at the doorway with its tail behind it, goes in at frame 30, and comes out at
 * frame 80. */
static double
sits_at_the_doorway (int component, double x, double y, int time)
{
  const double centre = time < 70 ? 114 + 2 * MAX (time - 30, 0) : 150 - 2 * (time - 70);
  const gboolean is_tail = time < 70 && fabs (y - 60) < 2 && x < centre && x > centre - 50;

  return x >= 130
      ? 40
      : 190 - 150 * MAX (scene_body (x, y, (SceneBody){ centre, 60, 32, 16, 0 }), is_tail);
}

GST_START_TEST (a_tail_that_goes_into_a_shelter_is_not_the_animal)
{
  g_autoptr (Trial) trial = trial_run (NULL, sits_at_the_doorway, 130, DARK, DARK_BOX);
  const int dark = table_find (trial->summary, "zone", "dark");

  assert_row_at (trial->positions, 0, 114, 60, 1);
  assert_row_at (trial->positions, 129, 32, 60, 1);
  assert_near (table_number (trial->summary, dark, "time_inside"), 42 / 30.0, 0.1);
}
GST_END_TEST

static double
put_down_by_the_doorway (int component, double x, double y, int time)
{
  return light_dark_box (component, x, y, time < 20 ? 100 : 140 + time);
}

GST_START_TEST (an_animal_that_is_put_down_by_a_shelter_was_not_in_it)
{
  g_autoptr (Trial) trial = trial_run (NULL, put_down_by_the_doorway, 60, DARK, DARK_BOX);

  assert_near (
      table_number (trial->summary, table_find (trial->summary, "zone", "dark"), "entries"), 0, 0);
  assert_says (trial->warnings->str, "Lost for over a tenth of the time: target 0.");
}
GST_END_TEST

/* Two empty wells with dark rims, which a bump shifts in frame 10. */
static double
bumped_plate (int component, double x, double y, int time)
{
  const double across = fmod (x, 100) - 2 * (time >= 10);

  return 190 - 120 * (scene_disc (across, y, 50, 60, 48) - scene_disc (across, y, 50, 60, 42));
}

GST_START_TEST (a_bump_puts_no_animals_into_empty_wells)
{
  g_autoptr (Trial) trial = trial_run (NULL, bumped_plate, 40, DARK,
      "[plate]\ncircle=50;60;45\narena=true\ncolumns=2\nlast=150;60\n");

  assert_near (table_number (trial->summary, 0, "lost_fraction"), 1, 0);
  assert_says (trial->warnings->str, "Never found: A1, A2.");
}
GST_END_TEST

static const int rates[] = { 5, 30, 240 };
static int rate;

/* The mouse walks for a second, moves only its head for two, and is still for two. */
static double
grooming_mouse (int component, double x, double y, int time)
{
  const double seconds = (double) time / rate, centre = 40 + 80 * MIN (seconds, 1);
  const double nod = seconds > 1 && seconds < 3 ? 5 * sin (22 * seconds) : 0;

  return 190 -
      140 *
      MAX (scene_body (x, y, (SceneBody){ centre, 60, 36, 18, 0 }),
          scene_disc (x, y, centre + 17, 60 + nod, 5));
}

GST_START_TEST (grooming_is_immobile_and_is_not_freezing)
{
  g_autofree char *caps = g_strdup_printf ("framerate=%d/1", rate = rates[__i__]);
  const GstVideoInfo info = video_info ("GRAY8", ARENA_WIDTH, ARENA_HEIGHT, caps);
  g_autoptr (Trial) trial = trial_run (&info, grooming_mouse, 5 * rate, DARK, NULL);
  const int frozen = table_find (trial->bouts, "kind", "frozen");

  assert_near (table_number (trial->summary, 0, "time_immobile"), 4, 0.1);
  assert_near (table_number (trial->summary, 0, "time_frozen"), 2, 0.1);
  assert_near (table_number (trial->bouts, frozen, "start"), 3, 0.1);
  assert_near (table_number (trial->bouts, frozen, "duration"), 2, 0.1);
  ck_assert_int_eq (g_strv_length (trial->bouts), 3);
}
GST_END_TEST

/* The mouse walks for a second. Then only its flanks and its cable move, by less than a pixel. */
static double
breathing_mouse (int component, double x, double y, int time)
{
  const double centre = 40 + 80 * MIN (time / 30.0, 1), breath = sin (time / 2.0);
  const double cable = y < 60 ? CLAMP (2 - fabs (x - centre - breath * (60 - y) / 50), 0, 1) : 0;

  return 190 -
      140 * MAX (scene_body (x, y, (SceneBody){ centre, 60, 48, 24 + 0.6 * breath, 0 }), cable);
}

GST_START_TEST (breathing_on_a_tether_is_still_freezing)
{
  g_autoptr (Trial) trial = trial_run (NULL, breathing_mouse, 120, DARK, NULL);

  assert_near (table_number (trial->summary, 0, "time_frozen"), 3, 0.1);
}
GST_END_TEST

GST_START_TEST (a_spot_has_no_time_frozen)
{
  rate = 30;

  g_autoptr (Trial) trial = trial_run (NULL, grooming_mouse, 150, "polarity=dark", NULL);

  ck_assert_str_eq (table_text (trial->summary, 0, "time_frozen"), "");
}
GST_END_TEST

static const char *const mistakes[][3] = {
  { "[a]\ncircle=400;50;20\narena=true\n", "", "arena a is at 400, 50, outside the 320x240 video" },
  { "[a]\ncircle=50;50;20\narena=true\nreal-width=4\n[b]\ncircle=150;50;20\narena=true\n", "",
      "Only one of the arenas a and b" },
  { "[a]\ncircle=5;5;4\narena=true\nrows=16\ncolumns=24\nlast=235;155\n", "targets=11",
      "4224 targets" },
};

GST_START_TEST (arenas_that_cannot_work_are_named)
{
  g_autoptr (TempFile) zones = temp_file_of_text (mistakes[__i__][0]);
  g_autoptr (Run) run =
      run_pipeline ("videotestsrc ! spottrack zones-location=%s %s", zones, mistakes[__i__][1]);

  assert_says (run->error, mistakes[__i__][2]);
}
GST_END_TEST

TEST_MAIN ("spottrack-trials")
{
  tcase_add_loop_test (tests, each_of_384_wells_has_its_own_animal_and_summary, 0, 2);
  tcase_add_test (tests, arenas_have_their_own_animals_zones_scales_and_subjects);
  tcase_add_loop_test (tests, an_animal_that_vanishes_into_a_shelter_is_inside_it, 0, 2);
  tcase_add_test (tests, a_loss_is_not_taken_for_hiding_without_a_word);
  ADD_FOR_EACH (tests, grooming_is_immobile_and_is_not_freezing, rates);
  tcase_add_test (tests, a_tail_that_goes_into_a_shelter_is_not_the_animal);
  tcase_add_test (tests, an_animal_that_is_put_down_by_a_shelter_was_not_in_it);
  tcase_add_test (tests, a_bump_puts_no_animals_into_empty_wells);
  tcase_add_test (tests, breathing_on_a_tether_is_still_freezing);
  tcase_add_test (tests, a_spot_has_no_time_frozen);
  ADD_FOR_EACH (tests, arenas_that_cannot_work_are_named, mistakes);
}
