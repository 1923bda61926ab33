/* Small pieces that kernels share, in forms that the compiler vectorizes. */
#pragma once

#include <glib.h>

typedef guint16 SlUnaligned16 __attribute__ ((aligned (1), may_alias));
typedef guint32 SlUnaligned32 __attribute__ ((aligned (1), may_alias));

#define SL_MAX_VECTOR 64

/* Loops over adjacent bytes. The last vector overlaps the one before, which is faster than a scalar
 * loop for the remainder, so `statement` must be safe to run twice for one index. */
#define SL_FOR_EACH_BYTE(i, count, statement) \
  do { \
    const gssize rest_ = (count) > SL_MAX_VECTOR ? (count) % SL_MAX_VECTOR : 0; \
    for (gssize i = 0; i < (count) -rest_; i++) \
      statement; \
    for (gssize k_ = 0, i = (count) -SL_MAX_VECTOR; k_ < SL_MAX_VECTOR && rest_; k_++, i++) \
      statement; \
  } while (0)

static inline float
sl_clampf (float value, float min_value, float max_value)
{
  value = value > min_value ? value : min_value;
  return value < max_value ? value : max_value;
}

/* Rounds to the nearest integer in [min_value, max_value]. `min_value` must not be negative. */
static inline int
sl_round_within (float value, float min_value, float max_value)
{
  return (int) sl_clampf (value + 0.5F, min_value, max_value);
}

/* Returns 0 up to `from`, 1 from `to` on, and a linear ramp in between. */
static inline double
sl_ramp (double value, double from, double to)
{
  return CLAMP ((value - from) / (to - from), 0, 1);
}
