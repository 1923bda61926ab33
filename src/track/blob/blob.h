/* Finds bodies that differ from a background, and learns that background. */
#pragma once

#include "track/blob/body.h"
#include "track/scene/scene.h"
#include "track/setup.h"

typedef struct SlBlobFinder SlBlobFinder;

/* `scene` must outlive it. With no `background` it starts from the first picture, and learns.
 * Returns NULL if the pool fails. */
SlBlobFinder *sl_blob_finder_new (SlPool *pool, const SlScene *scene, const SlScene *background,
    const GArray *arenas, SlPolarity polarity);

/* Takes in the scene, as a coarse grid on the 8-bit scale, which the caller may save and restore.
 */
void sl_blob_finder_load (SlBlobFinder *finder);
const SlGrid *sl_blob_finder_picture (const SlBlobFinder *finder);

/* Pixels a side of that grid's cells. */
int sl_blob_finder_cell (const SlBlobFinder *finder);

/* Makes that picture the background, if the one before was taken in the dark or during a fade.
 * `open_share` of the picture is not masked. */
void sl_blob_finder_restart_if_lit (SlBlobFinder *finder, double open_share);

/* Compares the picture with the background. `threshold` is the least difference in the scene's
 * codes, or negative for automatic. Returns that difference on the 8-bit scale. */
float sl_blob_finder_compare (SlBlobFinder *finder, int threshold);

/* The light of that picture, against the background's. */
float sl_blob_finder_gain (const SlBlobFinder *finder);

/* A ghost is the mark that a body leaves in the background when it moves off. */
typedef enum {
  SL_BLOB_LOOK, /* changes nothing */
  SL_BLOB_LEARN, /* clears ghosts from the background */
  SL_BLOB_UNCOVER, /* also guesses at the part of a body that was there from the start */
} SlBlobPass;

typedef struct {
  int arena, first_target, n_targets;
  SlBlobPass pass;
  gboolean
      seeks_animals; /* Some target is not yet known to be one, so more care is worth taking. */
  /* Whether a body is known to have come from elsewhere, so that no part of it is covered. */
  gboolean (*has_travelled) (gconstpointer data, const SlBody *body);
  gconstpointer data;
} SlBlobSearch;

void sl_blob_finder_search (SlBlobFinder *finder, const SlBlobSearch *search, SlBodies *found);

/* Pixels from a point to the nearest part of a body's shape. */
double sl_blob_finder_distance (const SlBlobFinder *finder, const SlBody *body, SlPoint at);

/* Divides a shape among bodies that touch. A piece that is too small to measure is not found. */
void sl_blob_finder_split (SlBlobFinder *finder, const SlBody *whole, const SlBodyPrior *priors,
    int count, SlBody *pieces);

/* Where a target is, or was a short time ago. */
typedef struct {
  SlRect box;
  gboolean has_travelled; /* If so, what is under it is surely floor. */
} SlBlobHold;

/* Follows slow change for that many seconds, except at the holds, which last until the next call.
 */
void sl_blob_finder_learn (
    SlBlobFinder *finder, const SlBlobHold *holds, int n_holds, double seconds);

/* Whether the last comparison saw a difference at this pixel of the scene. */
gboolean sl_blob_finder_sees (const SlBlobFinder *finder, int x, int y);
