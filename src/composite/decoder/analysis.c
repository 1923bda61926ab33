/* A field, with what is worked out from it once for all the frames that use it. */
#include "composite/decoder/analysis.h"

#include "composite/decoder/framecomb-kernels.h"

/* Grid samples before pixel 0 that the filters need. */
#define LEAD_IN 16

SlStudy *
sl_study_new (void)
{
  SlStudy *self = g_new0 (SlStudy, 1);

  self->field = sl_field_new ();
  return self;
}

void
sl_study_free (SlStudy *self)
{
  g_clear_pointer (&self->sketch, sl_pyramid_free);
  sl_field_free (self->field);
  g_free (self);
}

SlLineSpan
sl_study_span (const SlStandard *standard)
{
  const double first_pixel =
      sl_grid_position (standard, standard->scan->first_pixel * 1e6 / SL_PIXEL_RATE);
  const int first = (int) (first_pixel - LEAD_IN) / 4 * 4;

  return (SlLineSpan){ first, (standard->line_samples - first + 31) / 32 * 32 };
}

const SlSubcarrier *
sl_study_subcarrier (SlStudy *self)
{
  if (!self->has_subcarrier)
    sl_subcarrier_follow (&self->subcarrier, self->field);
  self->has_subcarrier = TRUE;
  return &self->subcarrier;
}

const SlPyramid *
sl_study_sketch (SlStudy *self, SlCpuLevel level)
{
  const SlLineSpan span = sl_study_span (self->field->info.standard);
  const int n_rows = sl_field_n_rows (self->field);

  if (self->has_sketch)
    return self->sketch;
  if (self->sketch &&
      (self->sketch->levels[0].width != span.count || self->sketch->levels[0].height != n_rows))
    g_clear_pointer (&self->sketch, sl_pyramid_free);
  if (!self->sketch)
    self->sketch = sl_pyramid_new (span.count, n_rows, level);
  for (int row = 0; row < n_rows; row++)
    sl_frame_comb_kernels (level)->sketch (sl_plane_at (&self->sketch->levels[0], 0, row),
        self->field->lines[sl_field_line_of (self->field, row)] + span.first, span.count);
  sl_pyramid_complete (self->sketch);
  self->has_sketch = TRUE;
  return self->sketch;
}
