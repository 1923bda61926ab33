/* Declares the state that the blob finder's files share. Levels are on the 8-bit scale.
 *
 * - "Excess" is the difference from the background, signed by the polarity: positive where a dark
 *   target is darker, or a bright one brighter. Negative excess means that a target has left and
 *   the true background now shows. With polarity=either, the excess is the absolute difference.
 * - An "area" is a connected component of cells whose excess is over half of the threshold.
 * - A "shape" is a connected part of an area with over about half of the area's peak contrast.
 * - A "body" is a shape after a morphological opening has removed its thin parts.
 * - The "floor" is the true background, with no animal on it.
 * - A "sleeper" is an animal that has stirred, but still lies where it was in the first picture,
 *   and so is part of the background model. */
#pragma once

#include <math.h>

#include "track/blob/blob.h"
#include "track/blob/opening.h"
#include "track/scene/arenamap.h"

/* The automatic threshold is at least this many standard deviations of the noise. */
#define MIN_DEVIATIONS 6

/* The automatic threshold is also at least this many 8-bit codes. */
#define MIN_CODES 20

/* A body of fewer cells is a speck, and one of under half as many is noise. */
#define MIN_CELLS 4

/* No animal covers more than this share of its arena's bounding box. */
#define MAX_AREA_SHARE 0.1

/* Shadow scales the floor's level, so a dark body's contrast is relative: excess / (floor +
 * DARK_OFFSET). The offset, in codes, bounds the ratio where the floor is dark. */
#define DARK_OFFSET 30

/* A background cell that holds a guess at the floor for one picture. `seen` is its former value. */
typedef struct {
  SlCell cell;
  float seen;
} Guess;

/* A sleeper, as defined above. */
typedef struct {
  gboolean is_known, is_uncovered; /* `is_uncovered` applies to the current picture. */
  SlCell seed;
  SlRect box; /* in cells */
  float body_level, floor_level;
} Sleeper;

#define SLEEPERS_PER_TARGET 2

/* When a cell's latest spell of shade began, and when the cell was last seen in shade. */
typedef struct {
  float since, until;
} Shading;

struct SlBlobFinder {
  const SlScene *scene;
  int cell;
  float sign; /* -1 for a dark target, 1 for a bright one, 0 for either */
  gboolean learns, has_background;
  SlArenaMap arenas;
  SlGrid picture, first, background, raw, excess;
  Guess *guesses;
  gsize n_guesses;
  Sleeper *sleepers;
  guint8 *holds; /* for each cell */
  Shading *shadings; /* for each cell */
  double clock, uneven_time; /* seconds spent learning; seconds of unbroken uneven light */
  float *row_peaks;
  SlPatch area, shapes, scratch;
  SlOpening opening;

  /* The state for the current picture. */
  float gain; /* the picture's illumination relative to the background's */
  gboolean is_uneven;
  float min_excess; /* the detection threshold */

  /* The state for the current search. */
  int arena;
  gboolean seeks_animals; /* Some target has yet to travel, so shifted edges are tested for. */
  Sleeper *first_sleeper, *end_sleeper;
  float level; /* the contrast at a shape's edge */
  gint64 budget; /* cells that costly steps may still visit; keeps the total cost linear */
};

/* Relative contrast is capped at 1, since the blur spills excess onto dark objects nearby. */
static inline float
sl_blob_contrast (const SlBlobFinder *self, int x, int y)
{
  const float excess = sl_grid_row (&self->excess, y)[x];

  return self->sign >= 0
      ? excess
      : MIN (excess / (self->gain * sl_grid_row (&self->background, y)[x] + DARK_OFFSET), 1);
}

static inline gboolean
sl_blob_differs (gconstpointer data, int x, int y)
{
  const SlBlobFinder *self = data;

  return sl_grid_row (&self->excess, y)[x] > self->min_excess / 2 &&
      sl_arena_map_holds (&self->arenas, self->arena, x, y);
}

/* Returns the contrast threshold that outlines the shapes in this patch. */
float sl_blob_edge_level (const SlBlobFinder *finder, const SlPatch *patch);

typedef enum {
  SL_SHAPE_BODY,
  SL_SHAPE_NOISE,
  SL_SHAPE_GHOST, /* The outline is only in the background. */
  SL_SHAPE_SHADE, /* The picture has no outline there: a ghost or a shadow. */
} SlShapeKind;

/* Measures and classifies a shape. `body` is complete only for SL_SHAPE_BODY. `floor_level`
 * receives the mean background under the body. */
SlShapeKind sl_blob_measure (
    SlBlobFinder *finder, const SlPatch *shape, SlBody *body, float *floor_level);

/* Whether the shape is a background edge that has shifted slightly, as when a plate is bumped. */
gboolean sl_blob_is_shifted_edge (const SlBlobFinder *finder, const SlPatch *shape);

/* Returns the mass (see body.h) of the area's body, or 0 if the area touches the picture's edge. */
double sl_blob_weigh (const SlBlobFinder *finder, const SlPatch *area);

/* Estimates the illumination gain, and returns the standard deviation of the noise in the
 * excess. */
float sl_blob_measure_light (SlBlobFinder *finder);

/* Copies the picture into the background under a ghost, or under shade that has persisted. */
void sl_blob_absorb (const SlBlobFinder *finder, const SlPatch *shape, SlShapeKind kind);

/* Replaces the background under the rest of the last measured body with a guess at the floor. The
 * guess lasts until sl_blob_drop_guesses(). */
void sl_blob_uncover (SlBlobFinder *finder, float body_level, float floor_level);

/* Guesses the floor under the arena's sleepers that sl_blob_uncover() missed in this picture. */
void sl_blob_uncover_sleepers (SlBlobFinder *finder);
void sl_blob_drop_guesses (SlBlobFinder *finder);
