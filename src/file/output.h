/* A file, pipe or device that one run writes its results to. */
#pragma once

#include <glib.h>

/* A write fails if the pipe's reader takes nothing for this long, so that the run can end. */
#define SL_OUTPUT_STALL_SECONDS 10

typedef struct SlOutput SlOutput;

/* Opens the output without changing its contents. Fails if another run is writing the file.
 * Existing contents are never removed if `appends` is set, or if the path refers to a descriptor
 * such as /dev/stdout. */
SlOutput *sl_output_open (const char *path, gboolean appends, GError **error);
void sl_output_free (SlOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlOutput, sl_output_free)

/* The size that the file had when it was opened, or -1 for a pipe or a device. */
gint64 sl_output_earlier_size (const SlOutput *output);

/* The first write removes any earlier contents that are not to be kept. A failed write adds nothing
 * to a file, and sends only whole lines to a pipe. */
gboolean sl_output_write (SlOutput *output, const char *data, gsize size, GError **error);

/* Replaces everything that this run has written. Does nothing on a pipe, or in a file that another
 * writer has added to. */
gboolean sl_output_rewrite (SlOutput *output, const char *data, gsize size, GError **error);

/* Shortens the current wait for a pipe's reader, and every later wait. Any thread may call this. */
void sl_output_stop_waiting (SlOutput *output);
