/* Finds bodies by background subtraction, and maintains the background model. */
#pragma once

#include "track/blob/body.h"
#include "track/scene/scene.h"
#include "track/setup.h"

typedef struct SlBlobFinder SlBlobFinder;

/* `scene` must outlive the finder. If `background` is NULL, the model starts as the first picture
 * and then adapts. Returns NULL if the pool fails. */
SlBlobFinder *sl_blob_finder_new (SlPool *pool, const SlScene *scene, const SlScene *background,
    const GArray *arenas, SlPolarity polarity);

/* Downsamples the scene to a grid on the 8-bit scale. The caller may save and restore that grid. */
void sl_blob_finder_load (SlBlobFinder *finder);
const SlGrid *sl_blob_finder_picture (const SlBlobFinder *finder);

/* Returns the side of the grid's cells, in pixels. */
int sl_blob_finder_cell (const SlBlobFinder *finder);

/* Restarts the background from the current picture if the background was taken in the dark or
 * during a fade-in. `open_share` is the share of the picture that is not masked. */
void sl_blob_finder_restart_if_lit (SlBlobFinder *finder, double open_share);

/* Subtracts the background from the picture. `threshold` is the minimum difference in the scene's
 * codes, or negative for automatic. Returns the threshold used, on the 8-bit scale. */
float sl_blob_finder_compare (SlBlobFinder *finder, int threshold);

/* Returns the picture's illumination relative to the background's. */
float sl_blob_finder_gain (const SlBlobFinder *finder);

/* What a search may do to the background. A "ghost" is the image of a body that stays in the
 * background model after the body has moved away. */
typedef enum {
  SL_BLOB_LOOK, /* changes nothing */
  SL_BLOB_LEARN, /* clears ghosts from the background */
  SL_BLOB_UNCOVER, /* also guesses the floor under a body that was there from the start */
} SlBlobPass;

typedef struct {
  int arena, first_target, n_targets;
  SlBlobPass pass;
  /* Whether a body is known to have come from elsewhere, so that none of it is in the
   * background. */
  gboolean (*has_travelled) (gconstpointer data, const SlBody *body);
  gconstpointer data;
} SlBlobSearch;

void sl_blob_finder_search (SlBlobFinder *finder, const SlBlobSearch *search, SlBodies *found);

/* Returns the distance in pixels from a point to the nearest cell of a body's shape. */
double sl_blob_finder_distance (const SlBlobFinder *finder, const SlBody *body, SlPoint at);

/* Divides a shape among bodies that touch. A piece too small to measure has `found` unset. */
void sl_blob_finder_split (SlBlobFinder *finder, const SlBody *whole, const SlBodyPrior *priors,
    int count, SlBody *pieces);

/* A box to protect from learning, where a target is or recently was. */
typedef struct {
  SlRect box;
  gboolean has_travelled; /* If TRUE, the background under the target is known to be floor. */
} SlBlobHold;

/* Adapts the background by `seconds` of learning, except in the holds. The holds stay in force
 * until the next call. */
void sl_blob_finder_learn (
    SlBlobFinder *finder, const SlBlobHold *holds, int n_holds, double seconds);

/* Whether the last comparison saw a difference at this pixel of the scene. */
gboolean sl_blob_finder_sees (const SlBlobFinder *finder, int x, int y);
