/* Conversion between stored samples and floats. */
#include "composite/signal/sample-kernels.h"

#include "cpu/numeric.h"

/* The range of usable floats, as IEEE 754 biased exponents: about 1e-15 to 1e12. */
#define MIN_EXPONENT 77U
#define MAX_EXPONENT 167U

typedef union {
  guint32 bits;
  float value;
} FloatBits;

static void
load (float *restrict out, const guint8 *restrict in, int count, SlSampleFormat format)
{
  const SlUnaligned16 *words = (const SlUnaligned16 *) in;
  const SlUnaligned32 *longs = (const SlUnaligned32 *) in;

  switch (format) {
    case SL_SAMPLE_U8:
      for (int i = 0; i < count; i++)
        out[i] = in[i];
      break;
    case SL_SAMPLE_S8:
      for (int i = 0; i < count; i++)
        out[i] = (gint8) in[i];
      break;
    case SL_SAMPLE_U16:
      for (int i = 0; i < count; i++)
        out[i] = GUINT16_FROM_LE (words[i]);
      break;
    case SL_SAMPLE_S16:
      for (int i = 0; i < count; i++)
        out[i] = GINT16_FROM_LE (words[i]);
      break;
    default:
      for (int i = 0; i < count; i++) {
        const guint32 bits = GUINT32_FROM_LE (longs[i]), exponent = bits >> 23 & 0xff;
        const gboolean usable = exponent >= MIN_EXPONENT && exponent <= MAX_EXPONENT;

        out[i] = (FloatBits){ usable ? bits : 0 }.value;
      }
  }
}

static void
store (guint8 *restrict out, const float *restrict in, int count, SlSampleFormat format)
{
  SlUnaligned16 *words = (SlUnaligned16 *) out;
  SlUnaligned32 *longs = (SlUnaligned32 *) out;

  switch (format) {
    case SL_SAMPLE_U8:
    case SL_SAMPLE_S8: {
      const int bias = format == SL_SAMPLE_S8 ? 0x80 : 0;

      for (int i = 0; i < count; i++)
        out[i] = (guint8) (sl_round_within (in[i] + (float) bias, 0, G_MAXUINT8) - bias);
      break;
    }
    case SL_SAMPLE_U16:
    case SL_SAMPLE_S16: {
      const int bias = format == SL_SAMPLE_S16 ? 0x8000 : 0;

      for (int i = 0; i < count; i++)
        words[i] = GUINT16_TO_LE (sl_round_within (in[i] + (float) bias, 0, G_MAXUINT16) - bias);
      break;
    }
    default:
      for (int i = 0; i < count; i++)
        longs[i] = GUINT32_TO_LE ((FloatBits){ .value = in[i] }.bits);
  }
}

/* Eight running sums fix the order of addition at any vector width. */
static float
sum (const float *in, int count)
{
  typedef float Quad __attribute__ ((vector_size (16), aligned (4), may_alias));
  Quad low = { 0 }, high = { 0 };
  int i = 0;

  for (; i + 8 <= count; i += 8) {
    low += *(const Quad *) (in + i);
    high += *(const Quad *) (in + i + 4);
  }
  low += high;

  float total = (low[0] + low[1]) + (low[2] + low[3]);

  for (; i < count; i++)
    total += in[i];
  return total;
}

const SlSampleKernels SL_KERNELS (sl_sample_kernels) = { load, store, sum };
