/* Embeds spottrack, and prints each swing of a simulated spot as it ends.
 *
 *   cc swing-table.c -o swing-table $(pkg-config --cflags --libs gstreamer-scanline-1.0)
 *   ./swing-table [SECONDS]
 *
 * Unless the plugins are installed, set GST_PLUGIN_PATH to build/gst.
 */
#include <gst/gst.h>
#include <locale.h>
#include <scanline/spottrack.h>

#define MAX_SECONDS 86400
#define FRAMES_PER_SECOND 30 /* NTSC, rounded */

#define PIPELINE \
  "cvbstestsrc pattern=spot is-live=true num-buffers=%d ! cvbsdec ! " \
  "spottrack scale-x=0.01 scale-y=0.01 unit=cm ! fakesink"

static void
print_swing (const GstStructure *swing)
{
  double start, duration, distance, speed, angle;

  if (gst_structure_get (swing, "start", G_TYPE_DOUBLE, &start, "duration", G_TYPE_DOUBLE,
          &duration, "distance", G_TYPE_DOUBLE, &distance, "speed", G_TYPE_DOUBLE, &speed, "angle",
          G_TYPE_DOUBLE, &angle, NULL))
    g_print ("%8.2f %10.2f %11.2f %11.2f %7.2f\n", start, duration, distance, speed, angle);
}

static void
print_until_the_end (GstBus *bus, GError **error)
{
  g_print ("start, s  length, s  travel, cm  speed, cm/s  angle\n");
  for (;;) {
    g_autoptr (GstMessage) message = gst_bus_timed_pop_filtered (
        bus, GST_CLOCK_TIME_NONE, GST_MESSAGE_ELEMENT | GST_MESSAGE_EOS | GST_MESSAGE_ERROR);

    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
      gst_message_parse_error (message, error, NULL);
    if (GST_MESSAGE_TYPE (message) != GST_MESSAGE_ELEMENT)
      return;
    if (gst_message_has_name (message, SCANLINE_SPOT_SWING))
      print_swing (gst_message_get_structure (message));
  }
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  guint64 seconds = 10;

  (void) setlocale (LC_CTYPE, "");
  gst_init (&argc, &argv);
  if (argc > 2 ||
      (argc == 2 && !g_ascii_string_to_unsigned (argv[1], 10, 1, MAX_SECONDS, &seconds, NULL))) {
    g_printerr ("Usage: %s [SECONDS]\n", argv[0]);
    return 2;
  }

  g_autofree char *description = g_strdup_printf (PIPELINE, (int) seconds * FRAMES_PER_SECOND);
  g_autoptr (GstElement) pipeline =
      gst_parse_launch_full (description, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &error);

  if (pipeline) {
    gst_element_set_state (pipeline, GST_STATE_PLAYING);
    print_until_the_end (GST_ELEMENT_BUS (pipeline), &error);
    gst_element_set_state (pipeline, GST_STATE_NULL);
  }
  if (error)
    g_printerr ("%s\n", error->message);
  return error != NULL;
}
