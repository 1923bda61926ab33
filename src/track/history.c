/* Stores the first pictures of a stream, each as the tiles that differ from the picture before. */
#include "track/history.h"

#include <math.h>
#include <string.h>

/* The memory for tiles. A walking mouse at 640x480 fills it in about five minutes. */
#define MAX_BYTES (48 << 20)

/* The limit on pictures times targets: over an hour of one target at 60 pictures a second. */
#define MAX_ROWS (1 << 18)

/* The side of a tile, in cells. */
#define TILE 8

/* Levels are stored in 8.8 fixed point. */
#define STEPS_PER_CODE 256.0F

typedef struct {
  guint16 x, y; /* its top left cell */
  guint16 values[TILE][TILE];
} Tile;

typedef struct {
  SlHistoryEntry entry;
  gsize end; /* one past its last tile; its first is the previous record's `end` */
} Record;

struct SlHistory {
  const SlGrid *pictures[2];
  SlGrid stored[2]; /* what restoring all the tiles so far would give */
  gboolean has_stored[2];
  guint8 *changed_columns;
  Record *records;
  guint n_records, max_records;
  Tile *tiles;
  gsize n_tiles, max_tiles;
};

SlHistory *
sl_history_new (SlPool *pool, const SlGrid *const pictures[2], int n_targets)
{
  const int width = pictures[0]->width, height = pictures[0]->height;
  const gsize whole_picture = (gsize) (width / TILE + 1) * (height / TILE + 1);
  SlHistory *self = SL_POOL_NEW (pool, SlHistory, 1);

  if (!self)
    return NULL;
  for (int parity = 0; parity < 2; parity++) {
    self->pictures[parity] = pictures[parity];
    if (parity == 0 || pictures[1] != pictures[0])
      self->stored[parity] = sl_grid_new (pool, width, pictures[parity]->height);
  }
  self->changed_columns = SL_POOL_NEW (pool, guint8, width + TILE);
  self->max_records = MAX_ROWS / n_targets;
  self->records = SL_POOL_NEW (pool, Record, self->max_records);
  self->max_tiles = MAX (MAX_BYTES / sizeof (Tile), 4 * whole_picture);
  self->tiles = SL_POOL_NEW (pool, Tile, self->max_tiles + whole_picture);
  return pool->has_failed ? NULL : self;
}

/* Changes are averaged over pairs of cells, so that noise in one cell does not count. */
static void
mark_changes (
    guint8 *restrict changed, const float *now, const float *before, int count, float tolerance)
{
  for (int x = 0; x < count - 1; x++)
    changed[x] |= fabsf (now[x] - before[x] + now[x + 1] - before[x + 1]) > 2 * tolerance;
}

static void
store_tile (SlHistory *self, int parity, int left, int top)
{
  const SlGrid *picture = self->pictures[parity];
  const int width = MIN (TILE, picture->width - left);
  Tile *tile = &self->tiles[self->n_tiles++];

  tile->x = (guint16) left;
  tile->y = (guint16) top;
  for (int y = top; y < MIN (top + TILE, picture->height); y++) {
    const float *now = sl_grid_row (picture, y) + left;

    memcpy (sl_grid_row (&self->stored[parity], y) + left, now, width * sizeof *now);
    for (int x = 0; x < width; x++)
      tile->values[y - top][x] = (guint16) (now[x] * STEPS_PER_CODE);
  }
}

static void
store_changes (SlHistory *self, int parity, float tolerance)
{
  const SlGrid *picture = self->pictures[parity];

  for (int top = 0; top < picture->height; top += TILE) {
    memset (self->changed_columns, !self->has_stored[parity], picture->width);
    for (int y = top; y < MIN (top + TILE, picture->height); y++)
      mark_changes (self->changed_columns, sl_grid_row (picture, y),
          sl_grid_row (&self->stored[parity], y), picture->width, tolerance);
    /* A pair of cells may straddle two tiles, and then both are stored. */
    for (int left = 0; left < picture->width; left += TILE) {
      if (memchr (self->changed_columns + MAX (left - 1, 0), 1, TILE + (left > 0)))
        store_tile (self, parity, left, top);
    }
  }
  self->has_stored[parity] = TRUE;
}

gboolean
sl_history_add (SlHistory *self, const SlHistoryEntry *entry, float tolerance)
{
  if (self->n_records < self->max_records && self->n_tiles <= self->max_tiles) {
    if (entry->has_picture)
      store_changes (self, entry->parity, tolerance);
    self->records[self->n_records++] = (Record){ *entry, self->n_tiles };
  }
  return self->n_records < self->max_records && self->n_tiles <= self->max_tiles;
}

guint
sl_history_length (const SlHistory *self)
{
  return self->n_records;
}

const SlHistoryEntry *
sl_history_restore (const SlHistory *self, guint index, gboolean *has_changed)
{
  const Record *record = &self->records[index];
  const SlGrid *picture = self->pictures[record->entry.parity];
  const gsize start = index > 0 ? record[-1].end : 0;

  for (const Tile *tile = self->tiles + start; tile < self->tiles + record->end; tile++) {
    for (int y = 0; y < MIN (TILE, picture->height - tile->y); y++) {
      float *row = sl_grid_row (picture, tile->y + y) + tile->x;

      for (int x = 0; x < MIN (TILE, picture->width - tile->x); x++)
        row[x] = tile->values[y][x] / STEPS_PER_CODE;
    }
  }
  *has_changed = record->end > start;
  return &record->entry;
}
