/* Tests the receiver's control loops and the comb, each on a signal that depends on it. */
#include <check.h>
#include <math.h>

#include "resample/polyphase.h"
#include "support/decoding.h"
#include "support/suite.h"

static const Area whole = { 0, 0, PICTURE_WIDTH, PICTURE_HEIGHT };

static const int rates[] = { 10000000, 13500000, RATE_4FSC, 17734475, RATE_8FSC, 40000000,
  100000000 };

START_TEST (bars_come_out_right_and_in_place)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, rates[_i], 2);
  g_autoptr (GArray) frames = decode (&signal, rates[_i]);

  assert_all_exact (frames, 2);
  assert_below (edge_error (picture (frames, 1)), 0.1);
  assert_near (picture_mean (picture (frames, 0), 0, (Area){ 160, 400, 60, 60 }), 235, 0.5);
  assert_near (picture_mean (picture (frames, 0), 0, (Area){ 420, 400, 60, 60 }), 16, 0.5);
}
END_TEST

START_TEST (a_rate_too_slow_for_colour_gives_grey)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, 6000000, 1);
  g_autoptr (GArray) frames = decode (&signal, 6e6);

  assert_below (measure_bars (picture (frames, 0)).luma, 1);
  ck_assert (picture_deviation (picture (frames, 0), 2, whole, 128) == 0);
}
END_TEST

static const double start_lines[] = { 0, 0.3, 1, 2.9, 3.2, 3.6, 4.7, 6.1, 9, 15.5, 21.9, 22.2, 23,
  100, 255, 261.7, 262.6, 265.4, 266.2, 270, 284.9, 285.2, 400, 519, 524.8 };

/* The picture starts on line 23, so a capture that starts later loses its first frame. */
START_TEST (locking_costs_no_whole_frame)
{
  g_auto (Signal) signal = signal_of_numbered_fields (RATE_4FSC, 3);
  const int skipped = (int) (start_lines[_i] * LINE_4FSC), first = start_lines[_i] <= 22 ? 0 : 1;

  signal_cut (&signal, skipped, signal.count - skipped);

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  ck_assert_int_eq (frames->len, 3 - first);
  for (int i = 0; i < 3 - first; i++) {
    const SlFrameInfo *info = &g_array_index (frames, Frame, i).info;

    assert_near (
        info->start_ns * 1e-9 * RATE_4FSC, MAX (0, (first + i) * FRAME_4FSC - skipped), 0.2);
    assert_near (info->end_ns * 1e-9 * RATE_4FSC, (first + i + 1) * FRAME_4FSC - skipped, 0.2);
    for (int parity = 0; parity < 2; parity++) {
      const double expected = numbered_field_level (2 * (first + i) + parity);

      assert_near (
          picture_deviation (picture (frames, i), 0, (Area){ 30, parity, 660, 1 }, expected), 0, 1);
      assert_near (picture_field_level (picture (frames, i), parity), expected, 0.5);
    }
  }
}
END_TEST

START_TEST (a_capture_of_33_ms_gives_a_picture)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_BARS_75, RATE_4FSC, 2);

  signal_cut (&signal, (int) (start_lines[_i] * LINE_4FSC), (int) (0.033 * RATE_4FSC));

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  assert_all_exact (frames, 1);
  assert_bars (measure_bars_at (picture (frames, 0), 0, 720 / 7.0, 478, 2), 1, 1, 1.5);
}
END_TEST

START_TEST (a_frame_cut_short_is_left_out)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_BARS_75, RATE_4FSC, 2);

  signal.count -= LINE_4FSC / 2;

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  assert_all_exact (frames, 1);
}
END_TEST

START_TEST (clamp_and_gain_follow_the_signal)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 2);

  for (int i = 0; i < signal.count; i++)
    signal.ire[i] =
        (float) (500 + 0.07 * (signal.ire[i] + 15 * sin (2 * G_PI * 50 * i / RATE_4FSC)));

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  assert_all_exact (frames, 2);
  assert_below (picture_deviation (picture (frames, 1), 0, (Area){ 30, 0, 40, 300 }, 180.25), 2);
}
END_TEST

