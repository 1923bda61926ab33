/* What the tracker finds. Positions are in pixels of the full frame. */
#pragma once

#include "image/image.h"

/* In one arena, and in all of them. */
#define SL_MAX_TARGETS 64
#define SL_MAX_TOTAL_TARGETS 4096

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
  SL_IDENTITY_NEW, /* It is another thing than the one that last had this number. */
  SL_IDENTITY_CORRECTED, /* It left a contact on the other animal, and is now back on its own. */
  SL_IDENTITY_UNSURE, /* It overlapped another, and the two look too alike to be told apart. */
  SL_N_IDENTITIES
} SlIdentity;

typedef struct {
  gboolean found; /* If it is not, all but `shelter` is 0. */
  SlPoint at;
  SlRect box;
  double area; /* pixels at over half its contrast */
  double contrast; /* a spot's over the picture's usual level, and a body's against the floor */
  double strength; /* ranks the candidates of one picture */
  double confidence; /* 0 to 1 */
  SlIdentity identity;
  const SlZone *shelter; /* the one that it has vanished into, or NULL */

  /* The rest is 0 for a spot. */
  SlEllipse ellipse;
  int exchange_offset; /* for a correction, the other target's number less this one's */
  gboolean is_unsettled; /* It has had a contact that may yet bring a correction. */
  double visible_share; /* its area over its usual area */
  int shape; /* Bodies that touch have the same number, which counts from 1 in each picture. */
  /* The area on and around it that has changed in the last `activity_time` seconds, as a share of
   * its own. If that time is 0, the activity is unknown. */
  double activity, activity_time;
} SlTarget;

/* Everything in one arena of one picture that might be a target. */
typedef struct {
  int count;
  SlTarget items[SL_MAX_CANDIDATES];
} SlCandidates;

/* Times are in seconds. */
typedef struct {
  guint64 frame;
  int field; /* 0, or 1 for the later field of an interlaced frame */
  double time; /* the stream's time, but it runs on where that goes backwards */
  double interval; /* the usual time from one picture to the next, or 0 if that is unknown */
  double stream_time;
  int n_missing; /* frames just before this one; -1 takes back a frame that was only late */
  gboolean follows_jump; /* The stream's time went back, so this is another scene. */
} SlStamp;

typedef struct {
  SlStamp stamp;
  int n_targets;
  SlTarget *targets;
} SlSighting;

/* How far a target's whole track is to be trusted. */
typedef enum {
  SL_STANDING_GOOD,
  SL_STANDING_UNSEEN,
  SL_STANDING_UNMOVED, /* It never left its place, so it may not be an animal. */
  SL_STANDING_CROWDED, /* More animals moved in its arena than there are targets. */
} SlStanding;

/* When full, it keeps the strongest. */
void sl_candidates_add (SlCandidates *candidates, const SlTarget *target);

/* 0 at the least contrast that counts, and 0.9 at about three times that. */
static inline double
sl_confidence (double contrast, double threshold)
{
  return contrast > threshold ? 1 - (threshold / contrast) * (threshold / contrast) : 0;
}

/* Whether its step from the picture before is no movement of one thing. */
static inline gboolean
sl_target_has_jumped (const SlTarget *target)
{
  return target->identity == SL_IDENTITY_NEW || target->identity == SL_IDENTITY_CORRECTED;
}

/* NULL for one that is kept. */
const char *sl_identity_name (SlIdentity identity);

double sl_distance (SlPoint a, SlPoint b);

/* From 0 to 359.99. As y runs down the picture, 90 is downwards. */
double sl_direction (SlPoint from, SlPoint to);
