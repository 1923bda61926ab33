/* CPU levels, and the tables that hold one build of a set of kernels for each. */
#pragma once

#include <glib.h>

typedef enum {
  SL_CPU_BASELINE, /* SSE2 on x86-64, NEON on aarch64 */
  SL_CPU_AVX2,
  SL_CPU_AVX512,
  SL_CPU_N_LEVELS
} SlCpuLevel;

const char *sl_cpu_level_name (SlCpuLevel level);

/* Returns the highest level that this machine supports. */
SlCpuLevel sl_cpu_supported (void);

/* Returns the level to use: the highest supported one up to SCANLINE_CPU, or the fastest one if
 * that variable is not set. */
SlCpuLevel sl_cpu_level (void);

/* A *-kernels.c file is compiled once for each level, and names its table with SL_KERNELS(). */
#ifndef SL_CPU_SUFFIX
#define SL_CPU_SUFFIX _baseline
#endif
#define SL_KERNELS(name) G_PASTE (name, SL_CPU_SUFFIX)

/* Declares the tables, and `name (level)` to choose among them. */
#ifdef __x86_64__
#define SL_DECLARE_KERNELS(Type, name) \
  extern const Type name##_baseline, name##_avx2, name##_avx512; \
  static inline const Type *name (SlCpuLevel level) \
  { \
    const Type *const tables[] = { &name##_baseline, &name##_avx2, &name##_avx512 }; \
    return tables[level]; \
  }
#else
#define SL_DECLARE_KERNELS(Type, name) \
  extern const Type name##_baseline; \
  static inline const Type *name (SlCpuLevel level) \
  { \
    return &name##_baseline; \
  }
#endif
