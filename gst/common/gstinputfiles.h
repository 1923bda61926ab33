/* Finds the files that a pipeline reads, so that no element overwrites an input. */
#pragma once

#include <gst/gst.h>

#define GST_TBC_URI_START "tbc://"

/* Returns the path that the upstream source reads, or NULL. A file descriptor is returned as
 * /dev/fd/N. */
char *gst_scanline_input_path (GstPad *sinkpad);

/* Fails if any source in the pipeline reads the file `output`, which may be NULL. */
gboolean gst_scanline_check_not_input (GstPad *sinkpad, const char *output, GError **error);
