/* Tests the choice of CPU level, and that unusable floats such as NaN are loaded as zero. */
#include <check.h>
#include <math.h>

#include "composite/signal/samples.h"
#include "support/suite.h"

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
  g_unsetenv ("SCANLINE_CPU");

  const SlCpuLevel usual = sl_cpu_level ();

  ck_assert_int_ge (usual, MIN (SL_CPU_AVX2, sl_cpu_supported ()));
  ck_assert_int_le (usual, sl_cpu_supported ());
  g_setenv ("SCANLINE_CPU", "baseline", TRUE);
  ck_assert_int_eq (sl_cpu_level (), SL_CPU_BASELINE);
  g_setenv ("SCANLINE_CPU", "avx2", TRUE);
  ck_assert_int_eq (sl_cpu_level (), MIN (SL_CPU_AVX2, sl_cpu_supported ()));
  g_setenv ("SCANLINE_CPU", "avx512", TRUE);
  ck_assert_int_eq (sl_cpu_level (), sl_cpu_supported ());
  g_setenv ("SCANLINE_CPU", "mmx", TRUE);
  ck_assert_int_eq (sl_cpu_level (), usual);
}
END_TEST

TEST_MAIN ("cpu")
{
  tcase_add_test (tests, unusable_floats_load_as_zero);
  tcase_add_test (tests, the_environment_caps_the_level);
}
