/* Where one thing has been, and so where it is expected next. */
#pragma once

#include "track/target.h"

/* Start at zero. */
typedef struct {
  gboolean is_known;
  SlTarget last;
  SlPoint first, velocity;
  double time; /* when it was last seen */
  double last_step; /* pixels a picture */
  int misses; /* pictures since then */
} SlTrack;

/* Seconds for which a lost target is expected to go on as it was. */
double sl_track_max_coast (const SlStamp *stamp);

SlPoint sl_track_predict (const SlTrack *track, const SlStamp *stamp);

/* How far from the prediction it may be. A `radius` of 0 allows anywhere. */
double sl_track_gate_radius (const SlTrack *track, double radius, const SlStamp *stamp);

/* The velocity moves by `gain` towards that of this step. */
void sl_track_move (SlTrack *track, const SlTarget *target, const SlStamp *stamp, double gain);
void sl_track_miss (SlTrack *track);
