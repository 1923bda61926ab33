/* Finds bodies that differ from a background, and learns that background. */
#pragma once

#include "track/scene.h"

typedef struct SlBlobFinder SlBlobFinder;

/* With no `background` it starts from the first picture, and learns. */
SlBlobFinder *sl_blob_finder_new (const SlScene *scene, const SlScene *background, gboolean dark);
void sl_blob_finder_free (SlBlobFinder *finder);

/* Takes in a picture, as a coarse grid on the 8-bit scale, which the caller may save and restore.
 */
void sl_blob_finder_load (SlBlobFinder *finder, const SlScene *scene);
const SlGrid *sl_blob_finder_picture (const SlBlobFinder *finder);

/* Makes that picture the background, if the one before was taken in the dark or during a fade.
 * `open_share` of the picture is not masked. Returns whether it did. */
gboolean sl_blob_finder_restart_if_lit (SlBlobFinder *finder, double open_share);

/* Takes back what the last SL_BLOB_UNCOVER pass guessed, as the next load would. */
void sl_blob_finder_drop_guess (SlBlobFinder *finder);

/* A ghost is the mark that a body leaves in the background when it moves off. */
typedef enum {
  SL_BLOB_LOOK, /* changes nothing */
  SL_BLOB_LEARN, /* clears ghosts from the background */
  SL_BLOB_UNCOVER, /* also guesses at the part of a body that was there from the start */
} SlBlobPass;

/* `threshold` is the least difference in the scene's codes, or negative for automatic. */
void sl_blob_finder_run (SlBlobFinder *finder, const SlScene *scene, int threshold, SlBlobPass pass,
    SlCandidates *found);

/* Follows slow change, except under the targets. Returns whether anything was revealed. */
gboolean sl_blob_finder_learn (
    SlBlobFinder *finder, const SlScene *scene, const SlSighting *sighting);

/* Whether the last run saw a difference at this pixel of the scene. */
gboolean sl_blob_finder_sees (const SlBlobFinder *finder, const SlScene *scene, int x, int y);
