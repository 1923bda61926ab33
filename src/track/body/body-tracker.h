/* The tracker for bodies: mode=blob. */
#pragma once

#include "track/scene/scene.h"
#include "track/setup.h"

typedef struct SlBodyTracker SlBodyTracker;

/* `scenes` and any `backgrounds` have an entry for each parity, and the scenes must outlive the
 * tracker. `open_share` is the share of the picture that is not masked. Returns NULL if the pool
 * fails. */
SlBodyTracker *sl_body_tracker_new (SlPool *pool, SlPolarity polarity, const SlTrackerStage *stage,
    const SlScene *scenes, const SlScene *backgrounds, double open_share);

/* Finds the targets in the scene of that parity. A parity of -1 means that there is no picture.
 * Returns the detection threshold, on the 8-bit scale. */
float sl_body_tracker_look (SlBodyTracker *tracker, int parity, const SlTrackerTuning *tuning,
    const SlStamp *stamp, SlTarget *targets);

/* Tells the tracker which targets are in shelters. */
void sl_body_tracker_note_shelters (SlBodyTracker *tracker, const SlTarget *targets);

/* Forgets the targets, and keeps the background. */
void sl_body_tracker_cut (SlBodyTracker *tracker);

/* Whether the last look saw something at this pixel of the scene. */
gboolean sl_body_tracker_sees (const SlBodyTracker *tracker, int parity, int x, int y);

/* Returns the downsampled picture of the last look at that parity. */
const SlGrid *sl_body_tracker_picture (const SlBodyTracker *tracker, int parity);

gboolean sl_body_tracker_is_established (const SlBodyTracker *tracker);

SlStanding sl_body_tracker_standing (const SlBodyTracker *tracker, int number);

/* During a revision, the caller restores each stored picture into sl_body_tracker_picture() and
 * calls look_again. The tracker uses the background and the appearances that it has learnt so far.
 * A revision may be rewound any number of times. */
void sl_body_tracker_begin_revision (SlBodyTracker *tracker);
void sl_body_tracker_rewind (SlBodyTracker *tracker);
void sl_body_tracker_look_again (SlBodyTracker *tracker, int parity, gboolean has_changed,
    const SlTrackerTuning *tuning, const SlStamp *stamp, SlTarget *targets);
void sl_body_tracker_end_revision (SlBodyTracker *tracker);
