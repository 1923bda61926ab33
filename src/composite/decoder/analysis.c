/* Measures a field's subcarrier and builds its luma pyramid, each on first use. */
#include "composite/decoder/analysis.h"

#include "composite/decoder/framecomb-kernels.h"

/* The filters need this many 4fsc samples before pixel 0. */
#define LEAD_IN 16

SlFieldAnalysis *
sl_field_analysis_new (void)
{
  SlFieldAnalysis *self = g_new0 (SlFieldAnalysis, 1);

  self->field = sl_field_new ();
  return self;
}

void
sl_field_analysis_free (SlFieldAnalysis *self)
{
  g_clear_pointer (&self->luma_pyramid, sl_pyramid_free);
  sl_field_free (self->field);
  g_free (self);
}

SlLineSpan
sl_decoded_span (const SlStandard *standard)
{
  const double first_pixel =
      sl_4fsc_position (standard, standard->scan->first_pixel * 1e6 / SL_PIXEL_RATE);
  const int first = (int) (first_pixel - LEAD_IN) / 4 * 4;

  return (SlLineSpan){ first, (standard->line_samples - first + 31) / 32 * 32 };
}

const SlSubcarrier *
sl_field_analysis_subcarrier (SlFieldAnalysis *self)
{
  if (!self->has_subcarrier)
    sl_subcarrier_regenerate (&self->subcarrier, self->field);
  self->has_subcarrier = TRUE;
  return &self->subcarrier;
}

const SlPyramid *
sl_field_analysis_luma_pyramid (SlFieldAnalysis *self, SlCpuLevel level)
{
  const SlLineSpan span = sl_decoded_span (self->field->info.standard);
  const int n_rows = sl_field_n_rows (self->field);

  if (self->has_luma_pyramid)
    return self->luma_pyramid;
  if (self->luma_pyramid &&
      (self->luma_pyramid->levels[0].width != span.count ||
          self->luma_pyramid->levels[0].height != n_rows))
    g_clear_pointer (&self->luma_pyramid, sl_pyramid_free);
  if (!self->luma_pyramid)
    self->luma_pyramid = sl_pyramid_new (span.count, n_rows, level);
  for (int row = 0; row < n_rows; row++)
    sl_frame_comb_kernels (level)->lowpass_luma (
        sl_plane_at (&self->luma_pyramid->levels[0], 0, row),
        self->field->lines[sl_field_line_of (self->field, row)] + span.first, span.count);
  sl_pyramid_complete (self->luma_pyramid);
  self->has_luma_pyramid = TRUE;
  return self->luma_pyramid;
}
