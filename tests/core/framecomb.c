/* Tests how much the 3D comb improves on the 2D comb, on a detailed picture with known motion. */
#include <check.h>
#include <math.h>
#include <string.h>

#include "support/decoding.h"
#include "support/suite.h"
#include "support/texture.h"

/* Only these rows have a picture, which keeps the test quick. */
#define TOP 200
#define ROWS 96

typedef struct {
  SlStandardId standard;
  double right, down; /* pixels per field */
  double noise, fade; /* IRE rms, and the fraction lost per field */
  gboolean cuts; /* a scene cut follows the measured frame */
  double gain; /* minimum improvement in both luma and chroma, in dB */
} Scene;

static const Scene scenes[] = {
  { SL_STANDARD_NTSC, 0, 0, 0, 0, FALSE, 12 },
  { SL_STANDARD_NTSC, 2, 0, 0, 0, FALSE, 12 },
  { SL_STANDARD_NTSC, -0.35, 0, 0, 0, FALSE, 10 },
  { SL_STANDARD_NTSC, 11.3, 0, 0, 0, FALSE, 10 },
  { SL_STANDARD_NTSC, 1, 1, 0, 0, FALSE, 10 },
  { SL_STANDARD_NTSC, 0, 0, 1, 0, FALSE, 3 },
  { SL_STANDARD_PAL, 0, 0, 0, 0, FALSE, 3 },
  { SL_STANDARD_PAL, 1.5, 0, 0, 0, FALSE, 3 },
  /* In the remaining scenes the 3D comb cannot help, and must do no harm. The first of them moves
   * by half a subcarrier cycle per frame, in step with the subcarrier. */
  { SL_STANDARD_NTSC, 0.943, 0, 0, 0, FALSE, -0.1 },
  { SL_STANDARD_NTSC, 0.7, 0.5, 0, 0, FALSE, -0.1 },
  { SL_STANDARD_NTSC, 2, 0, 8, 0, FALSE, -0.1 },
  { SL_STANDARD_NTSC, 0, 0, 0, 0.05, FALSE, -0.1 },
  { SL_STANDARD_NTSC, 2, 0, 0, 0, TRUE, -0.1 },
};

static const Scene *scene;
static gboolean has_detail, has_colour;

static void
scene_row (gconstpointer source, int row, SlSourceRow *out)
{
  const SlPattern *pattern = source;
  const double field = round (pattern->time * 2 * pattern->scan->fps_n / pattern->scan->fps_d);
  const double y = row - scene->down * field;
  const float level = (float) (1 - scene->fade * field);
  const int seed = scene->cuts && field > 5 ? 5 : 0;

  memset (out, 0, sizeof *out);
  for (int i = 0; i < SL_PICTURE_WIDTH && row >= TOP && row < TOP + ROWS; i++) {
    const double x = i - scene->right * field;

    out->y[i] = level * (0.5F + (has_detail ? 0.3F * texture_at (seed, 0.42, x, y) : 0));
    out->pb[i] = has_colour ? level * 0.1F * texture_at (seed + 1, 0.06, x, y) : 0;
    out->pr[i] = has_colour ? level * 0.1F * texture_at (seed + 2, 0.06, x, y) : 0;
  }
}

static Signal
signal_of_scene (gboolean detail, gboolean colour)
{
  has_detail = detail;
  has_colour = colour;
  return signal_encode (
      &(SlEncoderSettings){ scene->standard, colour, SL_INTERLACED }, scene_row, 0, RATE_8FSC, 5);
}

/* Returns the squared error of the middle frame in dB, for luma or for both chroma planes. */
static double
error_db (const GArray *frames, const GArray *truth, gboolean of_colour)
{
  const int height = sl_standard (scene->standard)->scan->height;
  double sum = 1;

  for (int plane = of_colour; plane <= 2 * of_colour; plane++) {
    for (int y = (TOP + 16) * 480 / height; y < (TOP + ROWS - 16) * 480 / height; y++) {
      for (int x = 60; x < 660; x++)
        sum += pow (picture_at (picture (frames, 2), plane, x, y) -
                picture_at (picture (truth, 2), plane, x, y),
            2);
    }
  }
  return 10 * log10 (sum);
}

/* The references are the scene's luma and its chroma, each encoded and decoded without the
 * other. */
START_TEST (it_gains_what_the_scene_allows)
{
  scene = &scenes[_i];

  g_auto (Signal) whole = signal_of_scene (TRUE, TRUE);

  signal_add_noise (&whole, scene->noise, 1);

  g_autoptr (GArray) flat = decode_with (&whole, RATE_8FSC, SL_COMB_2D);
  g_autoptr (GArray) deep = decode_with (&whole, RATE_8FSC, SL_COMB_3D);

  ck_assert_uint_eq (deep->len, 5);
  for (int of_colour = 0; of_colour < 2; of_colour++) {
    g_auto (Signal) half = signal_of_scene (!of_colour, of_colour);
    g_autoptr (GArray) truth = decode (&half, RATE_8FSC);

    assert_below (
        scene->gain, error_db (flat, truth, of_colour) - error_db (deep, truth, of_colour));
  }
}
END_TEST

/* Each ring of the zone plate matches its neighbour, so many motion vectors are wrong. */
START_TEST (the_zone_plate_loses_its_rainbows_and_is_nowhere_worse)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_ZONE_PLATE, RATE_4FSC, 4);
  g_auto (Signal) grey =
      signal_of_rows (sl_pattern_row, SL_PATTERN_ZONE_PLATE, RATE_4FSC, 4, FALSE);
  g_autoptr (GArray) truth = decode (&grey, RATE_4FSC);
  g_autoptr (GArray) flat = decode (&signal, RATE_4FSC);
  g_autoptr (GArray) deep = decode_with (&signal, RATE_4FSC, SL_COMB_3D);
  double totals[2] = { 0 }, worst = 0;

  for (int run = 0; run < PICTURE_WIDTH * PICTURE_HEIGHT; run += 8) {
    double errors[2] = { 0 };

    for (int i = run; i < run + 8; i++) {
      errors[0] += abs (picture (flat, 1)[i] - picture (truth, 1)[i]) / 8.0;
      errors[1] += abs (picture (deep, 1)[i] - picture (truth, 1)[i]) / 8.0;
    }
    worst = MAX (worst, errors[1] - errors[0]);
    for (int i = 0; i < 2; i++)
      totals[i] += errors[i];
  }
  assert_below (worst, 6);
  assert_below (totals[1], totals[0] / 5);
}
END_TEST

TEST_MAIN ("framecomb")
{
  ADD_FOR_EACH (tests, it_gains_what_the_scene_allows, scenes);
  tcase_add_test (tests, the_zone_plate_loses_its_rainbows_and_is_nowhere_worse);
}
