/* Predicts an object's position with a constant-velocity model. */
#pragma once

#include "track/target.h"

/* Initialize with zeros. */
typedef struct {
  gboolean is_known;
  SlTarget last;
  SlPoint first, velocity;
  double time; /* when the object was last seen */
  double last_step; /* pixels a picture */
  int misses; /* pictures since it was last seen */
} SlTrack;

/* Returns the number of seconds for which a lost object is extrapolated at its last velocity. */
double sl_track_max_coast (const SlStamp *stamp);

SlPoint sl_track_predict (const SlTrack *track, const SlStamp *stamp);

/* Returns the gate: the maximum distance from the prediction at which a candidate can match, in
 * pixels. `radius` is the user's search radius, and 0 gives an infinite gate. */
double sl_track_gate_radius (const SlTrack *track, double radius, const SlStamp *stamp);

/* Updates the track with a detection: velocity += gain * (measured velocity - velocity). */
void sl_track_move (SlTrack *track, const SlTarget *target, const SlStamp *stamp, double gain);
void sl_track_miss (SlTrack *track);
