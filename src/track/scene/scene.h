/* One picture or field as the detectors see it: a single value for each pixel. */
#pragma once

#include "image/image.h"
#include "track/scene/grid.h"
#include "track/scene/patch.h"
#include "track/scene/track-kernels.h"
#include "track/target.h"

typedef struct {
  const SlImageKernels *pixels;
  const SlTrackKernels *kernels;
  int width, height;
  int row_step, parity; /* row y is the frame's y * row_step + parity */
  gsize stride;
  guint16 *values; /* the last row and column are repeated up to multiples of four */
  int max_value;
  SlPlane borrowed; /* if it has data, the frame's own bytes stand in for `values` */
} SlScene;

/* For one field of a frame of this size, or with one field to a frame, for all of it. */
SlScene sl_scene_new (SlPool *pool, int width, int height, int n_fields, int parity);

/* For a scene that was loaded. */
static inline guint16 *
sl_scene_row (const SlScene *scene, int y)
{
  return scene->values + y * scene->stride;
}

static inline int
sl_scene_at (const SlScene *scene, int x, int y)
{
  return scene->borrowed.data ? sl_plane_at (&scene->borrowed, 0, y)[x]
                              : sl_scene_row (scene, y)[x];
}

/* Takes this field's luma or, if `colour` (0xRRGGBB) is not 0, how much of that hue it has. */
void sl_scene_load (SlScene *scene, const SlImage *frame, guint32 colour);

/* Reads the luma where it lies, which saves a copy, for as long as the frame lasts. Returns FALSE
 * if its layout does not allow that. */
gboolean sl_scene_borrow (SlScene *scene, const SlImage *frame);

/* These three change the values, so the scene must be a loaded one. */
void sl_scene_invert (const SlScene *scene);
void sl_scene_subtract (const SlScene *scene, const SlScene *background);
/* `allowed` has a byte for each pixel of the frame, or is NULL to allow all. */
void sl_scene_hide (const SlScene *scene, const guint8 *allowed, int value);

void sl_scene_measure (const SlScene *scene, const guint8 *allowed, float *median, float *noise);

/* A grid of square cells, `cell` pixels of the frame a side. */
SlGrid sl_scene_grid_new (SlPool *pool, const SlScene *scene, int cell);
void sl_scene_reduce (const SlScene *scene, const SlGrid *grid, int cell, float scale);

/* From a position among cells of that size, or with 0 among the scene's own pixels. */
SlPoint sl_scene_to_frame (const SlScene *scene, int cell, double x, double y);
SlPoint sl_scene_to_cells (const SlScene *scene, int cell, SlPoint at);
SlRect sl_scene_box (const SlScene *scene, int cell, const SlPatch *patch);
