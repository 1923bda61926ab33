/* Tests that each standard and scan mode is detected and decoded, and that colour is decoded when
 * the subcarrier is not locked to the line rate. */
#include <check.h>
#include <math.h>

#include "cpu/numeric.h"
#include "support/decoding.h"
#include "support/suite.h"

#define RATE 20000000

/* NTSC-J is left out, because it cannot be detected from the signal. */
static const SlStandardId standards[] = { SL_STANDARD_NTSC, SL_STANDARD_PAL, SL_STANDARD_PAL_M,
  SL_STANDARD_PAL_N, SL_STANDARD_PAL_60, SL_STANDARD_NTSC_443 };

#define N_STANDARDS ((int) G_N_ELEMENTS (standards))

static double
in_samples (double ns)
{
  return ns * 1e-9 * RATE;
}

static const SlFrameInfo *
info_of (const GArray *frames, guint index)
{
  ck_assert_uint_lt (index, frames->len);
  return &g_array_index (frames, Frame, index).info;
}

/* Measures below the top row, which is half blank in 625-line standards. */
static BarErrors
bars_of (const GArray *frames, guint index)
{
  return measure_bars_at (picture (frames, index), 0, PICTURE_WIDTH / 7.0, 8, 292);
}

static void
assert_frame_is (const GArray *frames, guint index, SlStandardId standard, SlScanMode mode)
{
  ck_assert_str_eq (info_of (frames, index)->standard->name, sl_standard (standard)->name);
  ck_assert_int_eq (info_of (frames, index)->mode, mode);
  ck_assert_int_eq (info_of (frames, index)->levels.dropouts, 0);
  assert_bars (bars_of (frames, index), 1, 1, 1.5);
  assert_below (edge_error (picture (frames, index)), 0.1);
}

START_TEST (every_frame_of_each_standard_is_right)
{
  const SlStandardId standard = standards[_i / 2];
  const SlScanMode mode = _i % 2;
  g_auto (Signal) signal = signal_of_standard (standard, mode, RATE, 4);
  g_autoptr (GArray) frames = decode (&signal, RATE);

  ck_assert_uint_eq (frames->len, mode == SL_PROGRESSIVE ? 8 : 4);
  for (guint i = 0; i < frames->len; i++) {
    assert_frame_is (frames, i, standard, mode);
    assert_near (
        in_samples (info_of (frames, i)->start_ns), (double) i * signal.count / frames->len, 0.6);
  }
}
END_TEST

START_TEST (each_is_told_apart_at_18_db)
{
  g_auto (Signal) signal = signal_of_standard (standards[_i], SL_INTERLACED, RATE, 3);

  signal_add_noise (&signal, 12.6, _i);

  g_autoptr (GArray) frames = decode (&signal, RATE);

  for (guint i = 0; i < 3; i++) {
    ck_assert_ptr_eq (info_of (frames, i)->standard, sl_standard (standards[_i]));
    assert_bars (bars_of (frames, i), 5, 4, 8);
  }
}
END_TEST

/* Makes grey bars with SECAM's two carriers at their rest frequencies. The red carrier is the
 * larger by design, and `red_gain` scales it further, as a recorder or tuner may. `third_sign` is
 * -1 to invert every third line, or 1 for a simple encoder that does not. */
static Signal
secam_signal (double red_gain, int third_sign, int frames)
{
  const Signal signal = signal_encode (&(SlEncoderSettings){ .standard = SL_STANDARD_PAL },
      sl_pattern_row, SL_PATTERN_SMPTE, RATE, frames);
  const double hz[] = { 4250000, 4406250 }, ire[] = { 11.9, 15.3 * red_gain };

  for (int line = 0; line < 625 * frames; line++) {
    if (line % 625 < 23 || (line % 625 > 309 && line % 625 < 335) || line % 625 > 621)
      continue;
    for (int i = 112; i < 1250; i++)
      signal.ire[line * 1280 + i] += (float) (ire[line % 2] * (line % 3 ? 1 : third_sign) *
          sl_ramp (i, 112, 124) * sin (2 * G_PI * hz[line % 2] * i / RATE));
  }
  return signal;
}

static const struct {
  double red_gain, noise_ire;
  int third_sign;
} secam_cases[] = { { 1, 0, -1 }, { 1, 12.6, -1 }, { 0.7, 3, -1 }, { 1.4, 3, -1 }, { 1, 3, 1 } };

