/* The sync separator and horizontal flywheel: samples in, one measurement a line out. */
#pragma once

#include "composite/receiver/syncsearch.h"

/* It reads no further than this many lines from the line that it is measuring. */
#define SL_HSYNC_LINES_BEHIND 1
#define SL_HSYNC_LINES_AHEAD (SL_SEARCH_LINES + 2)

/* The window that the edge is measured over, and each half of the tip that gives its noise. */
#define SL_EDGE_WINDOW_US 0.56
#define SL_HALF_TIP_US 1.5

/* Positions are in samples of the stream, and levels on its scale. */
typedef struct {
  double edge; /* 0H */
  double period; /* the flywheel's */
  double tip, porch; /* equal until the first lock; inverted, the tip is the higher */
  double tip_noise; /* one half of the tip less the other */
  double width_us; /* of line sync, roughly */
  gboolean found; /* or else the flywheel placed the edge */
  gboolean is_line_sync; /* not of the vertical interval, so the levels are this line's own */
  gboolean broad[2]; /* for each half of the line */
} SlLine;

typedef struct SlHsync SlHsync;

/* The first line that it gives is the one that holds sample `start`. It tries the polarity of
 * `sign` first. */
SlHsync *sl_hsync_new (double nominal_period, gint64 start, int sign);
void sl_hsync_free (SlHsync *hsync);

/* Returns FALSE when more samples are needed. Past the end of a complete stream it free-runs. */
gboolean sl_hsync_next (SlHsync *hsync, const SlSamples *samples, SlLine *line);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlHsync, sl_hsync_free)
