/* Runs of the kernels that estimate and compensate motion. */
#include <math.h>

#include "composite/decoder/framecomb-kernels.h"
#include "composite/signal/field.h"
#include "deinterlace/compensate-kernels.h"
#include "kernels/cases.h"

#define COUNT 320

typedef struct {
  int distance;
  SlGradientSums gradient_sums;
  guint8 halved[COUNT];
} FlowResults;

static void
run_flow (SlCpuLevel level, Dice *dice, gpointer out)
{
  const SlFlowKernels *k = sl_flow_kernels (level);
  FlowResults *r = out;
  guint8 a[2 * COUNT], b[2 * COUNT];

  fill_bytes (dice, a, sizeof a);
  fill_bytes (dice, b, sizeof b);
  CALL_RETURNING (r->distance, k, distance, a + 1, b + 2, 37);
  CHECKED (&r->gradient_sums.xx, "gradient_sums",
      r->gradient_sums = k->gradient_sums (a + 40, b + 41, 37));

  const int count = dice_int (dice, 1, COUNT);

  CALL (k, halve, r->halved, a, b, count);
}

/* Weights are floats that are all above zero. */
static void
fill_weights (Dice *dice, gpointer weights, gsize size)
{
  for (gsize i = 0; i < size / sizeof (float); i++)
    ((float *) weights)[i] = (float) dice_double (dice, 0.01, 2);
}

typedef struct {
  float spatial[COUNT], moved[COUNT], expected_errors[SL_N_ESTIMATES][COUNT];
  guint8 blurred[COUNT];
  guint16 blended[COUNT];
} CompensateResults;

static void
run_compensate (SlCpuLevel level, Dice *dice, gpointer out)
{
  const SlCompensateKernels *k = sl_compensate_kernels (level);
  const int count = dice_int (dice, 1, COUNT - 40);
  CompensateResults *r = out;
  float in[24][COUNT], *newest[SL_N_ESTIMATES];
  const float *expected_errors[3][SL_N_ESTIMATES];
  SlCompensateWeights weights;
  SlCompensateRows rows;

  fill_weights (dice, &weights, sizeof weights);
  for (int i = 0; i < 24; i++)
    fill_floats (dice, in[i], COUNT, 300);
  for (int i = 0; i < COUNT; i++)
    in[0][i] = fabsf (in[0][i]) / 600;
  for (int i = 0; i < 6; i++) {
    rows.known[i % 2] = in[1 + i % 2] + 8;
    rows.between[i % 2] = in[0] + 8 + i;
    rows.spatial[i % 3] = in[3 + i % 3] + 8;
    rows.adjacent[i / 3][i % 3] = in[6 + i] + 8;
    rows.moved[i / 3][i % 3] = in[12 + i] + 8;
    rows.distant[i / 2 % 2][i % 2] = in[18 + i] + 8;
  }
  for (int i = 0; i < 3 * SL_N_ESTIMATES; i++)
    expected_errors[i % 3][i / 3] = newest[i / 3] = r->expected_errors[i / 3];
  CALL (k, interpolate, r->spatial, (const float *[]){ in[1], in[2], in[3], in[4] }, count);
  CALL (k, blur, r->blurred, in[1], in[2], in[3], count);
  CALL (k, move, r->moved, in[5] + 30, 20, in[0][0], 2 * in[0][1]);
  CALL_WRITING (newest[0], k, estimate_errors, newest, &rows, &weights, count);
  CALL (k, blend, r->blended, &rows, expected_errors, &weights, count, 256, 65535);
}

typedef struct {
  SlPhasorRow chroma;
  float quadrature[COUNT], found[COUNT], residual[COUNT];
  guint8 lowpass_luma[COUNT];
} FrameCombResults;

static void
run_frame_comb (SlCpuLevel level, Dice *dice, gpointer out)
{
  const SlFrameCombKernels *k = sl_frame_comb_kernels (level);
  const int count = 32 * dice_int (dice, 1, COUNT / 32 + 1);
  const double limit = dice_int (dice, 0, 2) ? 100 : 1e6;
  FrameCombResults *r = out;
  float in[3 * COUNT + SL_FIELD_STRIDE], expected_errors[COUNT];
  SlCombSource sources[COUNT / SL_WINDOW_WIDTH][2];
  SlCombRow detail;
  SlFrameWeights weights;
  SlShiftFilter filter;

  fill_weights (dice, &weights, sizeof weights);
  fill_weights (dice, expected_errors, sizeof expected_errors);
  fill_weights (dice, &detail, sizeof detail);
  fill_floats (dice, in, G_N_ELEMENTS (in), limit);
  fill_floats (dice, filter.direct, SL_SHIFT_TAPS, 1);
  fill_floats (dice, filter.quadrature, SL_SHIFT_TAPS, 1);
  for (int i = 0; i < 2 * count / SL_WINDOW_WIDTH; i++) {
    SlCombSource *source = &sources[i / 2][i % 2];

    *source = (SlCombSource){ .samples = in + dice_int (dice, 0, 2 * COUNT), .filter = &filter };
    fill_floats (dice, source->chroma, 2, 5);
    fill_floats (dice, source->residual, 2, 0.01);
  }
  CALL (k, quadrature, r->quadrature, in, &filter, count);
  CALL (k, compare, r->found, r->residual, in, r->quadrature, sources, count / SL_WINDOW_WIDTH);
  CALL_WRITING (r->chroma.part[0].at, k, merge, &r->chroma, r->found, r->residual, expected_errors,
      &detail, &weights, count / 2);
  CALL (k, lowpass_luma, r->lowpass_luma, in + 3, count);
  for (int i = 0; i < count; i++)
    EXPECT (is_finite (r->chroma.part[i % 2].at[SL_COMB_MARGIN + i / 2]));
}

const KernelCase motion_cases[] = {
  { "flow", run_flow, sizeof (FlowResults) },
  { "compensate", run_compensate, sizeof (CompensateResults) },
  { "frame-comb", run_frame_comb, sizeof (FrameCombResults) },
  { 0 },
};
