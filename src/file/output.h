/* A file, pipe or device that one run writes its results to. */
#pragma once

#include <glib.h>

/* A pipe whose reader takes nothing for this long is given up, so that the run can end. */
#define SL_OUTPUT_STALL_SECONDS 10

typedef struct SlOutput SlOutput;

/* Changes no contents, and fails if another run is writing the file. With `appends`, or when the
 * path leads to a descriptor such as /dev/stdout, what the file holds is never removed. */
SlOutput *sl_output_open (const char *path, gboolean appends, GError **error);
void sl_output_free (SlOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlOutput, sl_output_free)

/* The size that the file had when it was opened, or -1 for a pipe or a device. */
gint64 sl_output_earlier_size (const SlOutput *output);

/* The first write removes any earlier contents that are not to be kept. After a failure a file is
 * as it was before the call, and a pipe has been sent whole lines. */
gboolean sl_output_write (SlOutput *output, const char *data, gsize size, GError **error);

/* Replaces all that has been written. It does nothing where that cannot be taken back: on a pipe,
 * or in a file that something else has added to. */
gboolean sl_output_rewrite (SlOutput *output, const char *data, gsize size, GError **error);

/* Cuts short this and every later wait for a pipe's reader. Any thread may call it. */
void sl_output_stop_waiting (SlOutput *output);
