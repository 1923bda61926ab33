/* Lets a video pad that goes by time be asked and sought in frames, which is GST_FORMAT_DEFAULT. */
#pragma once

#include <gst/gst.h>

/* FALSE for any query but a position, duration or conversion in frames. */
gboolean gst_frame_format_answer (GstPad *srcpad, GstQuery *query);

/* Takes any event, and leaves all but a seek in frames alone. NULL if that cannot be done. */
GstEvent *gst_frame_format_seek_in_time (GstPad *srcpad, GstEvent *event);
