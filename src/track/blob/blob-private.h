/* What the finding, measuring and splitting of bodies and the learning of their background share.
 *
 * Levels are on the 8-bit scale. "Excess" is the difference in the target's direction: positive
 * where a dark target is darker, or a bright one brighter. Where it is negative the target has
 * left, and what shows now is the true background. With either polarity it is never negative.
 *
 * An "area" is a patch of cells that differ at all. A "shape" is a part of it that differs by more
 * than half as much as the area's most. A "body" is a shape without its thin parts. */
#pragma once

#include <math.h>

#include "track/blob/blob.h"
#include "track/blob/opening.h"
#include "track/scene/arenamap.h"

/* The least excess of a body: in noise deviations, and in codes. */
#define MIN_DEVIATIONS 6
#define MIN_CODES 20
#define MIN_CELLS 4

/* No animal covers more of its arena's box than this. */
#define MAX_AREA_SHARE 0.1

/* Shade multiplies the floor's level, so a dark body goes by the share that it takes away. This
 * keeps that share from growing without bound where the floor is dark too. */
#define DARK_OFFSET 30

/* A cell of the background that holds a guess at the floor, for one picture. */
typedef struct {
  SlCell cell;
  float seen;
} Guess;

/* An animal that has stirred, and is still where it was in the first picture. */
typedef struct {
  gboolean is_known, is_uncovered; /* The second is for the picture in hand. */
  SlCell seed;
  SlRect box; /* in cells */
  float body_level, floor_level;
} Sleeper;

#define SLEEPERS_PER_TARGET 2

/* When a cell's latest stretch in shade began, and when it was last seen so. */
typedef struct {
  float since, until;
} Shading;

struct SlBlobFinder {
  const SlScene *scene;
  int cell;
  float sign; /* of the target's difference; 0 for either */
  gboolean learns, has_background;
  SlArenaMap arenas;
  SlGrid picture, first, background, raw, excess;
  Guess *guesses;
  gsize n_guesses;
  Sleeper *sleepers;
  guint8 *holds; /* for each cell */
  Shading *shadings; /* for each cell */
  double clock, uneven_time; /* seconds of learning so far, and of uneven light up to now */
  float *row_peaks;
  SlPatch area, shapes, scratch;
  SlOpening opening;

  /* The picture in hand. */
  float gain; /* of the light, against the background's */
  gboolean is_uneven;
  float min_excess;

  /* The search in hand. */
  int arena;
  Sleeper *first_sleeper, *end_sleeper;
  float level; /* the contrast at a shape's edge */
  gint64 budget; /* cells that costly steps may still visit, which keeps the whole cost linear */
};

/* The blur spills excess onto dark furniture, where it would be more than all of the light. */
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

/* The contrast at the edge of a shape that lies in this patch. */
float sl_blob_edge_level (const SlBlobFinder *finder, const SlPatch *patch);

typedef enum {
  SL_SHAPE_BODY,
  SL_SHAPE_NOISE,
  SL_SHAPE_GHOST, /* Its outline is in the background alone. */
  SL_SHAPE_SHADE, /* It has no outline in the picture, and may be a ghost or a shadow. */
} SlShapeKind;

/* Fills in the body, but only a true body's is whole. `floor_level` is the background under it. */
SlShapeKind sl_blob_measure (
    SlBlobFinder *finder, const SlPatch *shape, SlBody *body, float *floor_level);

/* Whether the shape is an edge of the background that has moved a little, as when a plate is
 * bumped.
 */
gboolean sl_blob_is_shifted_edge (const SlBlobFinder *finder, const SlPatch *shape);

/* The mass of a body that fills this area, or 0 if the area runs off the picture. */
double sl_blob_weigh (const SlBlobFinder *finder, const SlPatch *area);

/* Sets the gain of the light, and returns the noise. */
float sl_blob_measure_light (SlBlobFinder *finder);

/* Takes a ghost into the background, or shade that has stayed. */
void sl_blob_absorb (const SlBlobFinder *finder, const SlPatch *shape, SlShapeKind kind);

/* Changes the background around the shape that was last measured, until the guess is dropped. */
void sl_blob_uncover (SlBlobFinder *finder, float body_level, float floor_level);

/* Does the same for the arena's sleepers that did not show by themselves in this picture. */
void sl_blob_uncover_sleepers (SlBlobFinder *finder);
void sl_blob_drop_guesses (SlBlobFinder *finder);
