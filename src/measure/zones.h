/* Named areas of the picture, and the key file that holds them. */
#pragma once

#include "track/target.h"

#define SL_MAX_ZONES 256
#define SL_ZONE_FILE_LIMIT (1 << 20)

/* In pixels. A rectangle is kept as a polygon. */
typedef struct {
  char *name;
  double radius; /* of a circle around the one point, or 0 */
  int n_points;
  SlPoint *points;
} SlZone;

/* Both give an array of SlZone. */
GArray *sl_zones_new (void);
GArray *sl_zones_parse (GBytes *contents, GError **error);

gboolean sl_zone_contains (const SlZone *zone, SlPoint point);

/* The middle of a circle, or else of the corners. */
SlPoint sl_zone_middle (const SlZone *zone);
