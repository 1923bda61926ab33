/* The sync separator and line PLL, which measure the timing and levels of each line. */
#pragma once

#include "composite/receiver/syncsearch.h"

/* The separator reads at most this many lines from the line that it is measuring. */
#define SL_HSYNC_LINES_BEHIND 1
#define SL_HSYNC_LINES_AHEAD (SL_SEARCH_LINES + 2)

/* The lengths of the window that locates the sync edge, and of each of the two sync tip windows. */
#define SL_EDGE_WINDOW_US 0.56
#define SL_HALF_TIP_US 1.5

/* Positions are in input samples, and levels are in the input's own units. */
typedef struct {
  double edge; /* 0H */
  double period; /* the PLL's line period */
  double tip, porch; /* equal until the first lock; tip > porch if the signal is inverted */
  double tip_noise; /* mean of the late half of the sync tip, minus that of the early half */
  double width_us; /* approximate width of the line sync pulse */
  gboolean found; /* FALSE if no edge was found, and `edge` is the PLL's prediction */
  gboolean is_line_sync; /* a normal line sync pulse, so the levels were measured on this line */
  gboolean broad[2]; /* whether each half line holds a broad pulse */
} SlLine;

typedef struct SlHsync SlHsync;

/* The first line returned is the one that contains sample `start`. `sign` is the polarity to try
 * first: 1, or -1 for an inverted signal. */
SlHsync *sl_hsync_new (double nominal_period, gint64 start, int sign);
void sl_hsync_free (SlHsync *hsync);

/* Returns FALSE when more samples are needed. Past the end of a complete stream the PLL
 * free-runs. */
gboolean sl_hsync_next (SlHsync *hsync, const SlSamples *samples, SlLine *line);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlHsync, sl_hsync_free)
