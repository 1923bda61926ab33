/* The comb across frames, with motion compensated.
 *
 * Another frame, read where the picture has moved to, has the same luma, and the same chroma C
 * turned by some u. A still picture has u = -1; each sample of motion adds a quarter turn. So its
 * difference from the present is (1 - u) C. The frames before and after give C twice, and what
 * they do not agree on shows where the motion is wrong. A picture that moves with its subcarrier
 * has u = 1, and is left to the line comb. */
#include "composite/decoder/framecomb.h"

#include "flow/flow.h"
#include "resample/lowpass.h"

#define MAX_CELLS (2 * SL_COMB_LENGTH / SL_WINDOW_WIDTH)
#define TAPS_BEFORE (SL_SHIFT_TAPS / 2 - 1)

/* A reference field's sensitivity to chroma is |1 - u|^2, which is 4 for a still picture. Below
 * this minimum the frame comb is not used: dividing by much less amplifies the false matches in a
 * grating until they erase it. */
#define MIN_SENSITIVITY 0.3F
/* An expected error so large that the cell keeps the line comb's chroma. */
#define UNUSABLE_ERROR 1e9F

/* The maximum difference from line_samples / 4 cycles a line. With more, the subcarrier's phase at
 * the end of a line is too far from the phase that the burst gives. */
#define MAX_SLIP 0.04

const SlFrameWeights sl_frame_weights = {
  .bands = {
    { .near_residual = 0.14F, .far_residual = 0.0012F, .luma = 0.022F, .signal_share = 0.42F },
    { .near_residual = 0.32F, .far_residual = 0.043F, .luma = 0.36F, .signal_share = 0.28F },
  },
  .noise = 0.0012F,
  .between = 3.5F,
  .detail = 0.030F,
  .change = 0.017F,
  .min_error = 0.14F,
};

struct SlFrameComb {
  const SlFrameWeights *weights;
  const SlFrameCombKernels *kernels;
  SlCpuLevel level;
  SlLineSpan span;
  SlShiftFilter filters[SL_FLOW_UNIT];
  float complex rotations[4 * SL_FLOW_UNIT]; /* the subcarrier's phase advance for each shift */
  SlFlow *flows[2];

  const SlFieldAnalysis *now, *others[2];
};

SlFrameComb *
sl_frame_comb_new (const SlField *like, const SlFrameWeights *weights, SlCpuLevel level)
{
  /* Both filters are good from 0.4 to 1.6 times the subcarrier. */
  static const SlLowpass filter = { .n_taps = SL_SHIFT_TAPS, .cutoff = 0.5, .beta = 4.5 };
  SlFrameComb *self = g_new0 (SlFrameComb, 1);

  self->kernels = sl_frame_comb_kernels (level);
  self->weights = weights;
  self->level = level;
  self->span = sl_decoded_span (like->info.standard);
  for (int i = 0; i < SL_FLOW_UNIT; i++) {
    sl_lowpass_weights (&filter, (double) i / SL_FLOW_UNIT, self->filters[i].direct, 1);
    sl_quadrature_weights (&filter, (double) i / SL_FLOW_UNIT, self->filters[i].quadrature);
  }
  for (int i = 0; i < 4 * SL_FLOW_UNIT; i++)
    self->rotations[i] = (float complex) sl_phasor_at (G_PI_2 * i / SL_FLOW_UNIT);
  for (int side = 0; side < 2; side++)
    self->flows[side] = sl_flow_new (self->span.count, sl_field_n_rows (like));
  return self;
}

void
sl_frame_comb_free (SlFrameComb *self)
{
  for (int side = 0; side < 2; side++)
    sl_flow_free (self->flows[side]);
  g_free (self);
}

static gboolean
is_usable (SlFieldAnalysis *analysis, const SlFieldAnalysis *now)
{
  const SlFieldInfo *info = &analysis->field->info;
  const SlSubcarrier *subcarrier = sl_field_analysis_subcarrier (analysis);
  int n_slipping = 0;

  for (int row = 0; row < sl_field_n_rows (analysis->field); row++)
    n_slipping += fabs (subcarrier->cycles[row] - info->standard->line_samples / 4.0) > MAX_SLIP;
  return info->standard == now->field->info.standard && info->mode == now->field->info.mode &&
      analysis->field->has_extra_rows == now->field->has_extra_rows &&
      info->parity == now->field->info.parity && subcarrier->amplitude > SL_BURST_PRESENT_IRE &&
      n_slipping < sl_field_n_rows (analysis->field) / 4;
}

gboolean
sl_frame_comb_start (
    SlFrameComb *self, SlFieldAnalysis *now, SlFieldAnalysis *const others[2], SlSlices *slices)
{
  const SlPyramid *pyramids[2];

  if (!is_usable (now, now))
    return FALSE;
  for (int side = 0; side < 2; side++) {
    if (!others[side] || !is_usable (others[side], now))
      return FALSE;
    self->others[side] = others[side];
    pyramids[side] = sl_field_analysis_luma_pyramid (others[side], self->level);
  }
  self->now = now;
  sl_flow_estimate_both (
      self->flows, sl_field_analysis_luma_pyramid (now, self->level), pyramids, slices);
  return TRUE;
}

static const float *
row_samples (const SlFrameComb *self, const SlFieldAnalysis *analysis, int row)
{
  return analysis->field->lines[sl_field_line_of (analysis->field, row)] + self->span.first;
}

/* The reference line that the previous cell read. The next cell usually reads the same line. */
typedef struct {
  int offset; /* in rows */
  const float *samples; /* NULL if the line cannot be used */
  float complex rotation; /* its subcarrier phase relative to the current row's */
} ReferenceLine;

