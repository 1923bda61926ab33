/* The whole tracker: frames in, a sighting for each picture or field out. */
#pragma once

#include "image/image.h"
#include "track/target.h"

#define SL_TRACKER_MAX_SIDE 16384

typedef enum {
  SL_TRACK_PEAK,
  SL_TRACK_FIRST,
  SL_TRACK_BLOB,
} SlTrackMode;

typedef enum {
  SL_POLARITY_BRIGHT,
  SL_POLARITY_DARK,
} SlPolarity;

/* What a tracker is built for. */
typedef struct {
  SlTrackMode mode;
  SlPolarity polarity;
  guint32 colour; /* 0xRRGGBB to follow, which overrides the polarity; or 0 */
  guint n_targets;
} SlTrackerSetup;

/* What may change from one picture to the next. */
typedef struct {
  int threshold; /* in the frame's codes; negative for automatic */
  double search_radius, least_area;
} SlTrackerTuning;

typedef struct {
  int width, height, bits;
  int n_fields;
  gboolean studio_range;
  SlRect roi; /* empty for the whole frame */
  /* Each is NULL, or 8-bit full-range RGB of the frame's size. */
  const SlImage *mask, *background;
} SlTrackerStage;

typedef struct SlTracker SlTracker;

/* If `revises`, and it must learn a background, it can later go over its first pictures again. */
SlTracker *sl_tracker_new (
    const SlTrackerSetup *setup, const SlTrackerStage *stage, gboolean revises);
void sl_tracker_free (SlTracker *tracker);

/* Looks at the rows of one parity, or at all with one field to a frame. The stamp is given.
 * With no frame, every target is lost and nothing is learnt. */
void sl_tracker_look (SlTracker *tracker, const SlImage *frame, int parity,
    const SlTrackerTuning *tuning, SlSighting *sighting);

/* For a jump in time: forgets the targets and the pictures so far, and keeps the background. */
void sl_tracker_cut (SlTracker *tracker);

/* Paints those rows with what the last look saw: white for seen, and dark grey for masked. */
void sl_tracker_show (const SlTracker *tracker, const SlImage *frame, int parity);

/* Whether it now knows better than every sighting that it has given. If `at_end`, it stops waiting
 * for the background to improve. */
gboolean sl_tracker_has_revision (const SlTracker *tracker, gboolean at_end);

/* Gives all those sightings again, and then forgets them. */
typedef gboolean (*SlSightingFunc) (gpointer data, const SlSighting *sighting, GError **error);
gboolean sl_tracker_revise (SlTracker *tracker, const SlTrackerTuning *tuning, SlSightingFunc func,
    gpointer data, GError **error);
