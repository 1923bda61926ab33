/* Delays sightings after a contact, so that an identity switch can still be corrected in them. */
#pragma once

#include "track/pool.h"
#include "track/target.h"

typedef struct SlBacklog SlBacklog;

/* Unless `has_contacts`, no sighting is ever held, so there is room for only one. Returns NULL if
 * the pool fails. */
SlBacklog *sl_backlog_new (SlPool *pool, int n_targets, gboolean has_contacts);

void sl_backlog_clear (SlBacklog *backlog);

/* Stores a copy of the sighting. An identity correction in the sighting is applied back to the
 * contact that caused it, if that contact is still in the backlog. Take every settled sighting
 * before adding another. */
void sl_backlog_add (SlBacklog *backlog, const SlSighting *sighting);

/* Removes and returns the oldest sighting, which is valid until the next is added. Returns NULL if
 * the backlog is empty or that sighting must still wait. With `at_end`, no sighting waits. */
const SlSighting *sl_backlog_take (SlBacklog *backlog, gboolean at_end);