START_TEST (wow_is_corrected)
{
  static const SlLowpass filter = { 16, 0.5, 6 };
  g_auto (Signal) steady = signal_of_pattern (SL_PATTERN_SMPTE, RATE_8FSC, 3);
  g_auto (Signal) signal = { g_new (float, steady.count), steady.count / 64 * 63 / 16 * 16 };
  g_autoptr (SlPolyphase) polyphase = sl_polyphase_new (&filter, 1);
  double position = 100;

  for (int i = 0; i < signal.count; i += 16) {
    const double speed = 1 + 0.003 * sin (2 * G_PI * 30 * i / RATE_8FSC);

    sl_polyphase_run (polyphase, signal.ire + i, 16, steady.ire, position, speed, 1, 0);
    position += 16 * speed;
  }

  g_autoptr (GArray) frames = decode (&signal, RATE_8FSC);

  assert_all_exact (frames, 2);
  assert_below (edge_error (picture (frames, 1)), 0.1);
}
END_TEST

START_TEST (a_rate_that_is_a_little_wrong_does_not_matter)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_8FSC, 2);
  g_autoptr (GArray) frames = decode (&signal, _i ? 27.5e6 : 30e6);

  assert_all_exact (frames, 2);
}
END_TEST

START_TEST (noise_leaves_colour_and_timing_alone)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 3);

  signal_add_noise (&signal, 4, 1);

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  ck_assert_uint_eq (frames->len, 3);
  assert_bars (measure_bars (picture (frames, 1)), 2, 1.5, 3);
  assert_below (edge_error (picture (frames, 1)), 0.5);
}
END_TEST

START_TEST (flywheels_bridge_missing_sync)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 3);

  /* The second frame loses both vertical syncs, and twenty horizontal ones. */
  for (int i = 0; i < FRAME_4FSC; i++) {
    const int line = i / LINE_4FSC;

    if (line % 262 < 10 || (line >= 220 && line < 240 && i % LINE_4FSC < 74))
      signal.ire[FRAME_4FSC + i] = 0;
  }

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  assert_all_exact (frames, 3);
  assert_below (edge_error (picture (frames, 1)), 0.1);
}
END_TEST

START_TEST (lock_returns_after_lost_samples)
{
  static const int losses[] = { 300, 5000, 100000, 240000, 400000 };
  g_auto (Signal) signal = signal_of_numbered_fields (RATE_4FSC, 5);
  float *gap = signal.ire + FRAME_4FSC + 90000;
  double previous_end = -1;

  signal.count -= losses[_i];
  memmove (gap, gap + losses[_i], (signal.ire + signal.count - gap) * sizeof (float));

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  for (guint i = 0; i < frames->len; i++) {
    assert_below (previous_end, g_array_index (frames, Frame, i).info.start_ns + 0.001);
    previous_end = g_array_index (frames, Frame, i).info.end_ns;
  }
  for (int field = 6; field < 10; field++)
    assert_near (picture_field_level (picture (frames, frames->len - 5 + field / 2), field % 2),
        numbered_field_level (field), 0.5);
}
END_TEST

START_TEST (no_signal_gives_black_frames_on_time)
{
  g_auto (Signal) signal = { g_new0 (float, 3L * FRAME_4FSC), 3 * FRAME_4FSC };
  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  ck_assert_uint_eq (frames->len, 3);
  ck_assert (!g_array_index (frames, Frame, 2).info.is_locked);
  assert_below (picture_deviation (picture (frames, 2), 0, whole, 0), 17);
}
END_TEST

START_TEST (silence_before_the_signal_costs_no_frame)
{
  g_auto (Signal) bars = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 1);
  const int lead = 5000 + 50000 * _i;
  g_auto (Signal) signal = { g_new0 (float, lead + bars.count), lead + bars.count };

  /* The offset puts the silence, at zero, just below the sync tip. */
  for (int i = 0; i < bars.count; i++)
    signal.ire[lead + i] = bars.ire[i] + 43;

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);
  g_autoptr (GArray) alone = decode (&bars, RATE_4FSC);

  for (int y = 0; y < PICTURE_HEIGHT; y++)
    assert_near (picture_at (picture (frames, frames->len - 1), 0, 50, y),
        picture_at (picture (alone, 0), 0, 50, y), 1);
}
END_TEST

START_TEST (wild_floats_spoil_only_their_own_lines)
{
  static const float wild[] = { NAN, INFINITY, -INFINITY, 1e11F, -1e11F, 3e38F };
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 3);

  for (int i = 0; i < 20 * LINE_4FSC; i += 37)
    signal.ire[FRAME_4FSC + 235 * LINE_4FSC + i] = wild[i % G_N_ELEMENTS (wild)];

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  assert_all_exact (frames, 3);
}
END_TEST

