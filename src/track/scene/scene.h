/* Holds a "scene": the single-channel picture that the detectors work on, of luma or a hue
 * score. */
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

/* `width` and `height` are the frame's. The scene holds one field if `n_fields` is 2. */
SlScene sl_scene_new (SlPool *pool, int width, int height, int n_fields, int parity);

/* The scene must be loaded, not borrowed. */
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

/* Copies the field's luma or, if `colour` (0xRRGGBB) is not 0, each pixel's score for that hue. */
void sl_scene_load (SlScene *scene, const SlImage *frame, guint32 colour);

/* Points the scene at the frame's own luma, which saves a copy. The scene is then valid only while
 * the frame is. Returns FALSE if the frame's layout is unsuitable. */
gboolean sl_scene_borrow (SlScene *scene, const SlImage *frame);

/* The next three functions change the values, so the scene must be loaded, not borrowed. */
void sl_scene_invert (const SlScene *scene);
void sl_scene_subtract (const SlScene *scene, const SlScene *background);

/* Sets masked pixels to `value`. `allowed` has a byte for each pixel of the frame, or is NULL to
 * allow all. */
void sl_scene_hide (const SlScene *scene, const guint8 *allowed, int value);

/* Estimates the median level and the noise's standard deviation from a sample of allowed pixels. */
void sl_scene_measure (const SlScene *scene, const guint8 *allowed, float *median, float *noise);

/* Makes a grid of square cells, each `cell` frame pixels a side. */
SlGrid sl_scene_grid_new (SlPool *pool, const SlScene *scene, int cell);
void sl_scene_reduce (const SlScene *scene, const SlGrid *grid, int cell, float scale);

/* These functions convert between cell and frame coordinates. Towards the frame, a `cell` of 0
 * means that the input is in the scene's own pixels. */
SlPoint sl_scene_to_frame (const SlScene *scene, int cell, double x, double y);
SlPoint sl_scene_to_cells (const SlScene *scene, int cell, SlPoint at);
SlRect sl_scene_box (const SlScene *scene, int cell, const SlPatch *patch);
