/* Transforms caps across a deinterlacer, in either direction. */
#pragma once

#include <gst/gst.h>

/* `force` deinterlaces progressive video too. `multiple` is the number of output frames for each
 * input frame. */
GstCaps *gst_deinterlace_transform_caps (
    GstPadDirection direction, const GstCaps *caps, gboolean force, int multiple);
