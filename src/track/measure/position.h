/* Derives each target's per-picture measures: world position, zones, orientation and neighbours. */
#pragma once

#include "track/measure/calibration.h"

/* Unknown values are NaN. */
typedef struct {
  SlStamp stamp;
  int number;
  const SlArena *arena;
  SlTarget target;
  SlPoint world;
  double heading, orientation; /* degrees */
  int nearest; /* the number of the nearest other target in its arena, or -1 */
  double distance; /* to the nearest target, in calibrated units */
  double contact; /* 1 or 0 */
  int partner; /* the nearest target that it is in contact with, or -1 */
  gboolean *is_inside; /* for each zone of its arena */
  GString *zones; /* the names of the zones that it is in, with | between them */
} SlPosition;

void sl_position_init (SlPosition *position, int number, const SlArena *arena);
void sl_position_clear (SlPosition *position);

/* Updates the positions of one arena's targets, starting at `positions`. Targets within
 * `contact_distance` are in contact. If that distance is 0, bodies are in contact when they
 * touch. */
void sl_positions_update (SlPosition *positions, const SlSighting *sighting,
    const SlCalibration *calibration, double contact_distance);
