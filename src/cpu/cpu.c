/* Finds the CPU level to run at. */
#include "cpu/cpu.h"

const char *
sl_cpu_level_name (SlCpuLevel level)
{
  static const char *const names[SL_CPU_N_LEVELS] = { "baseline", "avx2", "avx512" };

  return names[level];
}

SlCpuLevel
sl_cpu_supported (void)
{
#ifdef __x86_64__
  /* The features that src/meson.build turns on for each level. */
  if (__builtin_cpu_supports ("avx512f") && __builtin_cpu_supports ("avx512bw") &&
      __builtin_cpu_supports ("avx512dq") && __builtin_cpu_supports ("avx512vl"))
    return SL_CPU_AVX512;
  if (__builtin_cpu_supports ("avx2"))
    return SL_CPU_AVX2;
#endif
  return SL_CPU_BASELINE;
}

/* Early AVX-512 processors lower their clock to run those instructions. VBMI2 identifies the later
 * ones that do not, from Ice Lake and Zen 4 on. */
static gboolean
is_slowed_by_avx512 (void)
{
#ifdef __x86_64__
  return !__builtin_cpu_supports ("avx512vbmi2");
#else
  return FALSE;
#endif
}

SlCpuLevel
sl_cpu_level (void)
{
  static gint warned;
  const char *cap = g_getenv ("SCANLINE_CPU");
  const SlCpuLevel supported = sl_cpu_supported ();
  const SlCpuLevel usual = is_slowed_by_avx512 () ? MIN (supported, SL_CPU_AVX2) : supported;

  if (!cap || !*cap)
    return usual;
  for (SlCpuLevel level = 0; level < SL_CPU_N_LEVELS; level++) {
    if (g_ascii_strcasecmp (cap, sl_cpu_level_name (level)) == 0)
      return MIN (level, supported);
  }
  if (g_atomic_int_compare_and_exchange (&warned, FALSE, TRUE))
    g_message ("Ignoring SCANLINE_CPU=%s: use baseline, avx2 or avx512", cap);
  return usual;
}
