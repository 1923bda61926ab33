/* Tests that spottrack keeps each target on its own animal, or else reports the target as lost. */
#include "support/arena.h"

#define DARK "mode=blob polarity=dark "
#define FLOOR 180

static double
mouse_at (double x, double y, double centre_x, double centre_y)
{
  return scene_body (x, y, (SceneBody){ centre_x, centre_y, 28, 14, 0 });
}

/* The mouse walks for 40 frames, is out of sight for 60, and comes back far away. */
#define RETURN_X(time) ((time) < 40 ? 30 + 2 * (time) : 170 - ((time) -100))
#define RETURN_Y(time) ((time) < 40 ? 40 : 95)

static double
returning_mouse (double x, double y, int time)
{
  return time >= 40 && time < 100 ? 0 : mouse_at (x, y, RETURN_X (time), RETURN_Y (time));
}

static double
leaves_a_dropping (int component, double x, double y, int time)
{
  return FLOOR -
      140 * MAX (returning_mouse (x, y, time), (time > 35) * scene_disc (x, y, 100, 40, 3));
}

static double
a_person_passes (int component, double x, double y, int time)
{
  return FLOOR -
      140 *
      MAX (returning_mouse (x, y, time),
          (time > 45 && time < 90) * scene_disc (x, y, 40 + time, 50, 35));
}

static double
a_faint_reflection_passes (int component, double x, double y, int time)
{
  return FLOOR - 140 * returning_mouse (x, y, time) -
      (time > 45 && time < 90) * 35 * mouse_at (x, y, 60 + time, 45);
}

static const SceneFunc distractions[] = { leaves_a_dropping, a_person_passes,
  a_faint_reflection_passes };

GST_START_TEST (a_lost_animal_stays_lost_until_it_is_back)
{
  g_autoptr (Trial) trial = trial_run (NULL, distractions[__i__], 140, DARK, NULL);

  for (int row = 0; row < 140; row++) {
    if (row >= 40 && row < 100)
      assert_row_lost (trial->positions, row);
    else
      assert_row_at (trial->positions, row, RETURN_X (row), RETURN_Y (row), 1.5);
  }
  assert_near (table_number (trial->summary, 0, "lost_fraction"), 60 / 140.0, 0.001);
}
GST_END_TEST

/* An object of twice the mouse's area takes the mouse's place in frame 40. */
static double
an_impostor_carries_on (int component, double x, double y, int time)
{
  const SceneBody impostor = { 110 + (time - 40) / 2.0, 40, 44, 22, 0 };

  return FLOOR -
      140 * MAX (returning_mouse (x, y, time), (time >= 40) * scene_body (x, y, impostor));
}

GST_START_TEST (a_poor_match_lowers_the_confidence_and_a_better_one_wins)
{
  g_auto (GStrv) table = arena_track (an_impostor_carries_on, 110, DARK);

  ck_assert (table_number (table, 39, "confidence") > 0.9);
  assert_below (table_number (table, 41, "confidence"), 0.5);
  assert_row_at (table, 101, RETURN_X (101), RETURN_Y (101), 1);
  ck_assert (table_number (table, 101, "confidence") > 0.9);
}
GST_END_TEST

static double
mouse_and_rat (int component, double x, double y, int time)
{
  return FLOOR -
      140 * (mouse_at (x, y, 30 + 2 * time, 25) + scene_disc (x, y, 160 - 2 * time, 80, 18));
}

GST_START_TEST (max_area_keeps_a_larger_thing_out)
{
  g_auto (GStrv) any = arena_track (mouse_and_rat, 50, DARK);
  g_auto (GStrv) small = arena_track (mouse_and_rat, 50, DARK "max-area=600");

  assert_row_at (any, 49, 62, 80, 1);
  assert_row_at (small, 49, 128, 25, 1);
}
GST_END_TEST

/* The cable is 40% as wide as the body, and swings. */
static double
tethered_mouse (int component, double x, double y, int time)
{
  const double centre = 40 + 2 * time, slant = 0.6 * sin (time / 4.0);
  const gboolean is_cable = y < 80 && fabs (x - centre - slant * (80 - y)) < 4 * hypot (1, slant);

  return FLOOR - 140 * MAX (scene_body (x, y, (SceneBody){ centre, 80, 40, 20, 0 }), is_cable);
}

