/* Runs of the kernels on random and extreme data. They need no library, so that they can be built
 * for another processor. */
#pragma once

#include <string.h>

#include "cpu/cpu.h"

typedef struct {
  guint64 state;
} Dice;

/* `run` writes all its results to `out`, which starts at zero. A table ends with no name. */
typedef struct {
  const char *name;
  void (*run) (SlCpuLevel level, Dice *dice, gpointer out);
  gsize size;
} KernelCase;

extern const KernelCase composite_cases[], motion_cases[], picture_cases[];

/* Fails the case in hand unless it holds. */
void expect (gboolean condition);

/* isfinite() is always true under the kernels' flags, which a cross build gives to every file. */
static inline gboolean
is_finite (float value)
{
  guint32 bits;

  memcpy (&bits, &value, sizeof bits);
  return (bits >> 23 & 0xff) != 0xff;
}

static inline guint32
dice_bits (Dice *dice)
{
  dice->state = dice->state * 6364136223846793005U + 1442695040888963407U;
  return (guint32) (dice->state >> 32);
}

/* These leave out `end`. */
static inline double
dice_double (Dice *dice, double first, double end)
{
  return first + (end - first) * (dice_bits (dice) / 4294967296.0);
}

static inline int
dice_int (Dice *dice, int first, int end)
{
  return first + (int) dice_double (dice, 0, end - first);
}

/* Random values, or in one case of three only the two extremes. */
static inline void
fill_floats (Dice *dice, float *values, int count, double limit)
{
  const gboolean extreme = dice_int (dice, 0, 3) == 0;

  for (int i = 0; i < count; i++) {
    const double value = dice_double (dice, -limit, limit);

    values[i] = (float) (!extreme ? value : value < 0 ? -limit : limit);
  }
}

static inline void
fill_bytes (Dice *dice, guint8 *bytes, int count)
{
  const gboolean extreme = dice_int (dice, 0, 3) == 0;

  for (int i = 0; i < count; i++)
    bytes[i] = (guint8) (extreme ? 255 * dice_int (dice, 0, 2) : (int) dice_bits (dice));
}
