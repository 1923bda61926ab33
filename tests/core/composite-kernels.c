/* Every fast variant of the composite kernels gives the plain one's bits. */
#include <math.h>

#include "composite/pixel-kernels.h"
#include "composite/samples.h"
#include "composite/separator.h"
#include "resample/resample-kernels.h"
#include "support/variants.h"

#include "support/suite.h"

#define COUNT 1024

static void
run_polyphase (SlCpuLevel level, GRand *rand, gpointer out)
{
  float in[8 * COUNT], weights[16 * 64];
  const SlPolyphaseTable table = { weights, 8 * g_rand_int_range (rand, 2, 9), 4 };
  const int count = 4 * g_rand_int_range (rand, 1, COUNT / 4);
  const guint64 position = g_rand_int (rand);
  const guint64 step = (guint64) (g_rand_double_range (rand, 0.1, 7) * 4294967296.0);

  fill_floats (rand, in, G_N_ELEMENTS (in), 1e6);
  fill_floats (rand, weights, G_N_ELEMENTS (weights), 1);
  sl_resample_kernels (level)->polyphase (out, count, in, position, step, &table, 0.3F, 7);
}

static void
run_band (SlCpuLevel level, GRand *rand, gpointer out)
{
  float in[COUNT], weights[3 * 20 * SL_BAND_BLOCK];
  const int starts[] = { 0, 33, 901 };
  const SlBandTable table = { weights, starts, 3, g_rand_int_range (rand, 1, 21) };

  fill_floats (rand, in, COUNT, 1e6);
  fill_floats (rand, weights, G_N_ELEMENTS (weights), 1);
  sl_resample_kernels (level)->band (
      (float *[]){ out, (float *) out + COUNT / 2 }, (const float *[]){ in, in + 7 }, &table);
}

typedef struct {
  float loaded[SL_SAMPLE_N_FORMATS][COUNT];
  guint8 stored[SL_SAMPLE_N_FORMATS][4 * COUNT + 1];
  float sum;
} SampleResults;

static void
run_samples (SlCpuLevel level, GRand *rand, gpointer out)
{
  const SlSampleKernels *kernels = sl_sample_kernels (level);
  const int count = g_rand_int_range (rand, 0, COUNT);
  SampleResults *results = out;
  guint8 bytes[4 * COUNT + 1];
  float values[COUNT];

  fill_bytes (rand, bytes, sizeof bytes);
  for (SlSampleFormat format = 0; format < SL_SAMPLE_N_FORMATS; format++) {
    fill_floats (rand, values, COUNT, sl_sample_size (format) == 1 ? 300 : 70000);
    kernels->load (results->loaded[format], bytes + 1, count, format);
    kernels->store (results->stored[format] + 1, values, count, format);
  }
  results->sum = kernels->sum (values, count);
}

typedef struct {
  SlSplitLine lines[3];
  SlCombRow mismatches[2];
  SlPhasorRow chroma;
  float luma[COUNT];
} CombResults;

static void
run_comb (SlCpuLevel level, GRand *rand, gpointer out)
{
  const SlCombKernels *kernels = sl_comb_kernels (level);
  const int n_pairs = 16 * g_rand_int_range (rand, 1, 26);
  const double limit = g_rand_boolean (rand) ? 100 : SL_POLYPHASE_LIMIT;
  CombResults *r = out;
  const SlSplitLine *const neighbours[] = { &r->lines[0], &r->lines[1] };
  const SlCombRow *const mismatches[] = { &r->mismatches[0], &r->mismatches[1] };
  float samples[COUNT];

  for (int i = 0; i < 3; i++) {
    fill_floats (rand, samples, COUNT, limit);
    kernels->split (&r->lines[i], samples, n_pairs);
  }
  for (int i = 0; i < 2; i++)
    kernels->mismatch (&r->mismatches[i], &r->lines[i], &r->lines[2], n_pairs);
  kernels->comb (&r->chroma, &r->lines[2], neighbours, mismatches, n_pairs);
  kernels->subtract (r->luma, samples, &r->chroma, n_pairs);
  for (int i = 0; i < 2 * n_pairs; i++)
    g_assert (isfinite (r->luma[i]));
}

