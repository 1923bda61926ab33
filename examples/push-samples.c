/* Decodes samples that a program holds, with appsrc and appsink. It reads U8 samples at
 * 28,636,363 a second from standard input, and prints each frame's time and mean luma.
 *
 *   cc push-samples.c -o push-samples \
 *       $(pkg-config --cflags --libs gstreamer-app-1.0 gstreamer-video-1.0)
 *   ./push-samples <capture.u8
 *
 * Unless the plugins are installed, set GST_PLUGIN_PATH to build/gst.
 */
#include <gst/app/app.h>
#include <gst/video/video.h>
#include <locale.h>
#include <stdio.h>

/* block=true makes the reader thread wait while the decoder is busy. */
#define PIPELINE \
  "appsrc name=in block=true caps=video/x-cvbs,format=U8,rate=28636363 ! cvbsdec ! " \
  "appsink name=out sync=false max-buffers=2 caps=video/x-raw,format=Y42B"

/* Buffers may have any size, and need no timestamps. */
static gpointer
push_samples (gpointer source)
{
  static guint8 block[1 << 16];
  GstFlowReturn flow = GST_FLOW_OK;
  gsize size;

  while (flow == GST_FLOW_OK && (size = fread (block, 1, sizeof block, stdin)) > 0)
    flow = gst_app_src_push_buffer (source, gst_buffer_new_memdup (block, size));
  gst_app_src_end_of_stream (source);
  return NULL;
}

static void
print_frame (GstSample *sample)
{
  GstBuffer *buffer = gst_sample_get_buffer (sample);
  GstVideoFrame frame;
  GstVideoInfo info;
  double sum = 0;

  if (!gst_video_info_from_caps (&info, gst_sample_get_caps (sample)) ||
      !gst_video_frame_map (&frame, &info, buffer, GST_MAP_READ))
    return;
  for (gssize y = 0; y < info.height; y++) {
    const guint8 *row =
        GST_VIDEO_FRAME_COMP_DATA (&frame, 0) + y * GST_VIDEO_FRAME_COMP_STRIDE (&frame, 0);

    for (int x = 0; x < info.width; x++)
      sum += row[x];
  }
  gst_video_frame_unmap (&frame);
  g_print ("%.3f s  %dx%d  %.1f\n", (double) GST_BUFFER_PTS (buffer) / GST_SECOND, info.width,
      info.height, sum / info.width / info.height);
}

static void
read_messages (GstBus *bus, GError **error)
{
  while (!*error) {
    g_autoptr (GstMessage) message =
        gst_bus_pop_filtered (bus, GST_MESSAGE_ERROR | GST_MESSAGE_WARNING);
    g_autoptr (GError) warning = NULL;

    if (!message)
      return;
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
      gst_message_parse_error (message, error, NULL);
    } else {
      gst_message_parse_warning (message, &warning, NULL);
      g_printerr ("%s\n", warning->message);
    }
  }
}

static void
pull_frames (GstElement *pipeline, GError **error)
{
  g_autoptr (GstElement) source = gst_bin_get_by_name (GST_BIN (pipeline), "in");
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (pipeline), "out");

  gst_element_set_state (pipeline, GST_STATE_PLAYING);

  GThread *reader = g_thread_new ("reader", push_samples, source);

  for (gboolean is_over = FALSE; !is_over && !*error;) {
    g_autoptr (GstSample) sample =
        gst_app_sink_try_pull_sample (GST_APP_SINK (sink), GST_SECOND / 10);

    is_over = !sample && gst_app_sink_is_eos (GST_APP_SINK (sink));
    if (sample)
      print_frame (sample);
    read_messages (GST_ELEMENT_BUS (pipeline), error);
  }
  gst_element_set_state (pipeline, GST_STATE_NULL);
  g_thread_join (reader);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  (void) setlocale (LC_CTYPE, "");
  gst_init (&argc, &argv);
  if (argc > 1) {
    g_printerr ("Usage: %s <CAPTURE\n", argv[0]);
    return 2;
  }

  g_autoptr (GstElement) pipeline = gst_parse_launch (PIPELINE, &error);

  if (!error)
    pull_frames (pipeline, &error);
  if (error)
    g_printerr ("%s\n", error->message);
  return error != NULL;
}