START_TEST (secam_is_told_from_pal)
{
  g_auto (Signal) signal = secam_signal (secam_cases[_i].red_gain, secam_cases[_i].third_sign, 4);

  signal_add_noise (&signal, secam_cases[_i].noise_ire, _i);

  g_autoptr (GArray) frames = decode (&signal, RATE);

  for (guint i = 0; i < 4; i++)
    ck_assert_str_eq (info_of (frames, i)->standard->name, "secam");
}
END_TEST

/* The signal imitates a worn tape: the low-pass filter leaves a third of the burst. */
START_TEST (weak_noisy_pal_is_never_secam)
{
  g_auto (Signal) signal = signal_of_standard (SL_STANDARD_PAL, SL_INTERLACED, RATE, 40);

  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i + 2 < signal.count; i++)
      signal.ire[i] = (signal.ire[i] + 2 * signal.ire[i + 1] + signal.ire[i + 2]) / 4;
  signal_add_noise (&signal, 12.6, 4);

  g_autoptr (GArray) frames = decode (&signal, RATE);

  for (guint i = 0; i < 40; i++)
    ck_assert_str_ne (info_of (frames, i)->standard->name, "secam");
}
END_TEST

static const double start_lines[] = { 0.4, 1.2, 2.7, 10, 21.9, 22.4, 150, 309, 312.7, 314, 500,
  622 };

/* The picture starts on line 23, so a capture that starts later loses its first frame. */
START_TEST (a_625_line_capture_may_start_anywhere)
{
  g_auto (Signal) signal = signal_of_standard (SL_STANDARD_PAL, SL_INTERLACED, RATE, 3);
  const int skipped = (int) (start_lines[_i] * 1280);

  signal_cut (&signal, skipped, signal.count - skipped);

  g_autoptr (GArray) frames = decode (&signal, RATE);

  ck_assert_uint_eq (frames->len, start_lines[_i] <= 22 ? 3 : 2);
  for (guint i = 0; i < frames->len; i++)
    assert_frame_is (frames, i, SL_STANDARD_PAL, SL_INTERLACED);
  assert_near (in_samples (info_of (frames, frames->len - 1)->end_ns), signal.count, 0.6);
}
END_TEST

static const struct {
  SlStandardId standard;
  SlScanMode mode;
} kinds[] = {
  { SL_STANDARD_NTSC, SL_INTERLACED },
  { SL_STANDARD_NTSC, SL_PROGRESSIVE },
  { SL_STANDARD_PAL_60, SL_INTERLACED },
  { SL_STANDARD_PAL, SL_INTERLACED },
  { SL_STANDARD_PAL, SL_PROGRESSIVE },
};

#define N_KINDS ((int) G_N_ELEMENTS (kinds))

START_TEST (a_switch_is_followed_within_two_fields)
{
  const int from = _i / N_KINDS, to = _i % N_KINDS;
  g_auto (Signal) signal = signal_of_standard (kinds[from].standard, kinds[from].mode, RATE, 2);
  g_auto (Signal) after = signal_of_standard (kinds[to].standard, kinds[to].mode, RATE, 3);
  const int splice = signal.count;
  int n_settled = 0;

  signal_append (&signal, &after);

  g_autoptr (GArray) frames = decode (&signal, RATE);

  assert_frame_is (frames, 0, kinds[from].standard, kinds[from].mode);
  for (guint i = 0; i < frames->len; i++) {
    if (in_samples (info_of (frames, i)->start_ns) > splice + after.count / 3.0 - 10) {
      assert_frame_is (frames, i, kinds[to].standard, kinds[to].mode);
      n_settled += info_of (frames, i)->n_fields;
    }
  }
  ck_assert_int_eq (n_settled, 4);
}
END_TEST

/* The signal returns at various points in a frame, and out of phase with the signal before the
 * break. */
