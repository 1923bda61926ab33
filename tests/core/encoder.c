/* Tests the encoder against SMPTE 170M's tables, without using the decoder. */
#include <check.h>
#include <complex.h>
#include <math.h>

#include "support/signals.h"
#include "support/suite.h"

#define SUBCARRIER_MHZ (315 / 88.0)
#define LINE_US (227.5 / SUBCARRIER_MHZ)
/* The signal starts 123 degrees of subcarrier before line 1's 0H. */
#define LEAD_US (123 / 360.0 / SUBCARRIER_MHZ)
#define FINE_RATE 54000000

static const int rates[] = { 13500000, RATE_4FSC, 20000000, RATE_8FSC, 41234567, 100000000 };

typedef struct {
  Signal signal;
  double per_us;
} Scope;

static void
scope_clear (Scope *scope)
{
  signal_clear (&scope->signal);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Scope, scope_clear)

static Scope
scope_on (SlPatternId id, int rate, int frames)
{
  const double mhz = rate == RATE_4FSC ? 4 * SUBCARRIER_MHZ
      : rate == RATE_8FSC              ? 8 * SUBCARRIER_MHZ
                                       : rate * 1e-6;

  return (Scope){ signal_of_pattern (id, rate, frames), mhz };
}

/* Returns the sample position `us` microseconds after a line's 0H. Lines count from 1, and continue
 * into the next frame. */
static double
position (const Scope *scope, double line, double us)
{
  return (LEAD_US + (line - 1) * LINE_US + us) * scope->per_us;
}

static double
pixel_us (double x)
{
  return (122 + x) / 13.5;
}

/* Returns the component at one frequency, as a phasor relative to a sine that rises through zero at
 * line 1's 0H. */
static double complex
tone (const Scope *scope, int line, double centre_us, double length_us, double mhz)
{
  const double centre = position (scope, line, centre_us), half = length_us * scope->per_us / 2;
  double complex sum = 0;
  double total = 0;

  for (int i = (int) ceil (centre - half); i < centre + half; i++) {
    const double weight = pow (cos (G_PI_2 * (i - centre) / half), 4);
    const double angle = 2 * G_PI * mhz * (i / scope->per_us - LEAD_US);

    sum += weight * scope->signal.ire[i] * (mhz > 0 ? 2 * I * cexp (-I * angle) : 1);
    total += weight;
  }
  return sum / total;
}

static double
level (const Scope *scope, int line, double us)
{
  return creal (tone (scope, line, us, 1.8, 0));
}

static double complex
chroma (const Scope *scope, int line, double us)
{
  return tone (scope, line, us, 1.9, SUBCARRIER_MHZ);
}

static double
degrees_off (double complex phasor, double degrees)
{
  return carg (phasor * cexp (-I * degrees * G_PI / 180)) * 180 / G_PI;
}

/* Returns the first time after `from_us` at which the signal crosses the level `ire`. */
static double
crossing_us (const Scope *scope, double line, double from_us, double ire)
{
  const float *x = scope->signal.ire;
  int i = (int) position (scope, line, from_us);

  while ((x[i] < ire) == (x[i + 1] < ire))
    i++;
  return (i + (ire - x[i]) / (x[i + 1] - x[i]) - position (scope, line, 0)) / scope->per_us;
}

START_TEST (bars_match_the_table)
{
  static const double luma[] = { 76.9, 69.0, 56.1, 48.2, 36.2, 28.2, 15.4 };
  static const double swing[] = { 0, 62.1, 87.7, 81.9, 81.9, 87.7, 62.1 };
  static const double phase[] = { 0, 167.1, 283.5, 240.7, 60.7, 103.5, 347.1 };
  g_auto (Scope) scope = scope_on (SL_PATTERN_BARS_75, rates[_i], 1);

  for (int line = 100; line < 525; line += 263) {
    for (int bar = 0; bar < 7; bar++) {
      const double us = pixel_us ((bar + 0.5) * 720 / 7);

      assert_near (level (&scope, line, us), luma[bar], 0.15);
      assert_near (2 * cabs (chroma (&scope, line, us)), swing[bar], 0.4);
      if (bar > 0)
        assert_near (degrees_off (chroma (&scope, line, us), phase[bar]), 0, 0.3);
    }
    assert_near (level (&scope, line, 2.35), -40, 0.05);
    assert_near (2 * cabs (chroma (&scope, line, 6.55)), 40, 0.3);
    assert_near (degrees_off (chroma (&scope, line, 6.55), 180), 0, 0.3);
  }
}
END_TEST

