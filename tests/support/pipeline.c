/* Runs elements and pipelines for tests. The benchmarks use this file too, so it asserts with GLib
 * rather than Check. */
#include "support/pipeline.h"

#include <glib/gstdio.h>

static GPtrArray *
buffer_array_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) gst_mini_object_unref);
}

static void
keep_buffer (GstElement *sink, GstBuffer *buffer, GstPad *pad, Run *run)
{
  g_ptr_array_add (run->buffers, gst_buffer_copy_deep (buffer));
  gst_clear_caps (&run->caps);
  run->caps = gst_pad_get_current_caps (pad);
}

Run *
run_prepare (const char *format, ...)
{
  Run *run = g_new0 (Run, 1);
  g_autoptr (GError) error = NULL;
  va_list args;

  va_start (args, format);
  g_autofree char *head = g_strdup_vprintf (format, args);
  va_end (args);

  g_autofree char *description =
      g_strconcat (head, " ! fakesink name=sink signal-handoffs=true", NULL);

  run->buffers = buffer_array_new ();
  run->pipeline = gst_object_ref_sink (gst_parse_launch (description, &error));
  g_assert_no_error (error);

  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (run->pipeline), "sink");

  g_signal_connect (sink, "handoff", G_CALLBACK (keep_buffer), run);
  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
  /* The wait also ends if the pipeline fails. */
  gst_element_get_state (run->pipeline, NULL, NULL, 60 * GST_SECOND);
  return run;
}

gboolean
run_seek (Run *run, double rate, GstClockTime start, GstClockTime stop)
{
  const gboolean done = gst_element_seek (run->pipeline, rate, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH,
      GST_SEEK_TYPE_SET, (gint64) start, GST_SEEK_TYPE_SET, (gint64) stop);

  gst_element_get_state (run->pipeline, NULL, NULL, 60 * GST_SECOND);
  return done;
}

static void
keep_text (char **text, GstMessage *message, void (*parse) (GstMessage *, GError **, gchar **))
{
  g_autoptr (GError) error = NULL;

  parse (message, &error, NULL);
  if (!*text)
    *text = g_strdup (error->message);
}

void
run_play (Run *run)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (run->pipeline);

  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  while (!run->error) {
    g_autoptr (GstMessage) message = gst_bus_timed_pop (bus, 200 * GST_SECOND);

    if (!message)
      g_error ("The pipeline hangs");
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS)
      break;
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
      keep_text (&run->error, message, gst_message_parse_error);
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
      g_clear_pointer (&run->last_warning, g_free);
      keep_text (&run->warning, message, gst_message_parse_warning);
      keep_text (&run->last_warning, message, gst_message_parse_warning);
    }
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ELEMENT) {
      gst_clear_structure (&run->message);
      run->message = gst_structure_copy (gst_message_get_structure (message));
      if (!run->first_message)
        run->first_message = gst_structure_copy (run->message);
    }
  }
  gst_element_set_state (run->pipeline, GST_STATE_NULL);
}

Run *
run_played (Run *run)
{
  run_play (run);
  return run;
}

void
run_free (Run *run)
{
  gst_element_set_state (run->pipeline, GST_STATE_NULL);
  gst_object_unref (run->pipeline);
  g_ptr_array_unref (run->buffers);
  gst_clear_caps (&run->caps);
  gst_clear_structure (&run->first_message);
  gst_clear_structure (&run->message);
  g_free (run->error);
  g_free (run->warning);
  g_free (run->last_warning);
  g_free (run);
}

GstBuffer *
run_buffer (const Run *run, guint index)
{
  if (index >= run->buffers->len)
    g_error ("No buffer %u: %s", index, GST_STR_NULL (run->error));
  return run->buffers->pdata[index];
}

const guint8 *
buffer_data (GstBuffer *buffer)
{
  GstMapInfo map;

  /* A single block of system memory keeps its address after it is unmapped. */
  g_assert_cmpuint (gst_buffer_n_memory (buffer), ==, 1);
  g_assert_true (gst_buffer_map (buffer, &map, GST_MAP_READ));
  gst_buffer_unmap (buffer, &map);
  return map.data;
}

const guint8 *
run_data (const Run *run, guint index)
{
  return buffer_data (run_buffer (run, index));
}

char *
checksum_of (const GPtrArray *all)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_MD5);

  for (guint i = 0; i < all->len; i++) {
    GstMapInfo map;

    g_assert_true (gst_buffer_map (all->pdata[i], &map, GST_MAP_READ));
    g_checksum_update (checksum, map.data, (gssize) map.size);
    gst_buffer_unmap (all->pdata[i], &map);
  }
  return g_strdup (g_checksum_get_string (checksum));
}

TempFile *
temp_file_new (GBytes *contents)
{
  char *path;
  gsize size;
  const char *data = g_bytes_get_data (contents, &size);

  g_assert_true (g_close (g_file_open_tmp ("scanline-XXXXXX", &path, NULL), NULL));
  g_assert_true (
      g_file_set_contents_full (path, data, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  return path;
}

void
temp_file_free (TempFile *path)
{
  g_unlink (path);
  g_free (path);
}

void
harness_push_bytes (GstHarness *harness, GBytes *bytes, gsize piece, GstClockTime pts)
{
  const gsize size = g_bytes_get_size (bytes);

  for (gsize done = 0; done < size; done += piece) {
    g_autoptr (GBytes) part = g_bytes_new_from_bytes (bytes, done, MIN (piece, size - done));
    GstBuffer *buffer = gst_buffer_new_wrapped_bytes (part);

    if (done == 0 && GST_CLOCK_TIME_IS_VALID (pts)) {
      GST_BUFFER_PTS (buffer) = pts;
      GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
    }
    g_assert_cmpint (gst_harness_push (harness, buffer), ==, GST_FLOW_OK);
  }
}

GPtrArray *
harness_finish (GstHarness *harness)
{
  GPtrArray *all = buffer_array_new ();
  GstBuffer *buffer;

  g_assert_true (gst_harness_push_event (harness, gst_event_new_eos ()));
  while ((buffer = gst_harness_try_pull (harness)))
    g_ptr_array_add (all, buffer);
  return all;
}

void
harness_flush (GstHarness *harness)
{
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  g_assert_true (gst_harness_push_event (harness, gst_event_new_flush_start ()));
  g_assert_true (gst_harness_push_event (harness, gst_event_new_flush_stop (TRUE)));
  g_assert_true (gst_harness_push_event (harness, gst_event_new_segment (&segment)));
}

TempFolder *
temp_folder_new (void)
{
  char *path = g_dir_make_tmp ("scanline-XXXXXX", NULL);

  if (!path || g_chdir (path) != 0)
    g_error ("Could not make a folder to work in");
  return path;
}

void
temp_folder_free (TempFolder *path)
{
  g_autoptr (GDir) folder = g_dir_open (".", 0, NULL);

  for (const char *name; (name = g_dir_read_name (folder));)
    g_unlink (name);
  g_rmdir (path);
  g_free (path);
}

char *
run_to_the_end (const char *format, ...)
{
  g_autoptr (Run) run = g_new0 (Run, 1);
  g_autoptr (GError) error = NULL;
  va_list args;

  va_start (args, format);
  g_autofree char *description = g_strdup_vprintf (format, args);
  va_end (args);

  run->buffers = buffer_array_new ();
  run->pipeline = gst_object_ref_sink (gst_parse_launch (description, &error));
  g_assert_no_error (error);
  run_play (run);
  return g_steal_pointer (&run->error);
}
