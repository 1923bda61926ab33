/* Widens seeks on their way upstream, and narrows the segments that come back, for an element that
 * needs some input on each side of its output. */
#pragma once

#include "common/gstscanlineseek.h"

/* The element's object lock protects this state. */
typedef struct {
  GstClockTime start, stop; /* as last requested, or GST_CLOCK_TIME_NONE */
  gboolean awaits_segment; /* the segment for `start` has not arrived yet */
  GstClockTime wide_start; /* the widened start, which segments keep until a seek sets a new one */
} GstSeekMargins;

#define GST_SEEK_MARGINS_INIT \
  ((GstSeekMargins){ GST_CLOCK_TIME_NONE, GST_CLOCK_TIME_NONE, FALSE, GST_CLOCK_TIME_NONE })

/* Widens the seek by `margin` at each end, and sends it upstream from the element's sink pad. */
gboolean gst_seek_margins_seek (
    GstSeekMargins *margins, GstPad *sinkpad, GstScanlineSeek seek, GstClockTime margin);

/* Narrows a widened segment to the requested range. Returns FALSE, and leaves the segment alone, if
 * it did not come from a widened seek. */
gboolean gst_seek_margins_narrow (
    GstSeekMargins *margins, GstSegment *segment, GstClockTime margin);
