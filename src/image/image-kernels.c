/* Moves samples between any packing and plain rows of 16-bit values. */
#include "image/image-kernels.h"

#include "cpu/numeric.h"

/* Runs a statement with `known` equal to `step`. For the common steps `known` is a constant, so
 * that the statement vectorizes. */
#define WITH_BYTE_STEP(step, statement) \
  do { \
    if ((step) == 1) { \
      const int known = 1; \
      statement; \
    } else if ((step) == 2) { \
      const int known = 2; \
      statement; \
    } else if ((step) == 4) { \
      const int known = 4; \
      statement; \
    } else { \
      const int known = (step); \
      statement; \
    } \
  } while (0)

static inline void
gather_words (
    guint16 *restrict out, const guint8 *restrict in, int count, int step, guint16 max_value)
{
  for (int i = 0; i < count; i++) {
    const guint16 value = GUINT16_FROM_LE (*(const SlUnaligned16 *) (in + i * step));

    out[i] = MIN (value, max_value);
  }
}

static void
gather (guint16 *restrict out, const guint8 *restrict in, int count, int step, int bits)
{
  if (step == 1)
    SL_FOR_EACH_BYTE (i, count, out[i] = in[i]);
  else if (bits == 8)
    WITH_BYTE_STEP (step, for (int i = 0; i < count; i++) out[i] = in[i * known]);
  else if (step == 2)
    gather_words (out, in, count, 2, (1 << bits) - 1);
  else
    gather_words (out, in, count, step, (1 << bits) - 1);
}

static void
gather_floats (float *restrict out, const guint8 *restrict in, int count, int step, int bits)
{
  const float scale = 1 / (float) (1 << (bits - 8));

  if (bits == 8)
    WITH_BYTE_STEP (step, for (int i = 0; i < count; i++) out[i] = in[i * known]);
  else
    WITH_BYTE_STEP (step,
        for (int i = 0; i < count; i++) out[i] =
            scale * (float) GUINT16_FROM_LE (*(const SlUnaligned16 *) (in + i * known)));
}

static inline void
scatter_words (guint8 *restrict out, const guint16 *restrict in, int count, int step)
{
  for (int i = 0; i < count; i++)
    *(SlUnaligned16 *) (out + i * step) = GUINT16_TO_LE (in[i]);
}

static void
scatter (guint8 *restrict out, const guint16 *restrict in, int count, int step, int bits)
{
  if (step == 1)
    SL_FOR_EACH_BYTE (i, count, out[i] = (guint8) in[i]);
  else if (bits == 8)
    WITH_BYTE_STEP (step, for (int i = 0; i < count; i++) out[i * known] = (guint8) in[i]);
  else if (step == 2)
    scatter_words (out, in, count, 2);
  else
    scatter_words (out, in, count, step);
}

/* Overwrites red with luma. The weights are BT.601's, scaled to sum to 65536. */
static void
red_to_luma (guint16 *restrict red, const guint16 *green, const guint16 *blue, int count)
{
  for (int i = 0; i < count; i++)
    red[i] = (guint16) ((19595U * red[i] + 38470U * green[i] + 7471U * blue[i] + 32768) >> 16);
}

static void
extend_range (int range[2], const guint16 *in, int count)
{
  guint16 min_value = G_MAXUINT16, max_value = 0;

  for (int i = 0; i < count; i++) {
    min_value = MIN (min_value, in[i]);
    max_value = MAX (max_value, in[i]);
  }
  range[0] = MIN (range[0], min_value);
  range[1] = MAX (range[1], max_value);
}

const SlImageKernels SL_KERNELS (
    sl_image_kernels) = { gather, gather_floats, scatter, red_to_luma, extend_range };
