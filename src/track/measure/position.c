/* Derives each target's per-picture measures: world position, zones, orientation and neighbours. */
#include "track/measure/position.h"

#include <math.h>

/* The long axis of a body that is rounder than this is mostly noise. */
#define MIN_ELONGATION 1.15

/* A hidden animal is in every zone that covers at least this share of its shelter. */
#define MIN_ENCLOSED_SHARE 0.9

void
sl_position_init (SlPosition *self, int number, const SlArena *arena)
{
  *self = (SlPosition){ .number = number,
    .arena = arena,
    .is_inside = g_new0 (gboolean, arena->zones->len),
    .zones = g_string_new (NULL) };
}

void
sl_position_clear (SlPosition *self)
{
  g_free (self->is_inside);
  g_string_free (self->zones, TRUE);
}

static void
find_zones (SlPosition *self)
{
  const SlTarget *target = &self->target;

  g_string_truncate (self->zones, 0);
  for (guint i = 0; i < self->arena->zones->len; i++) {
    const SlZone *zone = self->arena->zones->pdata[i];

    self->is_inside[i] = target->shelter
        ? sl_zone_share_in (target->shelter, zone) >= MIN_ENCLOSED_SHARE
        : target->found && sl_zone_contains (zone, target->at);
    if (self->is_inside[i])
      g_string_append (g_string_append (self->zones, self->zones->len ? "|" : ""), zone->name);
  }
}

static double
find_orientation (const SlPosition *self, const SlCalibration *calibration)
{
  const SlEllipse *ellipse = &self->target.ellipse;
  const SlPoint ahead = { self->target.at.x + cos (ellipse->angle),
    self->target.at.y + sin (ellipse->angle) };

  return ellipse->length > MIN_ELONGATION * ellipse->width
      ? fmod (sl_direction (self->world, sl_calibrate (calibration, ahead)), 180)
      : NAN;
}

static void
find_neighbours (SlPosition *self, const SlPosition *all, double contact_distance)
{
  const gboolean knows_contact = contact_distance > 0 || self->target.shape > 0;
  double partner_distance = INFINITY;

  self->nearest = self->partner = -1;
  self->distance = NAN;
  for (const SlPosition *other = all; other < all + self->arena->n_targets; other++) {
    if (other == self || !self->target.found || !other->target.found)
      continue;

    const double distance = sl_distance (self->world, other->world);
    const gboolean is_in_contact = contact_distance > 0 ? distance <= contact_distance
                                                        : self->target.shape == other->target.shape;

    if (self->nearest < 0 || distance < self->distance) {
      self->nearest = other->number;
      self->distance = distance;
    }
    if (knows_contact && is_in_contact && distance < partner_distance) {
      self->partner = other->number;
      partner_distance = distance;
    }
  }
  self->contact = knows_contact && self->nearest >= 0 ? (double) (self->partner >= 0) : NAN;
}

void
sl_positions_update (SlPosition *positions, const SlSighting *sighting,
    const SlCalibration *calibration, double contact_distance)
{
  const int count = positions->arena->n_targets;

  for (SlPosition *p = positions; p < positions + count; p++) {
    const SlTarget *target = &sighting->targets[p->number];
    const gboolean stays_hidden = target->shelter && target->shelter == p->target.shelter;

    p->stamp = sighting->stamp;
    p->target = *target;
    p->world = target->found ? sl_calibrate (calibration, target->at) : (SlPoint){ NAN, NAN };
    p->orientation = find_orientation (p, calibration);
    if (!stays_hidden)
      find_zones (p);
  }
  for (SlPosition *p = positions; p < positions + count; p++) {
    p->heading = count == 2 ? sl_direction (positions[1].world, positions[0].world) : NAN;
    find_neighbours (p, positions, contact_distance);
  }
}
