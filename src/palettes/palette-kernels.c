/* Maps values to indices in the colour lookup table (LUT), and LUT indices to pixels. */
#include "palettes/palette-kernels.h"

#include <string.h>

#include "cpu/numeric.h"

static void
to_lut_index (guint16 *values, int count, float zero, float gain, int last)
{
  for (int i = 0; i < count; i++)
    values[i] = (guint16) sl_round_within ((values[i] - zero) * gain, 0, (float) last);
}

static void
look_up (
    guint8 *restrict out, const guint16 *lut_indices, int count, const guint32 *table, int size)
{
  if (size == 4) {
    for (int i = 0; i < count; i++)
      ((SlUnaligned32 *) out)[i] = table[lut_indices[i]];
  } else if (size == 3 && count > 0) {
    /* One store a pixel; the next pixel overwrites the fourth byte. */
    for (int i = 0; i < count - 1; i++)
      *(SlUnaligned32 *) (out + 3 * i) = table[lut_indices[i]];
    memcpy (out + 3 * (count - 1), &table[lut_indices[count - 1]], 3);
  } else {
    for (int i = 0; i < count; i++)
      out[i] = *(const guint8 *) &table[lut_indices[i]];
  }
}

const SlDisplayKernels SL_KERNELS (sl_display_kernels) = { to_lut_index, look_up };