static ReferenceLine
find_line (const SlFrameComb *self, int side, int row, int offset)
{
  const SlSubcarrier *own = &self->now->subcarrier, *other = &self->others[side]->subcarrier;
  const int other_row = row + offset;

  if (other_row < 0 || other_row >= sl_field_n_rows (self->now->field) ||
      other->v_signs[other_row] != own->v_signs[row])
    return (ReferenceLine){ offset, NULL, 0 };
  return (ReferenceLine){ offset, row_samples (self, self->others[side], other_row),
    (float complex) (other->phases[other_row] * conj (own->phases[row])) };
}

/* Points `source` at the cell's match in a reference field, and returns 1 - u, or 0 if there is no
 * usable match. The vertical shift is rounded to whole lines: chroma and aliases alternate from
 * line to line, so lines cannot be interpolated. */
static inline float complex
locate_source (
    const SlFrameComb *self, SlCombSource *source, ReferenceLine *line, int side, int row, int cell)
{
  const SlVector v = sl_flow_at (self->flows[side], cell, row / SL_WINDOW_HEIGHT);
  const int offset = (v.y + SL_FLOW_UNIT / 2) >> SL_FLOW_BITS;
  const int x = cell * SL_WINDOW_WIDTH + (v.x >> SL_FLOW_BITS) - TAPS_BEFORE;

  if (offset != line->offset)
    *line = find_line (self, side, row, offset);
  source->filter = &self->filters[v.x & (SL_FLOW_UNIT - 1)];
  if (!line->samples || x < -SL_WINDOW_WIDTH || x > self->span.count - SL_WINDOW_WIDTH) {
    source->samples = row_samples (self, self->now, row);
    return 0;
  }
  source->samples = line->samples + x;
  return 1 - self->rotations[v.x & (4 * SL_FLOW_UNIT - 1)] * line->rotation;
}

static inline float
squared_magnitude (float complex z)
{
  return crealf (z) * crealf (z) + cimagf (z) * cimagf (z);
}

static void
set_factor (float factor[2], float complex value)
{
  factor[0] = crealf (value);
  factor[1] = cimagf (value);
}

/* Returns the squared distance, in lines, from a cell's motion vector to the nearest line. */
static float
squared_line_offset (const SlFrameComb *self, int side, int row, int cell)
{
  const int part =
      sl_flow_at (self->flows[side], cell, row / SL_WINDOW_HEIGHT).y & (SL_FLOW_UNIT - 1);
  const float distance = (float) MIN (part, SL_FLOW_UNIT - part) / SL_FLOW_UNIT;

  return distance * distance;
}

/* Sets up a cell's two sources, and returns the expected error that follows from its motion alone.
 *
 * With a = 1 - u before and b = 1 - u after, the two frame differences are d0 = a C and d1 = b C.
 * The least-squares chroma is (conj (a) d0 + conj (b) d1) / (|a|^2 + |b|^2), and the residual is
 * proportional to b d0 - a d1. */
static float
plan_cell (
    const SlFrameComb *self, SlCombSource sources[2], ReferenceLine lines[2], int row, int cell)
{
  const SlFrameWeights *weights = self->weights;
  const float complex before = locate_source (self, &sources[0], &lines[0], 0, row, cell);
  const float complex after = locate_source (self, &sources[1], &lines[1], 1, row, cell);
  const float sensitivities[2] = { squared_magnitude (before), squared_magnitude (after) };
  const float min_sensitivity = MIN (sensitivities[0], sensitivities[1]),
              max_sensitivity = MAX (sensitivities[0], sensitivities[1]);
  const gboolean is_useful = min_sensitivity > MIN_SENSITIVITY;
  const float gain = is_useful ? 1 / (min_sensitivity + max_sensitivity) : 0;
  /* If one side is much less sensitive, the residual understates the error, so it is scaled up. */
  const float residual_gain = is_useful ? gain * sqrtf (max_sensitivity / min_sensitivity) : 0;

  set_factor (sources[0].chroma, conjf (before) * gain);
  set_factor (sources[1].chroma, conjf (after) * gain);
  set_factor (sources[0].residual, after * residual_gain);
  set_factor (sources[1].residual, -before * residual_gain);
  return is_useful ? gain *
          (weights->noise +
              weights->between *
                  (squared_line_offset (self, 0, row, cell) +
                      squared_line_offset (self, 1, row, cell)))
                   : UNUSABLE_ERROR;
}

void
sl_frame_comb_row (const SlFrameComb *self, int row, const SlSplitLine *line, SlPhasorRow *chroma)
{
  const int n_cells = self->span.count / SL_WINDOW_WIDTH, cell_pairs = SL_WINDOW_WIDTH / 2;
  const float *samples = row_samples (self, self->now, row);
  _Alignas(64) float quadrature[2 * SL_COMB_LENGTH], frame_chroma[2 * SL_COMB_LENGTH],
      residual[2 * SL_COMB_LENGTH], errors[SL_COMB_LENGTH];
  SlCombSource sources[MAX_CELLS][2];
  ReferenceLine lines[2] = { find_line (self, 0, row, 0), find_line (self, 1, row, 0) };

  for (int cell = 0; cell < n_cells; cell++) {
    const float expected_error = plan_cell (self, sources[cell], lines, row, cell);

    for (int i = 0; i < cell_pairs; i++)
      errors[cell * cell_pairs + i] = expected_error;
  }
  self->kernels->quadrature (
      quadrature, samples - TAPS_BEFORE, &self->filters[0], self->span.count);
  self->kernels->compare (frame_chroma, residual, samples, quadrature, sources, n_cells);
  self->kernels->merge (
      chroma, frame_chroma, residual, errors, &line->detail, self->weights, self->span.count / 2);
}
