/* Handles the geometry of zones (named areas of the picture), and lists the arenas among them. */
#include "track/zone.h"

#include <math.h>

#define LATTICE_SIDE 32

static void
zone_clear (gpointer data)
{
  SlZone *zone = data;

  g_free (zone->name);
  g_free (zone->points);
  g_free (zone->subject);
}

GArray *
sl_zones_new (void)
{
  GArray *zones = g_array_new (FALSE, TRUE, sizeof (SlZone));

  g_array_set_clear_func (zones, zone_clear);
  return zones;
}

/* Left and top edges are inside and the others are not, so zones that touch do not overlap. */
gboolean
sl_zone_contains (const SlZone *zone, SlPoint point)
{
  gboolean inside = FALSE;

  if (zone->radius > 0)
    return sl_distance (point, zone->points[0]) <= zone->radius;
  for (int i = 0; i < zone->n_points; i++) {
    const SlPoint a = zone->points[i], b = zone->points[(i + 1) % zone->n_points];

    if ((a.y > point.y) != (b.y > point.y) &&
        point.x < a.x + (point.y - a.y) * (b.x - a.x) / (b.y - a.y))
      inside = !inside;
  }
  return inside;
}

static double
distance_to_segment (SlPoint point, SlPoint a, SlPoint b)
{
  const double dx = b.x - a.x, dy = b.y - a.y;
  const double along =
      ((point.x - a.x) * dx + (point.y - a.y) * dy) / MAX (dx * dx + dy * dy, 1e-9);
  const double share = CLAMP (along, 0, 1);

  return sl_distance (point, (SlPoint){ a.x + share * dx, a.y + share * dy });
}

double
sl_zone_distance (const SlZone *zone, SlPoint point)
{
  double min_distance = INFINITY;

  if (sl_zone_contains (zone, point))
    return 0;
  for (int i = 0; i < zone->n_points; i++)
    min_distance = fmin (min_distance,
        distance_to_segment (point, zone->points[i], zone->points[(i + 1) % zone->n_points]));
  return min_distance - zone->radius;
}

SlPoint
sl_zone_middle (const SlZone *zone)
{
  SlPoint middle = { 0 };

  for (int i = 0; i < zone->n_points; i++)
    middle = (SlPoint){ middle.x + zone->points[i].x / zone->n_points,
      middle.y + zone->points[i].y / zone->n_points };
  return middle;
}

SlBounds
sl_zone_bounds (const SlZone *zone)
{
  SlBounds bounds = { INFINITY, INFINITY, -INFINITY, -INFINITY };

  for (const SlPoint *point = zone->points; point < zone->points + zone->n_points; point++)
    bounds = (SlBounds){ MIN (bounds.left, point->x - zone->radius),
      MIN (bounds.top, point->y - zone->radius), MAX (bounds.right, point->x + zone->radius),
      MAX (bounds.bottom, point->y + zone->radius) };
  return bounds;
}

double
sl_zone_share_in (const SlZone *zone, const SlZone *other)
{
  const SlBounds a = sl_zone_bounds (zone), b = sl_zone_bounds (other);
  int own = 0, shared = 0;

  if (a.left >= b.right || b.left >= a.right || a.top >= b.bottom || b.top >= a.bottom)
    return 0;
  for (int row = 0; row < LATTICE_SIDE; row++) {
    for (int column = 0; column < LATTICE_SIDE; column++) {
      const SlPoint point = { a.left + (a.right - a.left) * (column + 0.5) / LATTICE_SIDE,
        a.top + (a.bottom - a.top) * (row + 0.5) / LATTICE_SIDE };
      const gboolean is_own = sl_zone_contains (zone, point);

      own += is_own;
      shared += is_own && sl_zone_contains (other, point);
    }
  }
  return (double) shared / MAX (own, 1);
}

static void
arena_clear (gpointer data)
{
  SlArena *arena = data;

  g_free (arena->subject);
  g_ptr_array_unref (arena->zones);
}

static void
add_arena (
    GArray *arenas, const SlZone *own, const GArray *zones, int n_targets, const char *subject)
{
  const SlArena arena = { own, sl_arenas_count_targets (arenas), n_targets, g_strdup (subject),
    g_ptr_array_new () };

  for (guint i = 0; i < zones->len; i++) {
    SlZone *zone = &g_array_index (zones, SlZone, i);

    if (!zone->is_arena &&
        (!own || sl_zone_share_in (zone, own) > 0 || sl_zone_share_in (own, zone) > 0))
      g_ptr_array_add (arena.zones, zone);
  }
  g_array_append_val (arenas, arena);
}

GArray *
sl_arenas_new (const GArray *zones, int default_targets, const char *default_subject)
{
  GArray *arenas = g_array_new (FALSE, FALSE, sizeof (SlArena));

  g_array_set_clear_func (arenas, arena_clear);
  for (guint i = 0; i < zones->len; i++) {
    const SlZone *zone = &g_array_index (zones, SlZone, i);

    if (zone->is_arena)
      add_arena (arenas, zone, zones, zone->n_targets ? zone->n_targets : default_targets,
          zone->subject ? zone->subject : default_subject);
  }
  if (arenas->len == 0)
    add_arena (arenas, NULL, zones, default_targets, default_subject);
  return arenas;
}

int
sl_arenas_count_targets (const GArray *arenas)
{
  const SlArena *last = arenas->len ? &g_array_index (arenas, SlArena, arenas->len - 1) : NULL;

  return last ? last->first_target + last->n_targets : 0;
}

gboolean
sl_arenas_have_shelters (const GArray *arenas)
{
  SL_FOR_EACH_ARENA (arenas, arena) {
    for (guint i = 0; i < arena->zones->len; i++) {
      if (((const SlZone *) arena->zones->pdata[i])->is_shelter)
        return TRUE;
    }
  }
  return FALSE;
}
