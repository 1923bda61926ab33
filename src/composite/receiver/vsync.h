/* Finds vertical sync among measured lines, and from its spacing the kind of scan. */
#pragma once

#include "composite/receiver/hsync.h"
#include "composite/signal/standard.h"

/* No field that is recognized has more lines. */
#define SL_MAX_VSYNC_LINES 332

/* Places are counted in half lines from the start of the stream's first line. */
typedef struct {
  gint64 start;
  int length;
} SlBroadRun;

typedef struct {
  const SlScan *scan;
  int spacing; /* half lines from one field to the next */
  gboolean is_proven; /* or else those two are only what was last known, or a guess */

  SlBroadRun runs[8]; /* the latest, at their number modulo 8 */
  gint64 n_runs;

  gint64 position, run_start;
  gboolean was_broad, was_found;
  int last_spacing, repeats; /* how many in a row have been like it */
} SlVsync;

/* The raster holds until the signal shows its own. */
SlVsync sl_vsync_start (SlRaster raster);

void sl_vsync_add (SlVsync *vsync, const SlLine *line);

/* The first of the latest runs of broad pulses to start at or after a place, or NULL. */
const SlBroadRun *sl_vsync_run_from (const SlVsync *vsync, gint64 position);

static inline SlRaster
sl_vsync_raster (const SlVsync *vsync)
{
  return (SlRaster){ vsync->scan, vsync->spacing % 2 ? SL_INTERLACED : SL_PROGRESSIVE };
}
