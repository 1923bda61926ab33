/* What one picture alone says of each target. */
#pragma once

#include "track/measure/calibration.h"

/* What is not known is NaN. */
typedef struct {
  SlStamp stamp;
  int number;
  const SlArena *arena;
  SlTarget target;
  SlPoint world;
  double heading, orientation; /* degrees */
  int nearest; /* the number of the nearest other target in its arena, or -1 */
  double distance; /* to that one, calibrated */
  double contact; /* 1 or 0 */
  int partner; /* the nearest target that it is in contact with, or -1 */
  gboolean *is_inside; /* for each zone of its arena */
  GString *zones; /* the names of those that it is in, with | between them */
} SlPosition;

void sl_position_init (SlPosition *position, int number, const SlArena *arena);
void sl_position_clear (SlPosition *position);

/* Fills in the positions of one arena's targets, of which `positions` is the first. Targets within
 * `contact_distance` are in contact; if that is 0, bodies that touch are. */
void sl_positions_update (SlPosition *positions, const SlSighting *sighting,
    const SlCalibration *calibration, double contact_distance);
