/* Runs of the kernels on random and extreme data. They need no library, so that they can be built
 * for another processor. */
#pragma once

#include <string.h>

#include "cpu/cpu.h"

typedef struct {
  guint64 state;
} Dice;

/* `run` calls each kernel through a macro below, and keeps all results in `out`, which starts at
 * zero. Which calls it makes may depend only on the dice. A table ends with no name. */
typedef struct {
  const char *name;
  void (*run) (SlCpuLevel level, Dice *dice, gpointer out);
  gsize size;
} KernelCase;

extern const KernelCase composite_cases[], motion_cases[], picture_cases[];

typedef enum {
  ELEMENT_U8,
  ELEMENT_U16,
  ELEMENT_U32,
  ELEMENT_U64,
  ELEMENT_INT,
  ELEMENT_FLOAT
} ElementType;

/* clang-format off */
#define ELEMENT_TYPE(element) \
  _Generic (element, guint8: ELEMENT_U8, guint16: ELEMENT_U16, guint32: ELEMENT_U32, \
      guint64: ELEMENT_U64, int: ELEMENT_INT, float: ELEMENT_FLOAT)
/* clang-format on */

/* These two return how many times to make the call, which is once unless it is being timed. */
int begin_call (const char *kernel);
int end_batch (void);
void end_call (gconstpointer output, ElementType type);

/* Runs a statement that calls one kernel, and then compares all of `out`, so that a stray write
 * shows too. A difference is reported by its index from `output`, counted on through any arrays
 * that follow. The statement may be repeated, so it must not throw the dice. */
#define CHECKED(output, name, ...) \
  do { \
    for (int repeats_ = begin_call (name); repeats_ > 0; repeats_ = end_batch ()) { \
      while (repeats_-- > 0) \
        __VA_ARGS__; \
    } \
    end_call (output, ELEMENT_TYPE (*(output))); \
  } while (0)

/* For a kernel whose output is its first argument, is somewhere else, or is returned. */
#define CALL(table, kernel, output, ...) CALL_WRITING (output, table, kernel, output, __VA_ARGS__)
#define CALL_WRITING(output, table, kernel, ...) \
  CHECKED (output, #kernel, (table)->kernel (__VA_ARGS__))
#define CALL_RETURNING(result, table, kernel, ...) \
  CHECKED (&(result), #kernel, (result) = (table)->kernel (__VA_ARGS__))

/* Fails the kernel that was called last, unless the condition holds. */
#define EXPECT(condition) expect (condition, #condition, G_STRLOC)
void expect (gboolean holds, const char *condition, const char *place);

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
