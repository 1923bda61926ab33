/* Converts pixels to the arena's own units of length. */
#include "track/measure/calibration.h"

#include <math.h>

SlCalibration
sl_calibration_scaled (double scale_x, double scale_y)
{
  return (SlCalibration){ { scale_x, 0, 0, 0, scale_y, 0, 0, 0, 1 } };
}

/* The coefficients of a x + b y + c = 0, for the side from one corner to the next. */
static void
side (const double corners[8], int from, double line[3])
{
  const double *p = corners + 2 * from, *q = corners + 2 * ((from + 1) % 4);

  line[0] = p[1] - q[1];
  line[1] = q[0] - p[0];
  line[2] = p[0] * q[1] - q[0] * p[1];
}

static double
evaluate (const double line[3], const double *point)
{
  return line[0] * point[0] + line[1] * point[1] + line[2];
}

/* The output x is zero along the left side, and y is zero along the top, so the homography's first
 * two rows are multiples of those sides' line equations. The third row is the vanishing line. The
 * four line equations are scaled so that it equals both left + right and top + bottom. */
gboolean
sl_calibration_from_corners (
    SlCalibration *self, const double corners[8], double width, double height)
{
  double sides[4][3], scales[4]; /* top, right, bottom, left */

  for (int i = 0; i < 4; i++)
    side (corners, i, sides[i]);
  for (int i = 0; i < 4; i++) {
    if (!(evaluate (sides[i], corners + 2 * ((i + 2) % 4)) * evaluate (sides[0], corners + 4) > 0))
      return FALSE;
  }
  /* At each corner two of the lines are zero, so the other two must be equal. */
  scales[0] = 1;
  for (int i = 1; i < 4; i++) {
    const double *corner = corners + 2 * ((i + 2) % 4);

    scales[i] = scales[i - 1] * evaluate (sides[i - 1], corner) / evaluate (sides[i], corner);
  }
  for (int k = 0; k < 3; k++) {
    self->m[k] = width * scales[3] * sides[3][k];
    self->m[3 + k] = height * scales[0] * sides[0][k];
    self->m[6 + k] = scales[0] * sides[0][k] + scales[2] * sides[2][k];
  }
  return TRUE;
}

gboolean
sl_corners_are_mirrored (const double corners[8])
{
  double top[3];

  side (corners, 0, top);
  return evaluate (top, corners + 4) < 0;
}

static SlCalibration
complete_scales (double scale_x, double scale_y, double pixel_aspect)
{
  if (scale_x == 0 && scale_y == 0)
    return sl_calibration_scaled (1, 1);
  return sl_calibration_scaled (scale_x > 0 ? scale_x : scale_y * pixel_aspect,
      scale_y > 0 ? scale_y : scale_x / pixel_aspect);
}

/* Lists the corners clockwise from the top left, in whatever order the polygon was written. */
static void
order_corners (const SlZone *zone, double corners[8])
{
  const SlPoint *points = zone->points;
  const int step = sl_corners_are_mirrored ((const double *) points) ? 3 : 1;
  int first = 0;

  for (int i = 1; i < 4; i++)
    first = points[i].x + points[i].y < points[first].x + points[first].y ? i : first;
  for (int i = 0; i < 4; i++) {
    corners[2 * i] = points[(first + step * i) % 4].x;
    corners[2 * i + 1] = points[(first + step * i) % 4].y;
  }
}

/* Returns the mean length of a side and its opposite side, in pixel widths. */
static double
mean_side (const double corners[8], int from, double pixel_aspect)
{
  double sum = 0;

  for (int i = from; i < 4; i += 2) {
    const double *p = corners + 2 * i, *q = corners + 2 * ((i + 1) % 4);

    sum += hypot (q[0] - p[0], (q[1] - p[1]) / pixel_aspect);
  }
  return sum / 2;
}

static gboolean
calibrate_quadrilateral (SlCalibration *self, const SlZone *zone, double pixel_aspect)
{
  double corners[8];

  order_corners (zone, corners);

  const double aspect = mean_side (corners, 0, pixel_aspect) / mean_side (corners, 1, pixel_aspect);

  return sl_calibration_from_corners (self, corners,
      zone->real_width > 0 ? zone->real_width : zone->real_height * aspect,
      zone->real_height > 0 ? zone->real_height : zone->real_width / aspect);
}

gboolean
sl_arena_has_size (const SlArena *arena)
{
  return arena->zone && (arena->zone->real_width > 0 || arena->zone->real_height > 0);
}

SlCalibration
sl_calibration_of_arena (const SlArena *arena, const SlScale *scale, double pixel_aspect)
{
  const SlZone *zone = arena->zone;
  SlCalibration self;

  if (!sl_arena_has_size (arena))
    return scale->has_corners ? scale->from_corners
                              : complete_scales (scale->scale_x, scale->scale_y, pixel_aspect);
  if (zone->n_points == 4 && calibrate_quadrilateral (&self, zone, pixel_aspect))
    return self;

  const SlBounds bounds = sl_zone_bounds (zone);

  self = complete_scales (zone->real_width / (bounds.right - bounds.left),
      zone->real_height / (bounds.bottom - bounds.top), pixel_aspect);
  self.m[2] = -self.m[0] * bounds.left;
  self.m[5] = -self.m[4] * bounds.top;
  return self;
}

SlPoint
sl_calibrate (const SlCalibration *self, SlPoint pixel)
{
  const double point[2] = { pixel.x, pixel.y }, w = evaluate (self->m + 6, point);

  return (SlPoint){ evaluate (self->m, point) / w, evaluate (self->m + 3, point) / w };
}
