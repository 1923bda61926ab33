/* Holds sightings back while a contact may yet prove to have exchanged two targets' numbers. */
#pragma once

#include "track/pool.h"
#include "track/target.h"

typedef struct SlBacklog SlBacklog;

/* Returns NULL if the pool fails. */
SlBacklog *sl_backlog_new (SlPool *pool, int n_targets);

void sl_backlog_clear (SlBacklog *backlog);

/* Keeps a copy. A correction in it is moved back to the contact that it stems from, if that is
 * still held. Take all that is settled before adding another. */
void sl_backlog_add (SlBacklog *backlog, const SlSighting *sighting);

/* The oldest sighting, which lasts until the next is added. NULL if that is still held, which with
 * `at_end` none is. */
const SlSighting *sl_backlog_take (SlBacklog *backlog, gboolean at_end);
