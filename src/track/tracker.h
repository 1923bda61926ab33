/* The whole tracker: frames in, a sighting for each picture or field out. */
#pragma once

#include "track/setup.h"

#define SL_TRACKER_MAX_SIDE 16384

typedef struct SlTracker SlTracker;

/* If it `revises`, a tracker of bodies can later go over its first pictures again. It takes all the
 * memory that it will need, and fails if that cannot be had. */
SlTracker *sl_tracker_new (
    const SlTrackerSetup *setup, const SlTrackerStage *stage, gboolean revises, GError **error);
void sl_tracker_free (SlTracker *tracker);

/* Looks at the rows of one parity, or at all with one field to a frame. With no frame, every target
 * is lost and nothing is learnt. The sighting lasts until the next look or revision. */
const SlSighting *sl_tracker_look (SlTracker *tracker, const SlImage *frame, int parity,
    const SlTrackerTuning *tuning, const SlStamp *stamp);

/* The sightings again, in order, once the targets' numbers in them are final. That is later than
 * the look only after bodies have touched. Call it after each look until it gives NULL. */
const SlSighting *sl_tracker_take_settled (SlTracker *tracker, gboolean at_end);

/* For a jump in time: forgets the targets and the pictures so far, and keeps the background. */
void sl_tracker_cut (SlTracker *tracker);

/* Paints those rows with what the last look saw: white for seen, and dark grey for masked. */
void sl_tracker_show (const SlTracker *tracker, const SlImage *frame, int parity);

/* Whether it now knows better than every sighting that it has given. If `at_end`, it stops waiting
 * to learn more. */
gboolean sl_tracker_has_revision (const SlTracker *tracker, gboolean at_end);

/* Gives all those sightings again, as far as they are settled, and then forgets them. */
typedef void (*SlSightingFunc) (gpointer data, const SlSighting *sighting);
void sl_tracker_revise (
    SlTracker *tracker, const SlTrackerTuning *tuning, SlSightingFunc func, gpointer data);

/* Reasons to check the sightings since the start or the last cut, as they stand after any revision.
 */
typedef struct {
  guint count;
  int first_target;
  double first_time;
} SlIncidents;

typedef struct {
  SlIncidents identities[SL_N_IDENTITIES];
  SlIncidents escapes; /* A target turned up far from the shelter that it was taken to be in. */
} SlTrackerWarnings;

SlTrackerWarnings sl_tracker_warnings (const SlTracker *tracker);

/* A spot's is always good. */
SlStanding sl_tracker_standing (const SlTracker *tracker, int number);
