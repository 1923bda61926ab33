/* Adds up one target's steps, over a run or a part of it. */
#include "measure/totals.h"

#include <math.h>

void
sl_totals_start (SlTotals *self, double start)
{
  *self = (SlTotals){ .start = start };
  for (int i = 0; i < SL_MAX_ZONES; i++)
    self->zones[i].latency = NAN;
}

void
sl_totals_add_rest (SlTotals *self, const SlStep *step, double end)
{
  const double until = step->time + step->duration;
  const double overlap = MIN (until, end) - MAX (until - step->rest, self->start);

  self->time_immobile = MIN (self->time_immobile + MAX (overlap, 0), self->time_tracked);
}

void
sl_totals_add (SlTotals *self, const SlStep *step, guint n_zones)
{
  self->duration += step->duration;
  self->n_pictures++;
  self->n_lost += !step->found;
  self->time_tracked += step->found ? step->duration : 0;
  self->path += step->path;
  self->top_speed = MAX (self->top_speed, step->speed);
  for (guint i = 0; i < n_zones; i++) {
    SlZoneTotals *zone = &self->zones[i];

    zone->entries += step->entered[i];
    zone->time_inside += step->inside[i] ? step->duration : 0;
    if (step->inside[i] && isnan (zone->latency))
      zone->latency = MAX (step->time - self->start, 0);
  }
}
