/* From pixels to the arena's own units. */
#pragma once

#include "track/zone.h"

/* A projective map, row by row, of which plain scaling is a case. */
typedef struct {
  double m[9];
} SlCalibration;

SlCalibration sl_calibration_scaled (double scale_x, double scale_y);

/* The corners are x and y of the top left, top right, bottom right and bottom left, which become
 * (0, 0), (width, 0), (width, height) and (0, height). FALSE unless they go round a convex shape.
 */
gboolean sl_calibration_from_corners (
    SlCalibration *calibration, const double corners[8], double width, double height);

/* Whether such corners go anticlockwise in the picture. */
gboolean sl_corners_are_mirrored (const double corners[8]);

/* What the user has said of the whole picture's size. */
typedef struct {
  double scale_x, scale_y; /* each is 0 if it is not set */
  gboolean has_corners;
  SlCalibration from_corners;
} SlScale;

/* An arena's own size counts before `scale`, and is measured from the arena's top left. Where only
 * one direction is given, the other follows by `pixel_aspect`, a pixel's width over its height. */
SlCalibration sl_calibration_of_arena (
    const SlArena *arena, const SlScale *scale, double pixel_aspect);

gboolean sl_arena_has_size (const SlArena *arena);

SlPoint sl_calibrate (const SlCalibration *calibration, SlPoint pixel);
