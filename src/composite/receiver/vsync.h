/* The vertical sync separator: finds broad pulses, and detects the raster from their spacing. */
#pragma once

#include "composite/receiver/hsync.h"
#include "composite/signal/standard.h"

/* An upper bound on the lines between two vertical syncs of a recognized signal. */
#define SL_MAX_VSYNC_LINES 332

/* A run of broad pulses. Positions and lengths are in half lines, counted from the start of the
 * stream's first line. */
typedef struct {
  gint64 start;
  int length;
} SlBroadRun;

typedef struct {
  const SlScan *scan;
  int spacing; /* half lines from one field to the next */
  gboolean is_proven; /* FALSE while `scan` and `spacing` are a guess or the last known values */

  SlBroadRun runs[8]; /* ring buffer of the latest runs, indexed by run number modulo 8 */
  gint64 n_runs;

  gint64 position, run_start;
  gboolean was_broad, was_found;
  int last_spacing, repeats; /* `repeats` counts consecutive spacings that agree */
} SlVsync;

/* `raster` is assumed until the signal's own raster is detected. */
SlVsync sl_vsync_start (SlRaster raster);

void sl_vsync_add (SlVsync *vsync, const SlLine *line);

/* Returns the earliest stored run that starts at or after `position`, or NULL. */
const SlBroadRun *sl_vsync_run_from (const SlVsync *vsync, gint64 position);

static inline SlRaster
sl_vsync_raster (const SlVsync *vsync)
{
  return (SlRaster){ vsync->scan, vsync->spacing % 2 ? SL_INTERLACED : SL_PROGRESSIVE };
}
