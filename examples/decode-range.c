/* Runs a pipeline over a range of time, which gst-launch-1.0 cannot do. Adjacent ranges share no
 * frame and miss none, so a long capture can be split among machines.
 *
 *   cc decode-range.c -o decode-range $(pkg-config --cflags --libs gstreamer-1.0)
 *   ./decode-range 600 1200 filesrc location=capture.u8 ! cvbsparse ! cvbsdec ! \
 *       filesink location=part2.yuv
 *
 * Unless the plugins are installed, set GST_PLUGIN_PATH to build/gst.
 */
#include <gst/gst.h>
#include <locale.h>
#include <string.h>

/* Keeps a time in nanoseconds within 64 bits. */
#define MAX_SECONDS 1e9

static gboolean
parse_seconds (const char *text, gint64 *time)
{
  char *end;
  const double seconds = g_ascii_strtod (text, &end);

  if (end == text || *end || !(seconds >= 0 && seconds < MAX_SECONDS))
    return FALSE;
  *time = (gint64) (seconds * GST_SECOND + 0.5);
  return TRUE;
}

/* Encoders and muxers must see nothing from before the seek, so the decoder's frames and its EOS
 * are dropped until the seek's flush has passed. */
static GstPadProbeReturn
hold_back (GstPad *pad, GstPadProbeInfo *info, gpointer bus)
{
  if (GST_IS_EVENT (info->data) && GST_EVENT_TYPE (info->data) == GST_EVENT_FLUSH_STOP)
    return GST_PAD_PROBE_REMOVE;
  if (GST_IS_EVENT (info->data) && GST_EVENT_TYPE (info->data) != GST_EVENT_EOS)
    return GST_PAD_PROBE_OK;
  gst_bus_post (bus, gst_message_new_application (NULL, gst_structure_new_empty ("ready")));
  return GST_PAD_PROBE_DROP;
}

static gint
compare_to_decoder (gconstpointer item, gconstpointer unused)
{
  GstElementFactory *factory = gst_element_get_factory (g_value_get_object (item));

  return g_strcmp0 (factory ? GST_OBJECT_NAME (factory) : NULL, "cvbsdec");
}

static GstPad *
find_decoder_pad (GstElement *pipeline)
{
  g_autoptr (GstIterator) elements =
      GST_IS_BIN (pipeline) ? gst_bin_iterate_recurse (GST_BIN (pipeline)) : NULL;
  g_auto (GValue) found = G_VALUE_INIT;

  return elements && gst_iterator_find_custom (elements, compare_to_decoder, &found, NULL)
      ? gst_element_get_static_pad (g_value_get_object (&found), "src")
      : NULL;
}

static void
count_one (const GValue *item, gpointer count)
{
  ++*(int *) count;
}

/* The seek reaches only the decoder's source, so any other source would be out of step. */
static gboolean
has_other_sources (GstElement *pipeline)
{
  g_autoptr (GstIterator) sources = gst_bin_iterate_sources (GST_BIN (pipeline));
  int count = 0;

  gst_iterator_foreach (sources, count_one, &count);
  return count > 1;
}

static void
seek (GstPad *pad, gint64 start, gint64 stop, GError **error)
{
  gint64 duration;

  if (gst_pad_query_duration (pad, GST_FORMAT_TIME, &duration) && duration > 0 && start >= duration)
    g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_SEEK, "The capture ends at %.3f s.",
        (double) duration / GST_SECOND);
  else if (!gst_pad_send_event (pad,
               gst_event_new_seek (1, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, GST_SEEK_TYPE_SET,
                   start, GST_SEEK_TYPE_SET, stop)))
    g_set_error (
        error, GST_CORE_ERROR, GST_CORE_ERROR_SEEK, "The source cannot be sought to that time.");
}

/* filesrc names a missing file only in the last line of the details. */
static void
take_error (GstMessage *message, GError **error)
{
  g_autofree char *details = NULL;

  gst_message_parse_error (message, error, &details);
  if (details && (*error)->domain == GST_RESOURCE_ERROR && strchr (details, '\n'))
    g_prefix_error (error, "%s: ", strrchr (details, '\n') + 1);
}

static void
print_warning (GstMessage *message)
{
  g_autoptr (GError) warning = NULL;

  gst_message_parse_warning (message, &warning, NULL);
  g_printerr ("Warning: %s\n", warning->message);
}

static void
play_range (GstElement *pipeline, GstPad *pad, gint64 start, gint64 stop, GError **error)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  gboolean has_sought = FALSE;

  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_DATA_DOWNSTREAM | GST_PAD_PROBE_TYPE_EVENT_FLUSH,
      hold_back, bus, NULL);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  while (!*error) {
    g_autoptr (GstMessage) message = gst_bus_timed_pop_filtered (bus, GST_CLOCK_TIME_NONE,
        GST_MESSAGE_APPLICATION | GST_MESSAGE_EOS | GST_MESSAGE_ERROR | GST_MESSAGE_WARNING);

    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS)
      break;
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
      take_error (message, error);
    else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING)
      print_warning (message);
    else if (!has_sought)
      seek (pad, start, stop, error);
    has_sought |= GST_MESSAGE_TYPE (message) == GST_MESSAGE_APPLICATION;
  }
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  gint64 start, stop;

  (void) setlocale (LC_CTYPE, "");
  gst_init (&argc, &argv);
  if (argc < 4 || !parse_seconds (argv[1], &start) || !parse_seconds (argv[2], &stop) ||
      stop <= start) {
    g_printerr ("Usage: %s START STOP PIPELINE, with the times in seconds\n", argv[0]);
    return 2;
  }

  g_autoptr (GstElement) pipeline = gst_parse_launchv ((const char **) argv + 3, &error);
  g_autoptr (GstPad) pad = error ? NULL : find_decoder_pad (pipeline);

  if (pad && has_other_sources (pipeline))
    g_set_error (&error, GST_CORE_ERROR, GST_CORE_ERROR_SEEK,
        "The pipeline has more than one source. Add the sound when the parts are joined.");
  else if (pad)
    play_range (pipeline, pad, start, stop, &error);
  if (pad && !error)
    return 0;
  g_printerr ("%s\n", error ? error->message : "The pipeline has no cvbsdec.");
  return 1;
}
