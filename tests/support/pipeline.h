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

/* All that came out of a pipeline. */
typedef struct {
  GstElement *pipeline;
  GPtrArray *buffers;
  GstCaps *caps;
  char *error, *warning, *last_warning;
  GstStructure *first_message, *message; /* the first and the last element message */
} Run;

/* Adds a sink to the description, and stops at PAUSED. */
Run *run_prepare (const char *format, ...) G_GNUC_PRINTF (1, 2);
/* A flushing seek, which waits for the pipeline to settle. */
gboolean run_seek (Run *run, double rate, GstClockTime start, GstClockTime stop);
/* Plays until EOS or an error. */
void run_play (Run *run);
/* Both. */
#define run_pipeline(...) run_played (run_prepare (__VA_ARGS__))
Run *run_played (Run *run);

void run_free (Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Run, run_free)

/* A buffer's bytes, valid as long as the buffer. */
const guint8 *buffer_data (GstBuffer *buffer);
const guint8 *run_data (const Run *run, guint index);
GstBuffer *run_buffer (const Run *run, guint index);

/* Of all the buffers' bytes, one after another. */
char *checksum_of (const GPtrArray *buffers);

#define assert_ran(run, count) \
  do { \
    ck_assert_msg (!(run)->error, "%s", (run)->error); \
    ck_assert_int_eq ((run)->buffers->len, count); \
  } while (0)

#define assert_says(text, words) \
  ck_assert_msg ((text) && strstr (text, words), "\"%s\" lacks \"%s\"", GST_STR_NULL (text), words)

/* A file that is removed when its name goes out of scope. */
typedef char TempFile;
TempFile *temp_file_new (GBytes *contents);
void temp_file_free (TempFile *path);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TempFile, temp_file_free)

/* A folder that is removed with its files in the same way. */
typedef char TempFolder;
TempFolder *temp_folder_new (void);
void temp_folder_free (TempFolder *path);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TempFolder, temp_folder_free)

/* Makes such a folder the current one. Each test has a process of its own. */
#define WORK_IN_TEMP_FOLDER() G_GNUC_UNUSED g_autoptr (TempFolder) temp_folder = temp_folder_new ()

/* Runs a pipeline that has its own sink, and returns its error or NULL. */
char *run_to_the_end (const char *format, ...) G_GNUC_PRINTF (1, 2);

#define assert_runs(...) \
  do { \
    g_autofree char *problem = run_to_the_end (__VA_ARGS__); \
    ck_assert_msg (!problem, "%s", problem); \
  } while (0)

/* Pushes the bytes in pieces, of which only the first has a timestamp. */
void harness_push_bytes (GstHarness *harness, GBytes *bytes, gsize piece, GstClockTime pts);

/* Sends EOS, and takes all that is waiting. */
GPtrArray *harness_finish (GstHarness *harness);

void harness_flush (GstHarness *harness);
