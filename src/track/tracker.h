/* The tracker's interface: frames go in, and a sighting (see target.h) comes out for each picture.
 *
 * - A "look" is the processing of one picture.
 * - A sighting is "settled" once no identity correction can change it.
 * - A "revision" is a second pass over the first pictures of the stream, with the background and
 *   the animals' appearance as they have since been learnt. Its sightings replace the earlier
 *   ones. */
#pragma once

#include "track/setup.h"

#define SL_TRACKER_MAX_SIDE 16384

typedef struct SlTracker SlTracker;

/* `revises` lets a tracker of bodies make a revision. All memory is allocated here, and the call
 * fails if there is not enough. */
SlTracker *sl_tracker_new (
    const SlTrackerSetup *setup, const SlTrackerStage *stage, gboolean revises, GError **error);
void sl_tracker_free (SlTracker *tracker);

/* Processes the field of the given parity, or the whole of a progressive frame. If `frame` is NULL,
 * every target is lost and nothing is learnt. The sighting is valid until the next look or
 * revision. */
const SlSighting *sl_tracker_look (SlTracker *tracker, const SlImage *frame, int parity,
    const SlTrackerTuning *tuning, const SlStamp *stamp);

/* Returns the next settled sighting, in order. Settled sightings lag the looks only after bodies
 * have touched. After each look, call this function until it returns NULL. */
const SlSighting *sl_tracker_take_settled (SlTracker *tracker, gboolean at_end);

/* Handles a jump in time: forgets the targets and the stored pictures, and keeps the background. */
void sl_tracker_cut (SlTracker *tracker);

/* Paints the threshold view of the last look into one field: white where something was detected,
 * and dark grey where the picture is masked. */
void sl_tracker_show (const SlTracker *tracker, const SlImage *frame, int parity);

/* Whether a revision is due. With `at_end`, the tracker does not wait to learn more. */
gboolean sl_tracker_has_revision (const SlTracker *tracker, gboolean at_end);

/* A revision replays the stored pictures, passes each settled sighting to `func`, and then frees
 * the pictures. */
typedef void (*SlSightingFunc) (gpointer data, const SlSighting *sighting);
void sl_tracker_revise (
    SlTracker *tracker, const SlTrackerTuning *tuning, SlSightingFunc func, gpointer data);

/* The events of one kind that the user should check. They are counted from the start or the last
 * cut, and a revision counts them afresh. */
typedef struct {
  guint count;
  int first_target;
  double first_time;
} SlIncidents;

typedef struct {
  SlIncidents identities[SL_N_IDENTITIES];
  SlIncidents escapes; /* A target reappeared far from its supposed shelter. */
} SlTrackerWarnings;

SlTrackerWarnings sl_tracker_warnings (const SlTracker *tracker);

/* A spot's standing is always SL_STANDING_GOOD. */
SlStanding sl_tracker_standing (const SlTracker *tracker, int number);
