/* Computes the centroid and the second-moment ellipse of weighted points. */
#pragma once

#include <math.h>

#include "track/target.h"

/* Initialize with zeros. */
typedef struct {
  double weight, x, y, xx, xy, yy;
} SlMoments;

static inline void
sl_moments_add (SlMoments *self, double x, double y, double weight)
{
  self->weight += weight;
  self->x += weight * x;
  self->y += weight * y;
  self->xx += weight * x * x;
  self->xy += weight * x * y;
  self->yy += weight * y * y;
}

static inline SlPoint
sl_moments_centre (const SlMoments *self)
{
  return (SlPoint){ self->x / self->weight, self->y / self->weight };
}

/* Each point stands for a square of side `cell`, which adds a variance of 1/12. The axes of a
 * filled ellipse are four standard deviations long. */
static inline SlEllipse
sl_moments_ellipse (const SlMoments *self, double cell)
{
  const SlPoint centre = sl_moments_centre (self);
  const double xx = self->xx / self->weight - centre.x * centre.x,
               xy = self->xy / self->weight - centre.x * centre.y,
               yy = self->yy / self->weight - centre.y * centre.y;
  const double mean = (xx + yy) / 2 + 1 / 12.0, spread = sqrt ((xx - yy) * (xx - yy) / 4 + xy * xy);

  return (SlEllipse){ 4 * cell * sqrt (mean + spread), 4 * cell * sqrt (mean - spread),
    atan2 (2 * xy, xx - yy) / 2 };
}
