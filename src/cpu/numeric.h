/* Small pieces that kernels share, in forms that the compiler vectorizes. */
#pragma once

#include <glib.h>

typedef guint16 SlUnaligned16 __attribute__ ((aligned (1), may_alias));
typedef guint32 SlUnaligned32 __attribute__ ((aligned (1), may_alias));

#define SL_MAX_VECTOR 64

/* A loop over adjacent bytes, whose statement can be repeated without harm. Doing some again is
 * quicker than doing the last few one by one. */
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

/* The nearest integer in [least, most], where least is not negative. */
static inline int
sl_round_within (float value, float min_value, float max_value)
{
  return (int) sl_clampf (value + 0.5F, min_value, max_value);
}

/* 0 up to `from`, 1 from `to`, and a straight line between. */
static inline double
sl_ramp (double value, double from, double to)
{
  return CLAMP ((value - from) / (to - from), 0, 1);
}
