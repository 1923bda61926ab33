/* Converts pixels to the arena's own units of length. */
#pragma once

#include "track/zone.h"

/* A 3x3 homography, in row-major order. Plain scaling is a special case. */
typedef struct {
  double m[9];
} SlCalibration;

SlCalibration sl_calibration_scaled (double scale_x, double scale_y);

/* The corners are x and y of the top left, top right, bottom right and bottom left, which map to
 * (0, 0), (width, 0), (width, height) and (0, height). Returns FALSE unless they form a convex
 * quadrilateral. */
gboolean sl_calibration_from_corners (
    SlCalibration *calibration, const double corners[8], double width, double height);

/* Whether such corners go anticlockwise in the picture. */
gboolean sl_corners_are_mirrored (const double corners[8]);

/* The user's calibration for the whole picture. */
typedef struct {
  double scale_x, scale_y; /* each is 0 if it is not set */
  gboolean has_corners;
  SlCalibration from_corners;
} SlScale;

/* An arena's own size overrides `scale`, and puts the origin at the arena's top left. If only one
 * axis has a scale, the other follows from `pixel_aspect`, a pixel's width over its height. */
SlCalibration sl_calibration_of_arena (
    const SlArena *arena, const SlScale *scale, double pixel_aspect);

gboolean sl_arena_has_size (const SlArena *arena);

SlPoint sl_calibrate (const SlCalibration *calibration, SlPoint pixel);
