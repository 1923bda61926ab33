/* Errors and element messages on the bus. */
#pragma once

#include <gst/gst.h>

/* Posts an error from src/ as a sentence, and returns GST_FLOW_ERROR. A full disk has its own code,
 * and an error of GStreamer's keeps its own. */
GstFlowReturn gst_scanline_fail (gpointer element, GstResourceError code, const GError *error);

/* Posts an element message, and takes the structure. */
void gst_scanline_post (gpointer element, GstStructure *structure);

/* Posts the error for a buffer that could not be mapped, and returns GST_FLOW_ERROR. */
GstFlowReturn gst_scanline_fail_to_map (gpointer element);
