/* Declares what the tracker finds. Positions are in pixels of the full frame.
 *
 * - A "picture" is a progressive frame, or one field of an interlaced frame.
 * - A "candidate" is a detection in one picture.
 * - A "target" is a numbered spot or animal whose position is reported.
 * - A "sighting" is the state of every target in one picture. */
#pragma once

#include "image/image.h"

/* The maximum number of targets in one arena. */
#define SL_MAX_TARGETS 64

/* The maximum number of targets in all arenas together. */
#define SL_MAX_TOTAL_TARGETS 4096

/* The maximum number of candidates in one arena of one picture. */
#define SL_MAX_CANDIDATES 128

typedef struct {
  double x, y;
} SlPoint;

/* The ellipse that has a body's second moments. The angle is the long axis's, in radians. */
typedef struct {
  double length, width, angle;
} SlEllipse;

typedef struct SlZone SlZone;

/* What one picture has shown of a target's identity. */
typedef enum {
  SL_IDENTITY_KEPT,
  SL_IDENTITY_NEW, /* The target's number has passed to a different object. */
  SL_IDENTITY_CORRECTED, /* An identity switch from a contact has just been undone. */
  SL_IDENTITY_UNSURE, /* The target overlapped another that looks too much like it. */
  SL_N_IDENTITIES
} SlIdentity;

typedef struct {
  gboolean found; /* If FALSE, every member but `shelter` is 0. */
  SlPoint at;
  SlRect box;
  double area; /* the number of pixels above half of its contrast */
  double contrast; /* against the picture's median for a spot, and the background for a body */
  double strength; /* ranks the candidates of one picture */
  double confidence; /* 0 to 1 */
  SlIdentity identity;
  const SlZone *shelter; /* the shelter that the target has vanished into, or NULL */

  /* The remaining members are 0 for a spot. */
  SlEllipse ellipse;
  int exchange_offset; /* in a correction, the other target's number minus this one's */
  gboolean is_unsettled; /* A recent contact may still lead to an identity correction. */
  double visible_share; /* its area over its usual area */
  int shape; /* the connected component's label, from 1; bodies that touch share a label */
  /* The area on and around the body that has changed in the last `activity_time` seconds, as a
   * share of the body's area. If `activity_time` is 0, the activity is unknown. */
  double activity, activity_time;
} SlTarget;

/* Everything in one arena of one picture that might be a target. */
typedef struct {
  int count;
  SlTarget items[SL_MAX_CANDIDATES];
} SlCandidates;

/* A picture's place in the stream. Times are in seconds. */
typedef struct {
  guint64 frame;
  int field; /* 0, or 1 for the later field of an interlaced frame */
  double time; /* the stream time, made to run on where the timestamps jump back */
  double interval; /* the usual time from one picture to the next, or 0 if that is unknown */
  double stream_time;
  int n_missing; /* frames missing just before this one; -1 cancels one that was only late */
  gboolean follows_jump; /* The stream time has jumped back, so the scene is a new one. */
} SlStamp;

typedef struct {
  SlStamp stamp;
  int n_targets;
  SlTarget *targets;
} SlSighting;

/* A verdict on a target's whole track, for the warnings at the end of a run. */
typedef enum {
  SL_STANDING_GOOD,
  SL_STANDING_UNSEEN,
  SL_STANDING_UNMOVED, /* The target never left its place, so it may not be an animal. */
  SL_STANDING_CROWDED, /* More animals moved in its arena than there are targets. */
} SlStanding;

/* A full list keeps the strongest candidates. */
void sl_candidates_add (SlCandidates *candidates, const SlTarget *target);

/* The confidence is 0 at the detection threshold, and 0.9 at about three times the threshold. */
static inline double
sl_confidence (double contrast, double threshold)
{
  return contrast > threshold ? 1 - (threshold / contrast) * (threshold / contrast) : 0;
}

/* Whether the target has changed objects, so that its latest step is not a real movement. */
static inline gboolean
sl_target_has_jumped (const SlTarget *target)
{
  return target->identity == SL_IDENTITY_NEW || target->identity == SL_IDENTITY_CORRECTED;
}

/* Returns the text for the `identity` column, or NULL for SL_IDENTITY_KEPT. */
const char *sl_identity_name (SlIdentity identity);

double sl_distance (SlPoint a, SlPoint b);

/* Returns degrees from 0 to 359.99. Since y runs down the picture, 90 is downwards. */
double sl_direction (SlPoint from, SlPoint to);