START_TEST (lock_returns_within_two_fields)
{
  const SlStandardId standard = _i % 2 ? SL_STANDARD_PAL : SL_STANDARD_NTSC;
  g_auto (Signal) signal = signal_of_standard (standard, SL_INTERLACED, RATE, 1);
  g_auto (Signal) after = signal_of_standard (standard, SL_INTERLACED, RATE, 4);
  const int frame = signal.count, skipped = frame / 7 * (_i / 2) + 100;
  g_auto (Signal) snow = { g_new0 (float, 2L * frame + 7777), 2 * frame + 7777 };
  double end = 0;

  signal_add_noise (&snow, 25, _i);
  signal_append (&signal, &snow);
  signal_cut (&after, skipped, after.count - skipped);
  signal_append (&signal, &after);

  g_autoptr (GArray) frames = decode (&signal, RATE);

  for (guint i = 0; i < frames->len; i++) {
    assert_below (in_samples (info_of (frames, i)->start_ns) - end, frame / 2.0);
    end = in_samples (info_of (frames, i)->end_ns);
    if (in_samples (info_of (frames, i)->start_ns) > signal.count - after.count)
      assert_bars (bars_of (frames, i), 1, 1, 1.5);
  }
  assert_near (end, signal.count, 1);
}
END_TEST

/* A tuner's snow has no more bandwidth than video, so most of its lines have something like a sync
 * edge. */
START_TEST (snow_is_no_signal_and_keeps_time)
{
  static const double corners_hz[] = { 2e4, 2e5, 1e6, 4e6 };
  const SlStandardId standard = _i % 2 ? SL_STANDARD_PAL : SL_STANDARD_NTSC;
  const double pole = exp (-2 * G_PI * corners_hz[_i / 2] / RATE);
  g_auto (Signal) signal = signal_of_standard (standard, SL_INTERLACED, RATE, 2);
  const int frame = signal.count / 2, count = 6 * frame + 20000;
  g_auto (Signal) snow = { g_new0 (float, count), count };

  signal_add_noise (&snow, 30 * sqrt (1 - pole * pole), _i);
  for (int i = 1; i < count; i++)
    snow.ire[i] += (float) pole * snow.ire[i - 1];
  signal_append (&signal, &snow);

  g_autoptr (GArray) frames = decode (&signal, RATE);

  ck_assert_uint_eq (frames->len, 8);
  for (guint i = 2; i < 8; i++) {
    ck_assert_int_eq (info_of (frames, i)->lost_fields, 2);
    ck_assert_ptr_eq (info_of (frames, i)->standard, sl_standard (standard));
    assert_near (in_samples (info_of (frames, i)->start_ns), (double) i * frame, 0.002 * frame);
  }
}
END_TEST

START_TEST (a_slip_in_the_vertical_interval_is_no_change_of_scan)
{
  g_auto (Signal) signal = signal_of_standard (SL_STANDARD_NTSC, SL_PROGRESSIVE, RATE_4FSC, 4);
  float *gap = signal.ire + (3 * 262 + _i) * LINE_4FSC + 200;

  signal.count -= LINE_4FSC / 2;
  memmove (gap, gap + LINE_4FSC / 2, (signal.ire + signal.count - gap) * sizeof (float));

  g_autoptr (GArray) frames = decode (&signal, RATE_4FSC);

  ck_assert_uint_eq (frames->len, 8);
  for (guint i = 0; i < 8; i++)
    ck_assert_int_eq (info_of (frames, i)->mode, SL_PROGRESSIVE);
}
END_TEST

START_TEST (a_lost_pal_line_does_not_mirror_the_hues_after_it)
{
  g_auto (Signal) signal = signal_of_standard (SL_STANDARD_PAL, SL_INTERLACED, RATE, 2);
  float *gap = signal.ire + (625 + 140) * 1280;

  signal.count -= 1280;
  memmove (gap, gap + 1280, (signal.ire + signal.count - gap) * sizeof (float));

  g_autoptr (GArray) frames = decode (&signal, RATE);

  assert_bars (measure_bars_at (picture (frames, 1), 0, 720 / 7.0, 10, 160), 1, 1, 1.5);
  assert_bars (measure_bars_at (picture (frames, 1), 0, 720 / 7.0, 230, 60), 1, 1, 1.5);
}
END_TEST

/* A signal source that shares no code with the encoder. Its vertical sync is three lines at sync
 * level, and its subcarrier runs free of the line timing. */
typedef struct {
  SlStandardId standard;
  double subcarrier, cycles; /* Hz, and subcarrier cycles per line */
  int lines;
  double wow, jitter_us; /* a fraction of the speed, and rms microseconds */
  double phase_error; /* of the picture against the burst, in degrees */
} Source;

static double
window (double us, double from, double to)
{
  return 0.5 - 0.5 * cos (G_PI * sl_ramp (MIN (us - from, to - us), -0.15, 0.15));
}

