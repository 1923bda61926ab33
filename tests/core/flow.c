/* Tests the motion estimator on pictures whose motion is known. */
#include <check.h>
#include <math.h>

#include "flow/flow.h"
#include "support/suite.h"
#include "support/texture.h"

#define WIDTH 400
#define HEIGHT 160

static SlPyramid *
picture_new (double right, double down, double contrast, int noise)
{
  SlPyramid *pyramid = sl_pyramid_new (WIDTH, HEIGHT, sl_cpu_level ());

  for (int i = 0; i < WIDTH * HEIGHT; i++) {
    const int x = i % WIDTH, y = i / WIDTH;
    const double level = 128 +
        contrast *
            (texture_at (0, 0.12, x - right, y - down) + texture_at (1, 0.03, x - right, y - down));

    *sl_plane_at (&pyramid->levels[0], x, y) =
        (guint8) CLAMP (lround (level) + g_random_int_range (-noise, noise + 1), 0, 255);
  }
  sl_pyramid_complete (pyramid);
  return pyramid;
}

/* Returns the fraction of the central cells whose motion vector is within `tolerance` pixels of the
 * true motion. */
static double
share_right (double right, double down, double contrast, int noise, double tolerance)
{
  g_autoptr (SlPyramid) from = picture_new (0, 0, contrast, noise);
  g_autoptr (SlPyramid) to = picture_new (right, down, contrast, noise);
  g_autoptr (SlFlow) flow = sl_flow_new (WIDTH, HEIGHT);
  int count = 0;

  sl_flow_estimate (flow, from, to);
  for (int i = 0; i < 100; i++) {
    const SlVector v = sl_flow_at (flow, 7 + i % 10, 5 + i / 10);

    count += hypot ((double) v.x / SL_FLOW_UNIT - right, (double) v.y / SL_FLOW_UNIT - down) <=
        tolerance;
  }
  return count / 100.0;
}

static const double shifts[][2] = { { 0, 0 }, { 0.3, 0 }, { -2.5, 0.4 }, { 7.2, -3 }, { -31, 9.6 },
  { 60.4, -14 } };

START_TEST (a_shift_is_found_to_a_tenth_of_a_sample)
{
  assert_below (0.9, share_right (shifts[_i][0], shifts[_i][1], 50, 0, 0.1));
}
END_TEST

START_TEST (noise_on_a_dull_picture_is_no_motion)
{
  g_random_set_seed (1);
  assert_below (0.9, share_right (0, 0, 3, 6, 0));
}
END_TEST

TEST_MAIN ("flow")
{
  ADD_FOR_EACH (tests, a_shift_is_found_to_a_tenth_of_a_sample, shifts);
  tcase_add_test (tests, noise_on_a_dull_picture_is_no_motion);
}
