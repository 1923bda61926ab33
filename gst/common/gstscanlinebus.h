/* Errors and element messages on the bus. */
#pragma once

#include <gst/gst.h>

/* Posts `error` on the bus as a resource error with `code`, and returns GST_FLOW_ERROR. A full disk
 * is posted as NO_SPACE_LEFT instead, and a GST_LIBRARY_ERROR keeps its domain and code. */
GstFlowReturn gst_scanline_fail (gpointer element, GstResourceError code, const GError *error);

/* Posts an element message. Takes ownership of `structure`. */
void gst_scanline_post (gpointer element, GstStructure *structure);

/* Posts the error for a buffer that could not be mapped, and returns GST_FLOW_ERROR. */
GstFlowReturn gst_scanline_fail_to_map (gpointer element);