static double
source_level (const Source *source, int line, double us, double phase)
{
  const gboolean is_pal = source->standard != SL_STANDARD_NTSC;
  const int in_field = line % source->lines, v_sign = is_pal && line % 2 ? -1 : 1;
  const double sync = is_pal ? 42.86 : 40, black = is_pal ? 0 : 7.5;
  const int bar = CLAMP ((int) ((us * 13.5 - (source->lines > 300 ? 132 : 122)) * 7 / 720), 0, 6);
  const double r = 0.75 * !(bar & 2), g = 0.75 * !(bar & 4), b = 0.75 * !(bar & 1);
  const double y = 0.299 * r + 0.587 * g + 0.114 * b,
               turned = phase + source->phase_error * G_PI / 180;
  const double chroma = 0.4921 * (b - y) * sin (turned) + v_sign * 0.8773 * (r - y) * cos (turned);
  const double burst = is_pal ? sin (phase + v_sign * 0.75 * G_PI) : -sin (phase);

  if (in_field >= 3 && in_field < 6)
    return -sync * window (us, 0, 59);
  return -sync * window (us, 0, 4.7) + sync / 2 * burst * window (us, 5.5, 7.85) +
      (in_field > 20) * window (us, 10.5, 62) * (black + (100 - black) * (y + chroma));
}

static Signal
signal_of_source (const Source *source)
{
  const double line_rate = source->subcarrier / source->cycles;
  const double line_us = source->standard == SL_STANDARD_PAL ? 64 : 63.556;
  const int count = (int) (4.1 * source->lines / line_rate * RATE);
  const Signal signal = { g_new (float, count), count };

  for (int i = 0; i < count; i++) {
    const double time = (double) i / RATE;
    const double wander = source->wow / (2 * G_PI * 30) * sin (2 * G_PI * 30 * time) +
        1e-6 * source->jitter_us * (sin (2 * G_PI * 700 * time) + sin (2 * G_PI * 1130 * time));
    const double lines = (time + wander) * line_rate + 0.01;

    signal.ire[i] = (float) source_level (source, (int) lines,
        (lines - floor (lines) - 0.01) * line_us, 2 * G_PI * source->subcarrier * time);
  }
  return signal;
}

#define NTSC_HZ (315e6 / 88)
#define PAL_HZ 4433618.75

static const Source sources[] = {
  { SL_STANDARD_NTSC, NTSC_HZ, 227 + 1 / 3.0, 262, 0, 0, 0 }, /* as from an NES */
  { SL_STANDARD_NTSC, NTSC_HZ, 228, 262, 0, 0, 0 }, /* a Master System */
  { SL_STANDARD_NTSC, NTSC_HZ, 228, 272, 0, 0,
      0 }, /* an Atari 2600 game that counts its own lines */
  { SL_STANDARD_NTSC, NTSC_HZ, 227.5, 263, 0, 0, 0 },
  { SL_STANDARD_PAL, PAL_HZ, 284 + 1 / 6.0, 312, 0, 0, 0 }, /* an SNES */
  { SL_STANDARD_PAL, PAL_HZ, 285, 313, 0, 0, 0 }, /* a Mega Drive */
  { SL_STANDARD_PAL_60, PAL_HZ, 285, 262, 0, 0, 0 }, /* a Mega Drive switched to 60 Hz */
  { SL_STANDARD_NTSC, NTSC_HZ, 227.5, 262, 0.002, 0.03, 0 }, /* tapes */
  { SL_STANDARD_NTSC, NTSC_HZ, 227.6, 262, 0.0002, 0, 0 },
  { SL_STANDARD_PAL, PAL_HZ, 283.7516, 312, 0.002, 0.03, 0 },
  { SL_STANDARD_PAL, PAL_HZ, 283.7516 - 0.5, 312, 0.0001, 0.03,
      0 }, /* a tape whose bursts look standard */
  { SL_STANDARD_NTSC, NTSC_HZ, 227.5 + 1, 262, 0.0001, 0.03, 0 },
};

START_TEST (colour_out_of_step_with_the_lines_keeps_its_hue)
{
  g_auto (Signal) signal = signal_of_source (&sources[_i]);

  signal_add_noise (&signal, 1, _i);

  g_autoptr (GArray) frames = decode (&signal, RATE);

  ck_assert_uint_eq (frames->len, 4);
  for (guint i = 0; i < 4; i++) {
    ck_assert_int_eq (info_of (frames, i)->mode, SL_PROGRESSIVE);
    ck_assert_ptr_eq (info_of (frames, i)->standard, sl_standard (sources[_i].standard));
    /* The bars are measured in thin bands, so that errors cannot average out. */
    for (int top = 20; top < 460; top += 40)
      assert_bars (measure_bars_at (picture (frames, i), 0, 720 / 7.0, top, 8), 1.5, 3, 4);
    /* A comb would leave dots on the green bar. */
    assert_below (
        picture_deviation (picture (frames, i), 0, (Area){ 340, 20, 40, 400 }, 112.4), 10);
  }
}
END_TEST

