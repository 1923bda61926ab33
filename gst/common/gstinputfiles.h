/* Finds the files that a pipeline reads, so that no element writes over one. */
#pragma once

#include <gst/gst.h>

#define GST_TBC_URI_START "tbc://"

/* The file that the source upstream reads, or NULL. For a descriptor it is under /dev/fd. */
char *gst_scanline_input_path (GstPad *sinkpad);

/* Fails if the output, which may be NULL, is a file that any source in the pipeline reads. */
gboolean gst_scanline_check_not_input (GstPad *sinkpad, const char *output, GError **error);
