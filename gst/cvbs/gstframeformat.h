/* Adds queries and seeks in frames (GST_FORMAT_DEFAULT) to a video pad that works in time. */
#pragma once

#include <gst/gst.h>

/* Answers a position, duration or conversion query in frames. Returns FALSE for any other query. */
gboolean gst_frame_format_answer (GstPad *srcpad, GstQuery *query);

/* Converts a seek in frames to a seek in time, or returns NULL if that fails. Any other event is
 * returned unchanged. Takes ownership of `event`. */
GstEvent *gst_frame_format_seek_in_time (GstPad *srcpad, GstEvent *event);