START_TEST (pal_turns_an_error_of_phase_into_paler_colour)
{
  g_auto (Signal) signal =
      signal_of_source (&(Source){ SL_STANDARD_PAL, PAL_HZ, 283.7516, 312, 0, 0, 25 });
  g_autoptr (GArray) frames = decode (&signal, RATE);

  for (int row = 100; row < 108; row++) {
    const BarErrors errors = measure_bars_at (picture (frames, 1), 0, 720 / 7.0, row, 1);

    assert_below (errors.hue, 1.5);
    assert_near (errors.saturation, 100 * (1 - cos (25 * G_PI / 180)), 1.5);
  }
}
END_TEST

/* The multiburst's last packet, at 4.2 MHz, has an amplitude of 66 codes. */
START_TEST (the_pal_comb_keeps_detail_beside_the_subcarrier)
{
  const Area packet = { 645, 100, 50, 100 };
  const SlEncoderSettings settings = { SL_STANDARD_PAL, TRUE, SL_INTERLACED };
  g_auto (Signal) signal =
      signal_encode (&settings, sl_pattern_row, SL_PATTERN_MULTIBURST, RATE, 1);
  g_autoptr (GArray) combed = decode (&signal, RATE);
  g_autoptr (GArray) notched = decode_with (&signal, RATE, SL_COMB_NOTCH);

  assert_near (picture_deviation (picture (combed, 0), 0, packet, 125.5), 66, 3);
  assert_below (picture_deviation (picture (combed, 0), 1, packet, 128), 3);
  assert_below (picture_deviation (picture (notched, 0), 0, packet, 125.5), 10);
  assert_below (20, picture_deviation (picture (notched, 0), 1, packet, 128));
}
END_TEST

START_TEST (a_pal_dropout_is_covered_in_the_right_hue)
{
  g_auto (Signal) signal = signal_of_standard (SL_STANDARD_PAL, SL_INTERLACED, RATE, 1);
  g_autoptr (GArray) clean = decode (&signal, RATE);
  int worst = 0;

  for (int i = 0; i < 500; i++)
    signal.ire[100 * 1280 + 400 + i] = -43;

  g_autoptr (GArray) frames = decode (&signal, RATE);

  for (gsize i = 0; i < PICTURE_SIZE; i++)
    worst = MAX (worst, abs (picture (frames, 0)[i] - picture (clean, 0)[i]));
  assert_below (worst, 3);
  ck_assert_int_eq (info_of (frames, 0)->levels.dropouts, 1);
}
END_TEST

TEST_MAIN ("standards")
{
  tcase_add_loop_test (tests, every_frame_of_each_standard_is_right, 0, 2 * N_STANDARDS);
  ADD_FOR_EACH (tests, each_is_told_apart_at_18_db, standards);
  ADD_FOR_EACH (tests, secam_is_told_from_pal, secam_cases);
  tcase_add_test (tests, weak_noisy_pal_is_never_secam);
  ADD_FOR_EACH (tests, a_625_line_capture_may_start_anywhere, start_lines);
  tcase_add_loop_test (tests, a_switch_is_followed_within_two_fields, 0, N_KINDS * N_KINDS);
  tcase_add_loop_test (tests, lock_returns_within_two_fields, 0, 14);
  tcase_add_loop_test (tests, snow_is_no_signal_and_keeps_time, 0, 8);
  tcase_add_loop_test (tests, a_slip_in_the_vertical_interval_is_no_change_of_scan, 0, 9);
  tcase_add_test (tests, a_lost_pal_line_does_not_mirror_the_hues_after_it);
  ADD_FOR_EACH (tests, colour_out_of_step_with_the_lines_keeps_its_hue, sources);
  tcase_add_test (tests, pal_turns_an_error_of_phase_into_paler_colour);
  tcase_add_test (tests, the_pal_comb_keeps_detail_beside_the_subcarrier);
  tcase_add_test (tests, a_pal_dropout_is_covered_in_the_right_hue);
}
