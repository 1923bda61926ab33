/* Tests the band histograms against a plain pixel-by-pixel count. */
#include "bands/histogram.h"

#include <check.h>

#include "support/suite.h"

typedef enum {
  FLAT, /* makes the 8-bit counters wrap many times */
  STRIPED, /* steps from 255 to 0, so that the difference between rows wraps */
  SMOOTH,
  NOISY,
} Content;

static const struct {
  Content content;
  int width, height;
  const char *bands;
} pictures[] = {
  { FLAT, 700, 400, "irg" },
  { STRIPED, 333, 77, "rgb" },
  { SMOOTH, 1921, 541, "gbi" },
  { NOISY, 641, 480, "rbi" },
  { NOISY, 1, 1, "rgb" },
  { NOISY, 65, 3, "ig" },
  { SMOOTH, 100, 100, "b" },
};

static guint8
code_at (Content content, int byte, int y, GRand *dice)
{
  if (content == STRIPED)
    return (y + byte / 4 + byte) % 2 ? 255 : 0;
  if (content == SMOOTH)
    return (guint8) (byte / 40 + y / 3 + 60 * (byte % 4) + g_rand_int_range (dice, 0, 3));
  return (guint8) (content == FLAT ? 70 * (byte % 4) : g_rand_int_range (dice, 0, 256));
}

START_TEST (every_pixel_is_counted_once)
{
  static const int argb[SL_N_BANDS] = { 1, 2, 3, 0 };
  const int width = pictures[_i].width, height = pictures[_i].height, stride = 4 * width + 12;
  g_autofree guint8 *bytes = g_malloc ((gsize) stride * height);
  g_autofree SlHistogram *all = g_new (SlHistogram, SL_N_BANDS);
  g_autoptr (GRand) dice = g_rand_new_with_seed (_i);
  SlImage image = { .kind = SL_IMAGE_RGB, .n_planes = SL_N_BANDS };
  SlHistogram *wanted[SL_N_BANDS] = { NULL };
  int named[3];
  const int n_named = sl_bands_parse (pictures[_i].bands, named);

  for (int i = 0; i < stride * height; i++)
    bytes[i] = code_at (pictures[_i].content, i % stride, i / stride, dice);
  for (int band = 0; band < SL_N_BANDS; band++)
    image.planes[band] = (SlPlane){ bytes + argb[band], stride, 4, width, height, 8 };
  for (int i = 0; i < n_named; i++)
    wanted[named[i]] = &all[named[i]];

  const SlBands bands = sl_bands_of (&image, bytes, sl_cpu_level ());

  /* Counting twice shows that nothing is left over from the first count. */
  sl_bands_count (&bands, wanted);
  sl_bands_count (&bands, wanted);
  for (int i = 0; i < n_named; i++) {
    guint32 counts[256] = { 0 };

    for (int at = 0; at < width * height; at++)
      counts[*sl_plane_at (&image.planes[named[i]], at % width, at / width)]++;
    ck_assert_mem_eq (all[named[i]].counts, counts, sizeof counts);
  }
}
END_TEST

TEST_MAIN ("histogram")
{
  ADD_FOR_EACH (tests, every_pixel_is_counted_once, pictures);
}
