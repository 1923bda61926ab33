/* Runs of the encoder's and the decoder's kernels. */
#include <math.h>

#include "composite/decoder/comb-kernels.h"
#include "composite/decoder/pixel-kernels.h"
#include "composite/signal/sample-kernels.h"
#include "kernels/cases.h"
#include "resample/resample-kernels.h"

#define COUNT 1024

static void
run_polyphase (SlCpuLevel level, Dice *dice, gpointer out)
{
  const SlResampleKernels *k = sl_resample_kernels (level);
  float in[8 * COUNT], weights[16 * 64];
  const SlPolyphaseTable table = { weights, 8 * dice_int (dice, 2, 9), 4 };
  const int count = 4 * dice_int (dice, 1, COUNT / 4);
  const guint64 position = dice_bits (dice);
  const guint64 step = (guint64) (dice_double (dice, 0.1, 7) * 4294967296.0);

  fill_floats (dice, in, G_N_ELEMENTS (in), 1e6);
  fill_floats (dice, weights, G_N_ELEMENTS (weights), 1);
  CALL (k, polyphase, (float *) out, count, in, position, step, &table, 0.3F, 7);
}

static void
run_scaler (SlCpuLevel level, Dice *dice, gpointer out)
{
  const SlResampleKernels *k = sl_resample_kernels (level);
  float *const rows[] = { out, (float *) out + COUNT / 2 };
  float in[COUNT], weights[3 * 20 * SL_SCALER_BLOCK];
  const int starts[] = { 0, 33, 901 };
  const SlScalerTable table = { weights, starts, 3, dice_int (dice, 1, 21) };

  fill_floats (dice, in, COUNT, 1e6);
  fill_floats (dice, weights, G_N_ELEMENTS (weights), 1);
  CALL_WRITING (rows[0], k, scale_rows, rows, (const float *[]){ in, in + 7 }, &table);
}

typedef struct {
  float loaded[SL_SAMPLE_N_FORMATS][COUNT];
  guint8 stored[SL_SAMPLE_N_FORMATS][4 * COUNT + 1];
  float sum;
} SampleResults;

static void
run_samples (SlCpuLevel level, Dice *dice, gpointer out)
{
  const SlSampleKernels *k = sl_sample_kernels (level);
  const int count = dice_int (dice, 0, COUNT);
  SampleResults *results = out;
  guint8 bytes[4 * COUNT + 1];
  float values[COUNT];

  fill_bytes (dice, bytes, sizeof bytes);
  for (SlSampleFormat format = 0; format < SL_SAMPLE_N_FORMATS; format++) {
    fill_floats (
        dice, values, COUNT, format == SL_SAMPLE_U8 || format == SL_SAMPLE_S8 ? 300 : 70000);
    CALL (k, load, results->loaded[format], bytes + 1, count, format);
    CALL (k, store, results->stored[format] + 1, values, count, format);
  }
  CALL_RETURNING (results->sum, k, sum, values, count);
}

typedef struct {
  SlSplitLine lines[3];
  SlCombRow mismatches[2];
  SlPhasorRow chroma;
  float luma[COUNT];
} CombResults;

static void
run_comb (SlCpuLevel level, Dice *dice, gpointer out)
{
  const SlCombKernels *k = sl_comb_kernels (level);
  const int n_pairs = 16 * dice_int (dice, 1, 26);
  const double limit = dice_int (dice, 0, 2) ? 100 : SL_POLYPHASE_MAX_OUTPUT;
  CombResults *r = out;
  const SlSplitLine *const neighbours[] = { &r->lines[0], &r->lines[1] };
  const SlCombRow *const mismatches[] = { &r->mismatches[0], &r->mismatches[1] };
  float samples[COUNT];

  for (int i = 0; i < 3; i++) {
    fill_floats (dice, samples, COUNT, limit);
    CALL_WRITING (r->lines[i].full.part[0].at, k, split, &r->lines[i], samples, n_pairs);
  }
  for (int i = 0; i < 2; i++)
    CALL_WRITING (
        r->mismatches[i].at, k, mismatch, &r->mismatches[i], &r->lines[i], &r->lines[2], n_pairs);
  CALL_WRITING (
      r->chroma.part[0].at, k, comb, &r->chroma, &r->lines[2], neighbours, mismatches, n_pairs);
  CALL (k, subtract, r->luma, samples, &r->chroma, n_pairs);
  for (int i = 0; i < 2 * n_pairs; i++)
    EXPECT (is_finite (r->luma[i]));
}

typedef struct {
  guint8 eight[COUNT], ten[2 * COUNT], sixteen[2 * COUNT], woven[2 * COUNT];
  float mixed[COUNT], blurred[COUNT], turned[2][COUNT];
} PixelResults;

static void
run_pixels (SlCpuLevel level, Dice *dice, gpointer out)
{
  const SlPixelKernels *k = sl_pixel_kernels (level);
  const int count = dice_int (dice, 0, COUNT);
  PixelResults *r = out;
  float a[COUNT], b[COUNT];

  fill_floats (dice, a, COUNT, dice_int (dice, 0, 2) ? 150 : 1e12);
  fill_floats (dice, b, COUNT, 150);
  CALL (k, store8, r->eight, a, count, 1.1F, 100);
  CALL (k, store16, r->ten, a, count, 1.1F, 100, 10);
  CALL (k, store16, r->sixteen, a, count, 1.1F, 100, 16);
  CALL (k, mix, r->mixed, a, 0.3F, b, -0.7F, count);
  CALL (k, blur, r->blurred, a, b, r->mixed, count);
  fill_floats (dice, r->turned[0], COUNT, 150);
  fill_floats (dice, r->turned[1], COUNT, 150);
  CALL (k, turn, r->turned[0], r->turned[1], count / SL_TURN_BLOCK * SL_TURN_BLOCK, 0.6 + 0.8 * I,
      0.96 + 0.28 * I);
  CALL (k, weave_uyvy, r->woven, r->eight, r->ten, r->sixteen, count);
}

const KernelCase composite_cases[] = {
  { "resample", run_polyphase, COUNT * sizeof (float) },
  { "resample", run_scaler, COUNT * sizeof (float) },
  { "samples", run_samples, sizeof (SampleResults) },
  { "comb", run_comb, sizeof (CombResults) },
  { "pixels", run_pixels, sizeof (PixelResults) },
  { 0 },
};