typedef struct {
  guint8 eight[COUNT], ten[2 * COUNT], sixteen[2 * COUNT], woven[2 * COUNT];
  float mixed[COUNT], blurred[COUNT], turned[2][COUNT];
} PixelResults;

static void
run_pixels (SlCpuLevel level, GRand *rand, gpointer out)
{
  const SlPixelKernels *kernels = sl_pixel_kernels (level);
  const int count = g_rand_int_range (rand, 0, COUNT);
  PixelResults *r = out;
  float a[COUNT], b[COUNT];

  fill_floats (rand, a, COUNT, g_rand_boolean (rand) ? 150 : 1e12);
  fill_floats (rand, b, COUNT, 150);
  kernels->store8 (r->eight, a, count, 1.1F, 100);
  kernels->store16 (r->ten, a, count, 1.1F, 100, 10);
  kernels->store16 (r->sixteen, a, count, 1.1F, 100, 16);
  kernels->mix (r->mixed, a, 0.3F, b, -0.7F, count);
  kernels->blur (r->blurred, a, b, r->mixed, count);
  fill_floats (rand, r->turned[0], COUNT, 150);
  fill_floats (rand, r->turned[1], COUNT, 150);
  kernels->turn (r->turned[0], r->turned[1], count / SL_TURN_BLOCK * SL_TURN_BLOCK, 0.6 + 0.8 * I,
      cexp (0.01 * I));
  kernels->weave_uyvy (r->woven, r->eight, r->ten, r->sixteen, count);
}

static const struct {
  VariantFunc func;
  gsize size;
} kernels[] = {
  { run_polyphase, COUNT * sizeof (float) },
  { run_band, COUNT * sizeof (float) },
  { run_samples, sizeof (SampleResults) },
  { run_comb, sizeof (CombResults) },
  { run_pixels, sizeof (PixelResults) },
};

START_TEST (fast_variants_equal_the_plain_one)
{
  assert_variants_agree (kernels[_i].func, kernels[_i].size);
}
END_TEST

START_TEST (unusable_floats_load_as_zero)
{
  const float stored[] = { NAN, INFINITY, -INFINITY, 3e38F, 1e-42F, -0.25F };
  float loaded[G_N_ELEMENTS (stored)];

  sl_sample_kernels (sl_cpu_level ())->load (loaded, (const guint8 *) stored, 6, SL_SAMPLE_F32);
  for (int i = 0; i < 6; i++)
    ck_assert_float_eq (loaded[i], i < 5 ? 0 : -0.25F);
}
END_TEST

START_TEST (the_environment_caps_the_level)
{
  g_setenv ("SCANLINE_CPU", "baseline", TRUE);
  ck_assert_int_eq (sl_cpu_level (), SL_CPU_BASELINE);
  g_setenv ("SCANLINE_CPU", "avx2", TRUE);
  ck_assert_int_eq (sl_cpu_level (), MIN (SL_CPU_AVX2, sl_cpu_supported ()));
  g_setenv ("SCANLINE_CPU", "avx512", TRUE);
  ck_assert_int_eq (sl_cpu_level (), sl_cpu_supported ());
  g_setenv ("SCANLINE_CPU", "mmx", TRUE);
  ck_assert_int_eq (sl_cpu_level (), sl_cpu_supported ());
}
END_TEST

TEST_MAIN ("composite-kernels")
{
  ADD_FOR_EACH (tests, fast_variants_equal_the_plain_one, kernels);
  tcase_add_test (tests, unusable_floats_load_as_zero);
  tcase_add_test (tests, the_environment_caps_the_level);
}