GST_START_TEST (a_thick_tether_does_not_pull_the_position)
{
  g_auto (GStrv) table = arena_track (tethered_mouse, 60, DARK);

  for (int row = 0; row < 60; row++)
    assert_row_at (table, row, 40 + 2 * row, 80, 1.5);
}
GST_END_TEST

static double
grey_mouse_on_two_floors (int component, double x, double y, int time)
{
  const double cover = mouse_at (x, y, 30 + 2 * time, 60);

  return (x < 100 ? 220 : 40) * (1 - cover) + 125 * cover;
}

static double
hooded_rat_on_grey (int component, double x, double y, int time)
{
  return 125 + (x > 30 + 2 * time ? -90 : 90) * mouse_at (x, y, 30 + 2 * time, 60);
}

static const SceneFunc two_colours[] = { grey_mouse_on_two_floors, hooded_rat_on_grey };

GST_START_TEST (either_polarity_takes_two_colours_of_floor_or_coat)
{
  g_auto (GStrv) table = arena_track (two_colours[__i__], 70, "mode=blob polarity=either");

  for (int row = 0; row < 70; row++)
    assert_row_at (table, row, 30 + 2 * row, 60, 2);
}
GST_END_TEST

static double
turning_mouse (int component, double x, double y, int time)
{
  return FLOOR - 140 * scene_body (x, y, (SceneBody){ 30 + 3 * time, 30, 28, 14, 4 * time }) -
      100 * scene_disc (x, y, 30 + 3 * time, 90, 8);
}

GST_START_TEST (a_long_body_has_an_orientation_and_a_round_one_has_none)
{
  g_auto (GStrv) table = arena_track (turning_mouse, 45, DARK "targets=2");

  for (int time = 2; time < 44; time++) {
    assert_near (table_number (table, 2 * time, "orientation"), 4 * time, 3);
    ck_assert_str_eq (table_text (table, 2 * time + 1, "orientation"), "");
  }
}
GST_END_TEST

/* Returns half the gap between two animals that meet, stay together for two seconds, and part. */
static double
half_gap (int time, gboolean passes)
{
  return time < 40 ? 80 - 2 * time : time < 100 ? 0 : (passes ? -2 : 2) * (time - 100);
}

static double
pair (double x, double y, int time, gboolean passes)
{
  const double half = half_gap (time, passes);

  return FLOOR -
      140 *
      MAX (scene_body (x, y, (SceneBody){ 100 - half, 53, 34, 17, 0 }),
          mouse_at (x, y, 100 + half, 67));
}

static double
pair_that_turns_back (int component, double x, double y, int time)
{
  return pair (x, y, time, FALSE);
}

static double
pair_that_passes (int component, double x, double y, int time)
{
  return pair (x, y, time, TRUE);
}

GST_START_TEST (animals_that_touch_are_split_and_keep_their_numbers)
{
  g_autoptr (Trial) trial = trial_run (NULL, __i__ ? pair_that_passes : pair_that_turns_back, 135,
      DARK "targets=2 scale-x=0.5", NULL);
  const int bout = table_find (trial->bouts, "kind", "contact");

  for (int time = 0; time < 135; time++) {
    const double half = half_gap (time, __i__);

    assert_row_at (trial->positions, 2 * time, 100 - half, 53, 2);
    assert_row_at (trial->positions, 2 * time + 1, 100 + half, 67, 2);
    assert_near (table_number (trial->positions, 2 * time, "distance"), hypot (half, 7), 1.5);
    if (half == 0 || fabs (half) > 20)
      ck_assert_int_eq (table_number (trial->positions, 2 * time, "contact"), half == 0);
  }
  /* The animals' sides also touch for a few frames before and after they are level. */
  assert_near (table_number (trial->summary, 0, "time_in_contact"), 2.25, 0.15);
  assert_near (table_number (trial->bouts, bout, "start"), 1.2, 0.1);
  ck_assert_int_eq (table_number (trial->bouts, bout, "partner"),
      1 - table_number (trial->bouts, bout, "target"));
}
GST_END_TEST

