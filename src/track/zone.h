/* Handles the geometry of zones (named areas of the picture), and lists the arenas among them. */
#pragma once

#include "track/target.h"

/* Coordinates are in pixels. A rectangle is stored as a polygon. A "shelter" is a zone that the
 * camera cannot see into, and an "arena" is a zone that holds its own targets. */
struct SlZone {
  char *name;
  double radius; /* a circle's radius around points[0], or 0 for a polygon */
  int n_points;
  SlPoint *points;

  gboolean is_shelter; /* an animal cannot be seen inside it */
  gboolean is_arena; /* The members below apply only to an arena. */
  int n_targets; /* 0 to use the element's `targets` property */
  double real_width, real_height; /* in units; each is 0 if it is not given */
  char *subject; /* or NULL */
};

typedef struct {
  double left, top, right, bottom;
} SlBounds;

/* Returns an empty array of SlZone. */
GArray *sl_zones_new (void);

gboolean sl_zone_contains (const SlZone *zone, SlPoint point);

/* Returns the distance to the zone in pixels, which is 0 inside it. */
double sl_zone_distance (const SlZone *zone, SlPoint point);

/* Returns the centre of a circle, or the mean of a polygon's vertices. */
SlPoint sl_zone_middle (const SlZone *zone);
SlBounds sl_zone_bounds (const SlZone *zone);

/* The share of `zone` that lies in `other`, estimated from a lattice of points. */
double sl_zone_share_in (const SlZone *zone, const SlZone *other);

/* Targets are numbered through all the arenas, in the order of the zones. */
typedef struct {
  const SlZone *zone; /* NULL for the whole picture */
  int first_target, n_targets;
  char *subject; /* or NULL */
  GPtrArray *zones; /* the zones that overlap the arena, other than arenas */
} SlArena;

#define SL_FOR_EACH_ARENA(arenas, arena) \
  for (const SlArena *arena = (const SlArena *) (arenas)->data; \
       arena < (const SlArena *) (arenas)->data + (arenas)->len; arena++)

/* Returns an array of SlArena, which points into `zones`. If no zone is an arena, the whole picture
 * is one. The defaults apply to arenas that do not give their own values. */
GArray *sl_arenas_new (const GArray *zones, int default_targets, const char *default_subject);
int sl_arenas_count_targets (const GArray *arenas);
gboolean sl_arenas_have_shelters (const GArray *arenas);