START_TEST (chroma_gain_follows_the_burst)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 1);
  g_auto (Signal) grey = signal_of_rows (sl_pattern_row, SL_PATTERN_SMPTE, RATE_4FSC, 1, FALSE);

  for (int i = 0; i < signal.count; i++)
    signal.ire[i] = grey.ire[i] + (_i ? 0.3F : 1.4F) * (signal.ire[i] - grey.ire[i]);

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  assert_all_exact (frames, 1);
}
END_TEST

/* The multiburst packet at the subcarrier frequency, whose amplitude is 66 codes. */
static const Area subcarrier_packet = { 540, 100, 50, 100 };

START_TEST (the_colour_killer_keeps_all_the_luma)
{
  g_auto (Signal) signal =
      signal_of_rows (sl_pattern_row, SL_PATTERN_MULTIBURST, RATE_4FSC, 1, FALSE);

  signal_add_noise (&signal, 0.5, 1);

  g_autoptr (GArray) frames = decode_with (&signal, RATE_4FSC, SL_COMB_NOTCH);

  for (int plane = 1; plane < 3; plane++)
    ck_assert (picture_deviation (picture (frames, 0), plane, whole, 128) == 0);
  assert_near (picture_deviation (picture (frames, 0), 0, subcarrier_packet, 125.5), 68, 4);
}
END_TEST

START_TEST (the_comb_keeps_fine_detail_that_the_notch_turns_to_colour)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_MULTIBURST, RATE_4FSC, 1);
  g_autoptr (GArray) combed = decode (&signal, RATE_4FSC);
  g_autoptr (GArray) notched = decode_with (&signal, RATE_4FSC, SL_COMB_NOTCH);

  assert_near (picture_deviation (picture (combed, 0), 0, subcarrier_packet, 125.5), 66, 2);
  assert_below (picture_deviation (picture (combed, 0), 1, whole, 128), 3);
  assert_below (picture_deviation (picture (notched, 0), 0, subcarrier_packet, 125.5), 3);
  assert_below (40, picture_deviation (picture (notched, 0), 2, subcarrier_packet, 128));
}
END_TEST

START_TEST (the_comb_leaves_no_dots_on_colour_edges)
{
  static const int columns[] = { 50, 170, 230, 350, 460, 565, 670 };
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 2);
  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);
  const guint8 *a = picture (frames, 0), *b = picture (frames, 1);

  /* Dot crawl changes sign from frame to frame. Row 100 and the chosen columns cross every kind of
   * colour edge, but avoid the corners. */
  for (int x = 0; x < PICTURE_WIDTH; x++)
    assert_near (picture_at (a, 0, x, 100), picture_at (b, 0, x, 100), 3);
  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++) {
    for (int y = 0; y < PICTURE_HEIGHT; y++)
      assert_near (picture_at (a, 0, columns[i], y), picture_at (b, 0, columns[i], y), 2);
  }
}
END_TEST

TEST_MAIN ("decoder")
{
  ADD_FOR_EACH (tests, bars_come_out_right_and_in_place, rates);
  tcase_add_test (tests, a_rate_too_slow_for_colour_gives_grey);
  ADD_FOR_EACH (tests, locking_costs_no_whole_frame, start_lines);
  ADD_FOR_EACH (tests, a_capture_of_33_ms_gives_a_picture, start_lines);
  tcase_add_test (tests, a_frame_cut_short_is_left_out);
  tcase_add_test (tests, clamp_and_gain_follow_the_signal);
  tcase_add_test (tests, wow_is_corrected);
  tcase_add_loop_test (tests, a_rate_that_is_a_little_wrong_does_not_matter, 0, 2);
  tcase_add_test (tests, noise_leaves_colour_and_timing_alone);
  tcase_add_test (tests, flywheels_bridge_missing_sync);
  tcase_add_loop_test (tests, lock_returns_after_lost_samples, 0, 5);
  tcase_add_test (tests, no_signal_gives_black_frames_on_time);
  tcase_add_loop_test (tests, silence_before_the_signal_costs_no_frame, 0, 16);
  tcase_add_test (tests, wild_floats_spoil_only_their_own_lines);
  tcase_add_loop_test (tests, chroma_gain_follows_the_burst, 0, 2);
  tcase_add_test (tests, the_colour_killer_keeps_all_the_luma);
  tcase_add_test (tests, the_comb_keeps_fine_detail_that_the_notch_turns_to_colour);
  tcase_add_test (tests, the_comb_leaves_no_dots_on_colour_edges);
}