GST_START_TEST (contact_can_go_by_distance)
{
  g_autoptr (Trial) trial =
      trial_run (NULL, pair_that_passes, 135, DARK "targets=2 contact-distance=83.2", NULL);

  /* The animals are within that distance while the half gap is at most 41, from frame 20 to frame
   * 120. */
  assert_near (table_number (trial->summary, 1, "time_in_contact"), 101 / 30.0, 0.001);
}
GST_END_TEST

/* Two mice come to overlap exactly, and each then goes back the way that it came. */
static double
overlapping_pair (double x, double y, int time, double second_level)
{
  const double half = time < 80 ? 80 - time : MAX (2 * (time - 85), 0);

  return FLOOR -
      MAX (140 * mouse_at (x, y, 100 - half, 60),
          (FLOOR - second_level) * mouse_at (x, y, 100 + half, 60));
}

static double
twins_overlap (int component, double x, double y, int time)
{
  return overlapping_pair (x, y, time, 40);
}

static double
near_twins_overlap (int component, double x, double y, int time)
{
  return overlapping_pair (x, y, time, 50);
}

GST_START_TEST (after_an_overlap_identities_are_right_or_said_to_be_unsure)
{
  g_autoptr (Trial) twins = trial_run (NULL, twins_overlap, 125, DARK "targets=2", NULL);
  g_autoptr (Trial) unlike = trial_run (NULL, near_twins_overlap, 125, DARK "targets=2", NULL);

  assert_says (twins->warnings->str, "may have exchanged numbers");
  ck_assert_int_gt (table_find (twins->positions, "identity", "unsure"), 2 * 85);
  /* Motion prediction alone would swap the mice. Their different brightness corrects the tracks,
   * back to the frame where the mice met. */
  for (int time = 0; time < 125; time++)
    assert_row_at (
        unlike->positions, 2 * time, time < 80 ? 20 + time : 100 - MAX (2 * (time - 85), 0), 60, 3);
  ck_assert_str_eq (unlike->warnings->str, "");
  assert_below (table_number (unlike->summary, 0, "path_length"), 170);
}
GST_END_TEST

/* Two mice half overlap for a second, and then walk apart. */
static double
huddle (int component, double x, double y, int time)
{
  const double half = 2 * MAX (time - 30, 0);

  return FLOOR - 140 * MAX (mouse_at (x, y, 100 - half, 57), mouse_at (x, y, 100 + half, 64));
}

GST_START_TEST (a_pair_that_starts_in_a_huddle_is_in_contact)
{
  g_autoptr (Trial) trial = trial_run (NULL, huddle, 70, DARK "targets=2", NULL);

  assert_below (table_number (trial->summary, 1, "lost_fraction"), 0.02);
  assert_near (table_number (trial->summary, 0, "time_in_contact"), 1.2, 0.1);
}
GST_END_TEST

/* The second mouse creeps under the first, and turns up in a far corner. */
static double
one_slips_away (int component, double x, double y, int time)
{
  const double second = time < 70 ? mouse_at (x, y, MAX (180 - 2 * time, 80), 30)
                                  : mouse_at (x, y, 180 - (time - 70), 100);

  return FLOOR - 140 * MAX (mouse_at (x, y, MIN (20 + 2 * time, 80), 30), second);
}

GST_START_TEST (two_targets_do_not_ride_one_animal_while_another_is_free)
{
  g_auto (GStrv) table = arena_track (one_slips_away, 73, DARK "targets=2");

  assert_near (table_number (table, 2 * 72, "y") + table_number (table, 2 * 72 + 1, "y"), 130, 1);
}
GST_END_TEST

/* A pale band separates the mouse's tail from its body, and a second mouse comes in late. */
static double
banded_tail (int component, double x, double y, int time)
{
  const double centre = 100 + 50 * sin (time / 12.0), behind = centre - x;
  const double tail = fabs (y - 30) < 2 && behind > 0 && behind < 36 ? behind < 20 ? 0.3 : 1 : 0;

  return FLOOR - 140 * MAX (mouse_at (x, y, centre, 30), tail) -
      140 * (time >= 200) * mouse_at (x, y, time - 150, 90);
}

GST_START_TEST (a_tail_is_not_a_second_animal)
{
  g_auto (GStrv) table = arena_track (banded_tail, 220, DARK "targets=2");

  assert_row_lost (table, 2 * 100 + 1);
  assert_row_at (table, 2 * 219 + 1, 69, 90, 1);
}
GST_END_TEST

