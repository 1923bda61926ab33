/* The tracker for bodies: mode=blob. */
#pragma once

#include "track/scene/scene.h"
#include "track/setup.h"

typedef struct SlBodyTracker SlBodyTracker;

/* `scenes` and any `backgrounds` have one for each parity, and the scenes must outlive it.
 * `open_share` of the picture is not masked. Returns NULL if the pool fails. */
SlBodyTracker *sl_body_tracker_new (SlPool *pool, SlPolarity polarity, const SlTrackerStage *stage,
    const SlScene *scenes, const SlScene *backgrounds, double open_share);

/* Finds the targets in the scene of that parity. With a parity of -1 there is no picture. Returns
 * the least difference that counted, on the 8-bit scale. */
float sl_body_tracker_look (SlBodyTracker *tracker, int parity, const SlTrackerTuning *tuning,
    const SlStamp *stamp, SlTarget *targets);

/* Tells it which of those targets are in shelters. */
void sl_body_tracker_note_shelters (SlBodyTracker *tracker, const SlTarget *targets);

/* Forgets the targets, and keeps the background. */
void sl_body_tracker_cut (SlBodyTracker *tracker);

/* Whether the last look saw something at this pixel of the scene. */
gboolean sl_body_tracker_sees (const SlBodyTracker *tracker, int parity, int x, int y);

/* The coarse picture that the last look of that parity was made on. */
const SlGrid *sl_body_tracker_picture (const SlBodyTracker *tracker, int parity);

gboolean sl_body_tracker_is_established (const SlBodyTracker *tracker);

SlStanding sl_body_tracker_standing (const SlBodyTracker *tracker, int number);

/* In a revision it looks at whatever is put in its coarse pictures, for the animals and with the
 * background that it has come to know. It may be rewound any number of times. */
void sl_body_tracker_begin_revision (SlBodyTracker *tracker);
void sl_body_tracker_rewind (SlBodyTracker *tracker);
void sl_body_tracker_look_again (SlBodyTracker *tracker, int parity, gboolean has_changed,
    const SlTrackerTuning *tuning, const SlStamp *stamp, SlTarget *targets);
void sl_body_tracker_end_revision (SlBodyTracker *tracker);