START_TEST (horizontal_timing)
{
  g_auto (Scope) scope = scope_on (SL_PATTERN_RAMP, FINE_RATE, 1);

  assert_near (crossing_us (&scope, 100, -1, -20), 0, 0.005);
  assert_near (crossing_us (&scope, 100, 1, -20), 4.7, 0.005);
  assert_near (
      crossing_us (&scope, 100, -0.2, -36) - crossing_us (&scope, 100, -0.2, -4), 0.14, 0.02);
  assert_near (crossing_us (&scope, 100, 8.6, 3.75), 9.4, 0.02);
  assert_near (crossing_us (&scope, 100, 60, 50), 9.4 + 52.66, 0.02);

  /* The burst starts at 5.3 us. Its energy is that of nine cycles of a 20 IRE sine, less 0.45
   * cycles for the rise and fall of its envelope. */
  double energy = 0, moment = 0;

  for (int i = (int) position (&scope, 100, 4.95); i < position (&scope, 100, 9); i++) {
    energy += pow (scope.signal.ire[i], 2) / scope.per_us;
    moment += pow (scope.signal.ire[i], 2) / scope.per_us * (i - position (&scope, 100, 0));
  }
  assert_near (energy / 200 * SUBCARRIER_MHZ, 9 - 0.45, 0.1);
  assert_near (moment / energy / scope.per_us, 5.3 + 4.5 / SUBCARRIER_MHZ, 0.02);
}
END_TEST

START_TEST (vertical_interval)
{
  g_auto (Scope) scope = scope_on (SL_PATTERN_BARS_75, FINE_RATE, 2);

  for (int field = 0; field < 2; field++) {
    const double first = field ? 263.5 : 526;

    for (int pulse = 0; pulse < 18; pulse++) {
      assert_near (crossing_us (&scope, first + pulse / 2.0, -1, -20), 0, 0.005);
      assert_near (
          crossing_us (&scope, first + pulse / 2.0, 1, -20), pulse / 6 == 1 ? 27.1 : 2.3, 0.005);
    }
  }
  for (int line = 1; line <= 525; line++) {
    const gboolean sync_line = line <= 9 || (line >= 264 && line <= 272);
    const gboolean picture = (line >= 23 && line <= 262) || line >= 286;

    assert_near (cabs (chroma (&scope, line, 6.55)), sync_line ? 0 : 20, 0.2);
    if (!sync_line)
      assert_near (level (&scope, line, 13), picture ? 76.9 : 0, 0.15);
  }
}
END_TEST

START_TEST (colour_repeats_after_four_fields)
{
  g_auto (Scope) scope = scope_on (SL_PATTERN_BARS_75, RATE_4FSC, 3);
  const float *x = scope.signal.ire;
  const int burst = 9 * LINE_4FSC + 92;

  /* In field I, the burst's sine, extended back, rises through zero at line 10's 0H. Sample 92 has
   * a phase of 237 degrees. */
  assert_near (x[burst], 20 * sin (237 * G_PI / 180), 0.1);
  assert_near (x[burst + FRAME_4FSC], -x[burst], 0.01);
  for (int i = 0; i < FRAME_4FSC; i += 7)
    assert_near (x[i + 2 * FRAME_4FSC], x[i], 0.01);
}
END_TEST

START_TEST (smpte_bars_have_their_lower_rows)
{
  g_auto (Scope) scope = scope_on (SL_PATTERN_SMPTE, RATE_8FSC, 1);
  const double bar = 720 / 7.0;

  assert_near (level (&scope, 193, pixel_us (0.5 * bar)), 15.4, 0.15);
  assert_near (level (&scope, 193, pixel_us (1.5 * bar)), 7.5, 0.15);
  assert_near (level (&scope, 193, pixel_us (6.5 * bar)), 76.9, 0.15);
  assert_near (degrees_off (chroma (&scope, 240, pixel_us (0.6 * bar)), 303), 0, 0.3);
  assert_near (level (&scope, 240, pixel_us (1.9 * bar)), 100, 0.15);
  assert_near (degrees_off (chroma (&scope, 240, pixel_us (3.1 * bar)), 33), 0, 0.3);
  for (int i = 0; i < 3; i++)
    assert_near (level (&scope, 240, pixel_us ((5 + (i + 0.5) / 3) * bar)), 3.5 + 4 * i, 0.15);
}
END_TEST

START_TEST (full_bars_peak_at_131_ire)
{
  g_auto (Scope) scope = scope_on (SL_PATTERN_BARS_100, RATE_8FSC, 1);
  const double yellow = pixel_us (1.5 * 720 / 7);

  assert_near (level (&scope, 100, pixel_us (50)), 100, 0.15);
  assert_near (level (&scope, 100, yellow) + cabs (chroma (&scope, 100, yellow)), 130.8, 0.3);
}
END_TEST