/* The mouse rests from frame 40, and a soft shadow sweeps over it and back. */
static double
shadow_passes (int component, double x, double y, int time)
{
  const double edge = 200 - 5 * fabs (time - 90.0), shade = CLAMP ((edge - x) / 80, 0, 1);

  return (FLOOR - 60 * mouse_at (x, y, 20 + 2 * MIN (time, 40), 60)) *
      (1 - 0.4 * shade * CLAMP (x / 20 - 2, 0, 1));
}

GST_START_TEST (a_passing_shadow_does_not_take_a_resting_animal_with_it)
{
  g_auto (GStrv) table = arena_track (shadow_passes, 150, DARK);

  for (int row = 0; row < 150; row++) {
    if (row < 50 || row > 130)
      assert_row_at (table, row, 20 + 2 * MIN (row, 40), 60, 1);
    else if (isfinite (table_number (table, row, "x")))
      assert_row_at (table, row, 100, 60, 7);
  }
}
GST_END_TEST

/* The mouse shifts by three pixels in frames 20 to 24, and settles back. */
static double
stirring_mouse (int component, double x, double y, int time)
{
  return FLOOR - 140 * mouse_at (x, y, 100, 60 + 3 * (time >= 20 && time < 25)) -
      140 * scene_disc (x, y, 30, 30, 12);
}

GST_START_TEST (an_animal_that_only_stirs_is_found_and_doubted)
{
  g_autoptr (Trial) trial = trial_run (NULL, stirring_mouse, 60, DARK "targets=2", NULL);

  for (int time = 0; time < 60; time++) {
    assert_row_at (trial->positions, 2 * time, 100, 60 + 3 * (time >= 20 && time < 25), 1);
    assert_row_lost (trial->positions, 2 * time + 1);
  }
  assert_says (trial->warnings->str, "Never moved a body's length: target 0.");
  assert_says (trial->warnings->str, "Never found: target 1.");
}
GST_END_TEST

static double
two_runners (int component, double x, double y, int time)
{
  return FLOOR -
      140 *
      (mouse_at (x, y, 100 + 70 * sin (time / 12.0), 30) +
          mouse_at (x, y, 100 + 70 * cos (time / 12.0), 90));
}

GST_START_TEST (more_animals_than_targets_get_a_warning)
{
  g_autoptr (Trial) one = trial_run (NULL, two_runners, 200, DARK, NULL);
  g_autoptr (Trial) two = trial_run (NULL, two_runners, 200, DARK "targets=2", NULL);

  assert_says (one->warnings->str, "raise targets");
  ck_assert_str_eq (two->warnings->str, "");
}
GST_END_TEST

TEST_MAIN ("spottrack-identity")
{
  ADD_FOR_EACH (tests, a_lost_animal_stays_lost_until_it_is_back, distractions);
  tcase_add_test (tests, a_poor_match_lowers_the_confidence_and_a_better_one_wins);
  tcase_add_test (tests, max_area_keeps_a_larger_thing_out);
  tcase_add_test (tests, a_thick_tether_does_not_pull_the_position);
  ADD_FOR_EACH (tests, either_polarity_takes_two_colours_of_floor_or_coat, two_colours);
  tcase_add_test (tests, a_long_body_has_an_orientation_and_a_round_one_has_none);
  tcase_add_loop_test (tests, animals_that_touch_are_split_and_keep_their_numbers, 0, 2);
  tcase_add_test (tests, contact_can_go_by_distance);
  tcase_add_test (tests, after_an_overlap_identities_are_right_or_said_to_be_unsure);
  tcase_add_test (tests, two_targets_do_not_ride_one_animal_while_another_is_free);
  tcase_add_test (tests, a_pair_that_starts_in_a_huddle_is_in_contact);
  tcase_add_test (tests, a_tail_is_not_a_second_animal);
  tcase_add_test (tests, a_passing_shadow_does_not_take_a_resting_animal_with_it);
  tcase_add_test (tests, an_animal_that_only_stirs_is_found_and_doubted);
  tcase_add_test (tests, more_animals_than_targets_get_a_warning);
}
