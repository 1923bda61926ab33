/* Widens seeks on their way upstream, and narrows the segments that come back, for an element that
 * needs some input on each side of its output. */
#pragma once

#include "common/gstscanlineseek.h"

/* It is kept under the element's object lock. */
typedef struct {
  GstClockTime start, stop; /* that were last asked for, or GST_CLOCK_TIME_NONE */
  gboolean awaits_segment; /* the segment for that start */
  GstClockTime wide_start; /* what that segment had, and later ones have until the next such seek */
} GstSeekMargins;

#define GST_SEEK_MARGINS_INIT \
  ((GstSeekMargins){ GST_CLOCK_TIME_NONE, GST_CLOCK_TIME_NONE, FALSE, GST_CLOCK_TIME_NONE })

/* Sends the seek upstream from the element's sink pad. */
gboolean gst_seek_margins_seek (
    GstSeekMargins *margins, GstPad *sinkpad, GstScanlineSeek seek, GstClockTime margin);

/* Returns whether the segment is one that a seek has widened. */
gboolean gst_seek_margins_narrow (
    GstSeekMargins *margins, GstSegment *segment, GstClockTime margin);