START_TEST (multiburst_is_flat)
{
  static const double mhz[] = { 1.25, 2, 3, SUBCARRIER_MHZ, 4.2 };
  g_auto (Scope) scope = scope_on (SL_PATTERN_MULTIBURST, RATE_8FSC, 1);

  for (int i = 0; i < 5; i++)
    assert_near (cabs (tone (&scope, 100, pixel_us ((i + 2.5) * 720 / 7), 5, mhz[i])), 27.75, 0.3);
}
END_TEST

/* Colour difference at 1.3 MHz in the top half, and at 3.6 MHz in the bottom half. */
static void
chroma_sweep_row (gconstpointer source, int row, SlSourceRow *out)
{
  for (int x = 0; x < 720; x++) {
    out->y[x] = 0.5F;
    out->pb[x] = 0;
    out->pr[x] = (float) (0.25 * sin (2 * G_PI * (row < 240 ? 1.3 : 3.6) / 13.5 * x));
  }
}

START_TEST (chroma_is_band_limited)
{
  g_auto (Scope)
      scope = { signal_of_rows (chroma_sweep_row, 0, FINE_RATE, 1, TRUE), FINE_RATE * 1e-6 };
  const double full = 0.25 * 92.5 * 0.8773 * 1.402 / 2;

  assert_near (20 * log10 (cabs (tone (&scope, 50, 35, 40, SUBCARRIER_MHZ - 1.3)) / full), -1, 1);
  assert_below (20 * log10 (cabs (tone (&scope, 200, 35, 40, SUBCARRIER_MHZ + 3.6)) / full), -20);
}
END_TEST

START_TEST (a_slow_rate_has_no_aliased_colour)
{
  g_auto (Scope) scope = scope_on (SL_PATTERN_BARS_75, 6000000, 1);

  assert_below (cabs (tone (&scope, 100, pixel_us (2.5 * 720 / 7), 4, 6 - SUBCARRIER_MHZ)), 0.2);
}
END_TEST

START_TEST (monochrome_has_no_subcarrier)
{
  g_auto (Scope) scope = { signal_of_rows (sl_pattern_row, SL_PATTERN_BARS_75, RATE_8FSC, 1, FALSE),
    RATE_8FSC * 1e-6 };

  assert_near (cabs (chroma (&scope, 100, 6.55)), 0, 0.01);
  assert_near (cabs (chroma (&scope, 100, pixel_us (257))), 0, 0.1);
  assert_near (level (&scope, 100, pixel_us (257)), 56.1, 0.15);
}
END_TEST

START_TEST (integer_formats_have_smpte_244m_levels)
{
  static const double sync[] = { 4, -124, 1024, -31744, -40 / 140.0 };
  static const double white[] = { 200, 72, 51200, 18432, 100 / 140.0 };
  const SlPattern pattern = { .id = SL_PATTERN_BARS_100, .scan = &sl_scan_525 };
  const SlEncoderSettings settings = { SL_STANDARD_NTSC, TRUE, SL_INTERLACED };
  g_autoptr (SlEncoder) encoder = sl_encoder_new (&settings, _i, RATE_4FSC);
  g_autofree guint8 *bytes = g_malloc (sl_encoder_max_field_size (_i, RATE_4FSC));
  const gsize size = sl_encoder_write_field (encoder, bytes, 0, sl_pattern_row, &pattern);
  const SlSamples samples = sl_samples_wrap (_i, bytes, size);
  float line[LINE_4FSC];

  ck_assert_int_eq (samples.end, 263L * LINE_4FSC);
  sl_samples_read (&samples, line, 100L * LINE_4FSC, LINE_4FSC);
  assert_near (line[35], sync[_i], 1e-4);
  assert_near (line[185], white[_i], 1e-4);
}
END_TEST

TEST_MAIN ("encoder")
{
  ADD_FOR_EACH (tests, bars_match_the_table, rates);
  tcase_add_test (tests, horizontal_timing);
  tcase_add_test (tests, vertical_interval);
  tcase_add_test (tests, colour_repeats_after_four_fields);
  tcase_add_test (tests, smpte_bars_have_their_lower_rows);
  tcase_add_test (tests, full_bars_peak_at_131_ire);
  tcase_add_test (tests, multiburst_is_flat);
  tcase_add_test (tests, chroma_is_band_limited);
  tcase_add_test (tests, a_slow_rate_has_no_aliased_colour);
  tcase_add_test (tests, monochrome_has_no_subcarrier);
  tcase_add_loop_test (tests, integer_formats_have_smpte_244m_levels, 0, SL_SAMPLE_N_FORMATS);
}
