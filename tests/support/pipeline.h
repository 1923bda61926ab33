/* Runs elements and pipelines for tests. */
#pragma once

#include <gst/check/gstcheck.h>
#include <gst/check/gstharness.h>
#include <gst/video/video.h>
#include <math.h>

#include "cpu/numeric.h"
#include "support/bars.h"
#include "support/signals.h"
#include "support/suite.h"

#define UINT32_AT(address) (*(SlUnaligned32 *) (address))

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstHarness, gst_harness_teardown)

/* A pipeline and everything that it has produced. */
typedef struct {
  GstElement *pipeline;
  GPtrArray *buffers;
  GstCaps *caps;
  char *error, *warning, *last_warning;
  GstStructure *first_message, *message; /* the first and the last element message */
} Run;

/* Appends a sink to the pipeline description, and brings the pipeline to PAUSED. */
Run *run_prepare (const char *format, ...) G_GNUC_PRINTF (1, 2);
/* Makes a flushing seek, and waits for the pipeline to preroll again. */
gboolean run_seek (Run *run, double rate, GstClockTime start, GstClockTime stop);
/* Plays until EOS or an error. */
void run_play (Run *run);
/* Calls run_prepare() and then run_play(). */
#define run_pipeline(...) run_played (run_prepare (__VA_ARGS__))
Run *run_played (Run *run);

void run_free (Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Run, run_free)

/* Returns a buffer's bytes, which stay valid as long as the buffer does. */
const guint8 *buffer_data (GstBuffer *buffer);
const guint8 *run_data (const Run *run, guint index);
GstBuffer *run_buffer (const Run *run, guint index);

/* Returns the MD5 checksum of the buffers' bytes, concatenated. */
char *checksum_of (const GPtrArray *buffers);

#define assert_ran(run, count) \
  do { \
    ck_assert_msg (!(run)->error, "%s", (run)->error); \
    ck_assert_int_eq ((run)->buffers->len, count); \
  } while (0)

#define assert_says(text, words) \
  ck_assert_msg ((text) && strstr (text, words), "\"%s\" lacks \"%s\"", GST_STR_NULL (text), words)

/* The path of a temporary file. Freeing the path removes the file. */
typedef char TempFile;
TempFile *temp_file_new (GBytes *contents);
void temp_file_free (TempFile *path);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TempFile, temp_file_free)

/* The path of a temporary folder. Freeing the path removes the folder and its files. */
typedef char TempFolder;
TempFolder *temp_folder_new (void);
void temp_folder_free (TempFolder *path);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TempFolder, temp_folder_free)

/* Makes a temporary folder the working directory. This is safe because each test runs in its own
 * process. */
#define WORK_IN_TEMP_FOLDER() G_GNUC_UNUSED g_autoptr (TempFolder) temp_folder = temp_folder_new ()

/* Runs a pipeline that has its own sink, and returns its error or NULL. */
char *run_to_the_end (const char *format, ...) G_GNUC_PRINTF (1, 2);

#define assert_runs(...) \
  do { \
    g_autofree char *problem = run_to_the_end (__VA_ARGS__); \
    ck_assert_msg (!problem, "%s", problem); \
  } while (0)

/* Pushes the bytes in buffers of `piece` bytes. Only the first buffer has a timestamp. */
void harness_push_bytes (GstHarness *harness, GBytes *bytes, gsize piece, GstClockTime pts);

/* Sends EOS, and returns all the output buffers that are waiting. */
GPtrArray *harness_finish (GstHarness *harness);

void harness_flush (GstHarness *harness);
