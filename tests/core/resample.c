/* Tests the resamplers against sine waves that are computed directly. */
#include <check.h>
#include <math.h>

#include "resample/polyphase.h"
#include "resample/rowscaler.h"
#include "support/suite.h"

#define COUNT 256
#define FIRST 100.37

static const double ratios[] = { 0.42, 0.943, 1, 1.06, 1.397, 2, 2.794, 6.98 };
static const SlLowpass filter = { .n_taps = 16, .cutoff = 0.5, .beta = 6 };

static float in[4096];

static void
fill_sine (double cycles_per_sample)
{
  for (gsize i = 0; i < G_N_ELEMENTS (in); i++)
    in[i] = (float) sin (2 * G_PI * cycles_per_sample * (double) i);
}

START_TEST (polyphase_interpolates_between_samples)
{
  const double step = ratios[_i] * 1.003, frequency = 0.25 / MAX (1, ratios[_i]);
  g_autoptr (SlPolyphase) polyphase = sl_polyphase_new (&filter, ratios[_i]);
  float out[COUNT];

  fill_sine (frequency);
  sl_polyphase_run (polyphase, out, COUNT, in, FIRST, step, 2, 5);
  for (int i = 0; i < COUNT; i++)
    assert_near (out[i], 5 + 2 * sin (2 * G_PI * frequency * (FIRST + i * step)), 0.01);
}
END_TEST

START_TEST (polyphase_stops_what_would_alias)
{
  g_autoptr (SlPolyphase) polyphase = sl_polyphase_new (&filter, 2.5);
  float out[COUNT];

  fill_sine (0.75 / 2.5);
  sl_polyphase_run (polyphase, out, COUNT, in, FIRST, 2.5, 1, 0);
  for (int i = 0; i < COUNT; i++)
    assert_near (out[i], 0, 0.002);
}
END_TEST

START_TEST (row_scaler_interpolates_between_samples)
{
  g_autoptr (SlRowScaler) scaler = sl_row_scaler_new (&filter, FIRST, ratios[_i], COUNT);
  float out[2][COUNT];

  fill_sine (0.3);
  sl_row_scaler_run (scaler, out[0], in, out[1], in + 1);
  for (int row = 0; row < 2; row++) {
    for (int i = 0; i < COUNT; i++)
      assert_near (out[row][i], sin (2 * G_PI * 0.3 * (FIRST + row + i * ratios[_i])), 0.002);
  }
}
END_TEST

TEST_MAIN ("resample")
{
  ADD_FOR_EACH (tests, polyphase_interpolates_between_samples, ratios);
  tcase_add_test (tests, polyphase_stops_what_would_alias);
  ADD_FOR_EACH (tests, row_scaler_interpolates_between_samples, ratios);
}
