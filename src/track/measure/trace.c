/* Keeps the samples for the plot and the overlay's trail, in a fixed amount of memory. */
#include "track/measure/trace.h"

#include <math.h>

/* The maximum number of samples for one target. */
#define MAX_SAMPLES 16384

/* The maximum number of samples for all targets together. */
#define MAX_TOTAL_SAMPLES (1 << 20)

void
sl_trace_init (SlTrace *self, int n_targets)
{
  const int max_samples = MIN (MAX_TOTAL_SAMPLES / n_targets, MAX_SAMPLES) / 4 * 4;

  *self = (SlTrace){ .samples = g_new (SlTimedPoint, max_samples),
    .max_samples = max_samples,
    .swings = g_malloc_n (max_samples / 4, sizeof *self->swings),
    .max_swings = max_samples / 4 };
}

void
sl_trace_clear (SlTrace *self)
{
  g_clear_pointer (&self->samples, g_free);
  g_clear_pointer (&self->swings, g_free);
}

static SlPoint
position_of (const SlTarget *target)
{
  return target->found && !sl_target_has_jumped (target) ? target->at : (SlPoint){ NAN, NAN };
}

void
sl_trace_add (SlTrace *self, double time, const SlTarget *target)
{
  if (self->n_samples == self->max_samples) {
    for (int i = 0; i < self->max_samples / 2; i++)
      self->samples[i] = self->samples[2 * i];
    self->n_samples /= 2;
    self->halvings++;
  }
  if (self->n_seen++ % (G_GUINT64_CONSTANT (1) << self->halvings) == 0)
    self->samples[self->n_samples++] = (SlTimedPoint){ time, position_of (target) };
}

void
sl_trace_add_swing (SlTrace *self, const SlSwing *swing)
{
  if (self->n_swings < self->max_swings) {
    self->swings[self->n_swings][0] = swing->from;
    self->swings[self->n_swings++][1] = swing->to;
  }
}

void
sl_trace_extend_trail (SlTrace *self, const SlTarget *target)
{
  self->trail[self->n_trailed++ % SL_TRAIL_SAMPLES] = position_of (target);
}

static int
cell_of (double position, int longer_side)
{
  return CLAMP (
      (int) ((position + 0.5) * SL_OCCUPANCY_COLUMNS / longer_side), 0, SL_OCCUPANCY_COLUMNS - 1);
}

void
sl_occupancy_add (SlOccupancy *self, SlPoint at, int longer_side, double seconds)
{
  self->seconds[cell_of (at.y, longer_side)][cell_of (at.x, longer_side)] += seconds;
}
