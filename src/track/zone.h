/* Named areas of the picture, and the arenas among them. */
#pragma once

#include "track/target.h"

/* In pixels. A rectangle is kept as a polygon. */
struct SlZone {
  char *name;
  double radius; /* of a circle around the one point, or 0 */
  int n_points;
  SlPoint *points;

  gboolean is_shelter; /* an animal cannot be seen inside it */
  gboolean is_arena; /* it holds its own animals, and the rest applies only then */
  int n_targets; /* 0 for the element's number */
  double real_width, real_height; /* in units; each is 0 if it is not given */
  char *subject; /* or NULL */
};

typedef struct {
  double left, top, right, bottom;
} SlBounds;

/* An empty array of SlZone. */
GArray *sl_zones_new (void);

gboolean sl_zone_contains (const SlZone *zone, SlPoint point);

/* 0 inside. */
double sl_zone_distance (const SlZone *zone, SlPoint point);

/* The middle of a circle, or else of the corners. */
SlPoint sl_zone_middle (const SlZone *zone);
SlBounds sl_zone_bounds (const SlZone *zone);

/* The share of `zone` that lies in `other`, estimated from a lattice of points. */
double sl_zone_share_in (const SlZone *zone, const SlZone *other);

/* Targets are numbered through all the arenas, in the order of the zones. */
typedef struct {
  const SlZone *zone; /* NULL for the whole picture */
  int first_target, n_targets;
  char *subject; /* or NULL */
  GPtrArray *zones; /* those that overlap it and are not arenas */
} SlArena;

#define SL_FOR_EACH_ARENA(arenas, arena) \
  for (const SlArena *arena = (const SlArena *) (arenas)->data; \
       arena < (const SlArena *) (arenas)->data + (arenas)->len; arena++)

/* An array of SlArena, which points into `zones`. If no zone is an arena, the picture is. The
 * defaults are for arenas that do not give their own. */
GArray *sl_arenas_new (const GArray *zones, int default_targets, const char *default_subject);
int sl_arenas_count_targets (const GArray *arenas);
gboolean sl_arenas_have_shelters (const GArray *arenas);
