/* What a plot and a trail need of a run. */
#include "measure/trace.h"

#include <math.h>

static int
cell_of (double position, int longer_side)
{
  return CLAMP (
      (int) ((position + 0.5) * SL_OCCUPANCY_COLUMNS / longer_side), 0, SL_OCCUPANCY_COLUMNS - 1);
}

void
sl_trace_add (SlTrace *self, const SlStamp *stamp, const SlTarget *target, int longer_side)
{
  const SlPoint at = target->found ? target->at : (SlPoint){ NAN, NAN };

  if (self->n_samples == SL_TRACE_SAMPLES) {
    for (int i = 0; i < SL_TRACE_SAMPLES / 2; i++)
      self->samples[i] = self->samples[2 * i];
    self->n_samples /= 2;
    self->halvings++;
  }
  if (self->n_seen % (G_GUINT64_CONSTANT (1) << self->halvings) == 0)
    self->samples[self->n_samples++] = (SlTimedPoint){ stamp->time, at };
  self->trail[self->n_seen++ % SL_TRAIL_SAMPLES] = at;
  if (target->found)
    self->occupancy[cell_of (at.y, longer_side)][cell_of (at.x, longer_side)] += stamp->duration;
}

void
sl_trace_add_swing (SlTrace *self, const SlSwing *swing)
{
  if (self->n_swings < SL_TRACE_SWINGS) {
    self->swings[self->n_swings][0] = swing->from;
    self->swings[self->n_swings++][1] = swing->to;
  }
}
