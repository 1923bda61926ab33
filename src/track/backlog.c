/* Delays sightings after a contact, so that an identity switch can still be corrected in them. */
#include "track/backlog.h"

#include <math.h>
#include <string.h>

/* The longest that a sighting is delayed, in seconds. */
#define MAX_DELAY 5.0

/* The capacity of the backlog, in positions of all targets together. */
#define MAX_POSITIONS (1 << 16)

/* Two animals that part for fewer seconds than this are still in the same encounter. */
#define MAX_PARTING 0.5

struct SlBacklog {
  SlSighting *ring;
  int capacity, first, count;
};

SlBacklog *
sl_backlog_new (SlPool *pool, int n_targets, gboolean has_contacts)
{
  const int capacity = has_contacts ? MAX_POSITIONS / n_targets : 1;
  SlBacklog *self = SL_POOL_NEW (pool, SlBacklog, 1);
  SlSighting *ring = SL_POOL_NEW (pool, SlSighting, capacity);
  SlTarget *targets = SL_POOL_NEW (pool, SlTarget, (gsize) capacity * n_targets);

  if (pool->has_failed)
    return NULL;
  for (int i = 0; i < capacity; i++)
    ring[i] = (SlSighting){ .n_targets = n_targets, .targets = targets + (gsize) i * n_targets };
  *self = (SlBacklog){ ring, capacity, 0, 0 };
  return self;
}

void
sl_backlog_clear (SlBacklog *self)
{
  self->first = self->count = 0;
}

static SlSighting *
sighting_at (const SlBacklog *self, int index)
{
  return &self->ring[(self->first + index) % self->capacity];
}

/* Returns the index of the sighting in which targets `t` and `u` were closest during their latest
 * encounter, or -1 if they never came within a body length. */
static int
find_closest (const SlBacklog *self, int t, int u)
{
  double min_distance = INFINITY, contact_time = -INFINITY;
  int closest = -1;

  for (int i = self->count - 1; i >= 0; i--) {
    const SlSighting *sighting = sighting_at (self, i);
    const SlTarget *a = &sighting->targets[t], *b = &sighting->targets[u];

    if (sighting->stamp.time < contact_time - MAX_PARTING)
      break;
    if (!a->found || !b->found || a->shape != b->shape)
      continue;
    contact_time = sighting->stamp.time;
    if (sl_distance (a->at, b->at) < min_distance) {
      min_distance = sl_distance (a->at, b->at);
      closest = i;
    }
  }
  return min_distance < sighting_at (self, self->count - 1)->targets[t].ellipse.length ? closest
                                                                                       : -1;
}

static void
move_correction_back (const SlBacklog *self, int t, int u)
{
  const int closest = find_closest (self, t, u);
  SlTarget *latest = sighting_at (self, self->count - 1)->targets;

  if (closest < 0)
    return;
  for (int i = closest + 1; i < self->count - 1; i++) {
    SlTarget *targets = sighting_at (self, i)->targets;
    const SlTarget was_t = targets[t];

    targets[t] = targets[u];
    targets[u] = was_t;
  }
  latest[t].identity = latest[u].identity = SL_IDENTITY_KEPT;
}

void
sl_backlog_add (SlBacklog *self, const SlSighting *sighting)
{
  /* An empty ring restarts at the front, so most of its pages are never touched or committed. */
  self->first = self->count > 0 ? self->first : 0;

  SlSighting *copy = sighting_at (self, self->count++);

  copy->stamp = sighting->stamp;
  memcpy (copy->targets, sighting->targets, copy->n_targets * sizeof (SlTarget));
  for (int t = 0; t < copy->n_targets; t++) {
    const SlTarget *target = &sighting->targets[t];

    if (target->identity == SL_IDENTITY_CORRECTED && target->exchange_offset > 0)
      move_correction_back (self, t, t + target->exchange_offset);
  }
}

static gboolean
is_settled (const SlSighting *sighting)
{
  for (int t = 0; t < sighting->n_targets; t++) {
    if (sighting->targets[t].is_unsettled)
      return FALSE;
  }
  return TRUE;
}

const SlSighting *
sl_backlog_take (SlBacklog *self, gboolean at_end)
{
  if (self->count == 0)
    return NULL;

  const SlSighting *oldest = sighting_at (self, 0), *latest = sighting_at (self, self->count - 1);

  if (!at_end && self->count < self->capacity && !is_settled (oldest) && !is_settled (latest) &&
      latest->stamp.time - oldest->stamp.time < MAX_DELAY)
    return NULL;
  self->first = (self->first + 1) % self->capacity;
  self->count--;
  return oldest;
}
