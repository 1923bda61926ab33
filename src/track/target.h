/* What the tracker finds. Positions are in pixels of the full frame. */
#pragma once

#include "image/image.h"

#define SL_MAX_TARGETS 16
#define SL_MAX_CANDIDATES 64

typedef struct {
  double x, y;
} SlPoint;

typedef struct {
  gboolean found; /* or else the rest is 0 */
  SlPoint at;
  SlRect box;
  double area; /* pixels at over half its contrast */
  double contrast; /* of a spot, over the picture's usual level; 0 for a body */
  double strength; /* ranks the candidates of one picture */
  double confidence; /* 0 to 1 */
} SlTarget;

/* Everything in one picture that might be a target. */
typedef struct {
  int count;
  SlTarget items[SL_MAX_CANDIDATES];
} SlCandidates;

typedef struct {
  guint64 frame;
  int field; /* 0, or 1 for the later field of an interlaced frame */
  double time; /* seconds */
  double duration; /* until the next picture is due */
} SlStamp;

typedef struct {
  SlStamp stamp;
  int n_targets;
  SlTarget targets[SL_MAX_TARGETS];
} SlSighting;

/* When full, it keeps the strongest. */
void sl_candidates_add (SlCandidates *candidates, const SlTarget *target);

/* 0 at the least contrast that counts, and 0.9 at about three times that. */
static inline double
sl_confidence (double contrast, double least)
{
  return contrast > least ? 1 - (least / contrast) * (least / contrast) : 0;
}

double sl_distance (SlPoint a, SlPoint b);

/* From 0 to 359.99. As y runs down the picture, 90 is downwards. */
double sl_direction (SlPoint from, SlPoint to);
