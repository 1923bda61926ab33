/* Tests that the picture survives each signal fault alone, and every pair of faults. */
#include <check.h>
#include <math.h>

#include "support/decoding.h"
#include "support/faults.h"
#include "support/suite.h"

#define FRAMES 3

static void
invert (Signal *signal)
{
  fault_named ("inverted")->apply (signal, 1, 0);
}

START_TEST (any_fault_or_pair_of_faults_keeps_the_picture)
{
  const Fault *first = &faults[_i / n_faults], *second = &faults[_i % n_faults];
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, FRAMES);

  first->apply (&signal, first->usual, _i);
  if (first != second)
    second->apply (&signal, second->usual, _i + 1);

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);
  /* When the burst is weak too, the decoder cannot tell that sync is crushed. Only the hue is then
   * right. */
  const gboolean hides_crush =
      first == fault_named ("crushed sync") && second == fault_named ("weak colour");

  ck_assert_uint_eq (frames->len, FRAMES);
  for (int i = 1; i < FRAMES; i++) {
    assert_below (measure_bars (picture (frames, i)).hue, 3);
    if (!hides_crush) {
      assert_bars (measure_bars (picture (frames, i)), 5, 3, 6);
      assert_below (edge_error (picture (frames, i)), 0.8);
    }
  }
}
END_TEST

START_TEST (noise_at_18_db_keeps_lock_and_is_no_dropout)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, FRAMES);

  signal_add_noise (&signal, 12.6, _i);

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);
  const SlFrameInfo *info = &g_array_index (frames, Frame, 1).info;

  ck_assert_uint_eq (frames->len, FRAMES);
  assert_bars (measure_bars (picture (frames, 1)), 5, 4, 8);
  assert_near (info->levels.noise, 12.6, 2);
  ck_assert_int_eq (info->levels.dropouts, 0);
}
END_TEST

START_TEST (sync_that_is_a_little_crushed_does_not_clip_white)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 1);

  fault_named ("crushed sync")->apply (&signal, 31, 0);

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  assert_near (picture_mean (picture (frames, 0), 0, (Area){ 160, 400, 60, 60 }), 235, 1.5);
}
END_TEST

START_TEST (dropouts_are_counted_and_covered)
{
  static const int rows[] = { 0, 50, 51, 52, 120, 122, 239 };
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_BARS_75, RATE_4FSC, 1);
  g_autoptr (GArray) clean = decode (&signal, RATE_4FSC);

  for (int n = 0; n < (int) G_N_ELEMENTS (rows); n++) {
    for (int i = 0; i < 20 + 70 * n; i++)
      signal.ire[(22 + rows[n]) * LINE_4FSC + 300 + i] = -40;
  }

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);
  const guint8 *covered = picture (frames, 0), *expected = picture (clean, 0);
  int worst = 0;

  for (gsize i = 0; i < PICTURE_SIZE; i++)
    worst = MAX (worst, abs (covered[i] - expected[i]));
  assert_below (worst, 2);
  ck_assert_int_eq (g_array_index (frames, Frame, 0).info.levels.dropouts, G_N_ELEMENTS (rows));
}
END_TEST

/* The dropouts start at points from the end of the previous line to the end of the burst. */
START_TEST (a_dropout_on_sync_does_not_move_or_brighten_its_line)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 1);

  for (int n = 0; n < 10; n++) {
    for (int i = 0; i < 20 << _i; i++)
      signal.ire[(213 + 4 * n) * LINE_4FSC - 60 + 17 * n + i] = -45;
  }

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  assert_below (edge_error (picture (frames, 0)), 0.1);
  assert_below (picture_deviation (picture (frames, 0), 0, (Area){ 200, 380, 30, 90 }, 235), 2);
}
END_TEST

/* A white bar as wide as a sync pulse looks like inverted sync. Without colour, there is no burst
 * to tell the two apart. */
START_TEST (a_white_bar_is_not_taken_for_sync_of_the_other_polarity)
{
  const gboolean is_inverted = _i & 1, has_colour = _i >> 1 & 1;
  g_auto (Signal) signal =
      signal_of_rows (sl_pattern_row, SL_PATTERN_SPOT, RATE_4FSC, FRAMES, has_colour);
  const int skipped = (_i >> 2) * 100 * LINE_4FSC;

  for (int i = 0; i < signal.count; i++) {
    const int at = i % LINE_4FSC;

    if (i / LINE_4FSC % 525 % 263 >= 21 && at > 150 && at < 870)
      signal.ire[i] = at >= 400 && at < 467 ? 100 : 7.5F;
  }
  if (is_inverted)
    invert (&signal);
  signal_cut (&signal, skipped, signal.count - skipped);

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  for (guint i = frames->len - 2; i < frames->len; i++) {
    ck_assert_int_eq (g_array_index (frames, Frame, i).info.levels.is_inverted, is_inverted);
    assert_near (picture_mean (picture (frames, i), 0, (Area){ 270, 20, 30, 440 }), 235, 1);
  }
}
END_TEST

START_TEST (a_change_of_polarity_is_followed)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, FRAMES);
  const int from = FRAME_4FSC / 8 * (_i + 1);

  invert (&(Signal){ signal.ire + from, signal.count - from });

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  assert_exact_bars (picture (frames, frames->len - 1));
}
END_TEST

TEST_MAIN ("faults")
{
  for (int first = 0; first < n_faults; first++)
    tcase_add_loop_test (tests, any_fault_or_pair_of_faults_keeps_the_picture,
        first * n_faults + first, (first + 1) * n_faults);
  tcase_add_loop_test (tests, noise_at_18_db_keeps_lock_and_is_no_dropout, 0, 3);
  tcase_add_test (tests, sync_that_is_a_little_crushed_does_not_clip_white);
  tcase_add_loop_test (tests, a_dropout_on_sync_does_not_move_or_brighten_its_line, 0, 4);
  tcase_add_test (tests, dropouts_are_counted_and_covered);
  tcase_add_loop_test (tests, a_white_bar_is_not_taken_for_sync_of_the_other_polarity, 0, 8);
  tcase_add_loop_test (tests, a_change_of_polarity_is_followed, 0, 4);
}
