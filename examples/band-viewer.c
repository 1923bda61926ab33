/* A small display station for a multispectral image.
 *
 *   cc band-viewer.c -o band-viewer \
 *       $(pkg-config --cflags --libs gstreamer-scanline-1.0 gstreamer-video-1.0)
 *   ./band-viewer scene.png
 *   ./band-viewer red.tif green.tif blue.tif infrared.tif
 *
 * Unless the plugins are installed, set GST_PLUGIN_PATH to build/gst.
 */
#include <glib/gstdio.h>
#include <gst/video/navigation.h>
#include <locale.h>
#include <scanline/bands.h>

#define HELP \
  "b: bands   s: stretch   n: NDVI   p: palette   w: write a BMP   q: quit\n" \
  "1 to 4: choose a class   drag: train it   c: clear it   click, arrows: move the cursor\n"

/* Some decoders need the whole file in one buffer. The queue makes filesrc push, so that its
 * blocksize sets the buffer size. */
#define READER "filesrc name=file%d ! queue ! decodebin ! videoconvert ! "
#define MIN_BLOCK_SIZE 4096 /* bytes; the default of filesrc */

/* bandclassify and pixelprobe read the original image, whatever bandmap and pseudocolor do to it.
 * Borders are off because videoscale would then report wrong mouse positions. */
#define STATION \
  "imagefreeze is-live=true ! " \
  "bandmap name=map ! tee name=mapped  input-selector name=choice sync-streams=false ! " \
  "bandclassify name=classes post-messages=false ! tee name=classified ! pixelprobe name=probe ! " \
  "videoconvert ! videoscale add-borders=false ! autovideosink name=window  " \
  "mapped. ! choice.sink_0  mapped. ! pseudocolor name=palette ! choice.sink_1  " \
  "classified. ! fakesink name=latest async=false"

static const char *const routes[] = { "rgb", "irg", "gbr", "brg", "r", "g", "b", "i" };
static const char *const stretches[] = { "0", "percentile", "equalize" };
static const char *const palettes[] = { "turbo", "viridis", "thermal" };

typedef struct {
  GstBin *pipeline;
  guint route, stretch, palette; /* `palette` counts from 1, and is 0 for none */
  gboolean shows_ndvi, is_over;
  int class_number;
} Viewer;

static void
set (const Viewer *self, const char *name, const char *property, const char *value)
{
  g_autoptr (GstElement) element = gst_bin_get_by_name (self->pipeline, name);

  gst_util_set_object_arg (G_OBJECT (element), property, value);
}

static void
set_on_class (const Viewer *self, const char *property, const char *value)
{
  g_autofree char *name = g_strdup_printf ("class%d-%s", self->class_number, property);

  set (self, "classes", name, value);
}

static void
next_palette (Viewer *self)
{
  g_autoptr (GstElement) choice = gst_bin_get_by_name (self->pipeline, "choice");
  g_autoptr (GstPad) pad = NULL;

  self->palette = (self->palette + 1) % (G_N_ELEMENTS (palettes) + 1);
  if (self->palette > 0)
    set (self, "palette", "palette", palettes[self->palette - 1]);
  pad = gst_element_get_static_pad (choice, self->palette > 0 ? "sink_1" : "sink_0");
  g_object_set (choice, "active-pad", pad, NULL);
}

/* Prints an error or a warning. Returns whether the message was an error. */
static gboolean
report (GstMessage *message)
{
  g_autoptr (GError) error = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
    gst_message_parse_error (message, &error, NULL);
  else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING)
    gst_message_parse_warning (message, &error, NULL);
  if (error)
    g_printerr ("%s\n", error->message);
  return GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR;
}

/* Writes the displayed picture, without the cursor, to the first unused view-N.bmp. */
static void
write_picture (const Viewer *self)
{
  g_autoptr (GstElement) latest = gst_bin_get_by_name (self->pipeline, "latest");
  g_autoptr (GstSample) sample = NULL;
  char name[32];
  int number = 0;
  GstFlowReturn flow;

  g_object_get (latest, "last-sample", &sample, NULL);
  if (!sample)
    return;
  do
    g_snprintf (name, sizeof name, "view-%d.bmp", ++number);
  while (g_file_test (name, G_FILE_TEST_EXISTS));

  g_autofree char *description =
      g_strconcat ("appsrc name=in num-buffers=1 ! bmpenc ! filesink location=", name, NULL);
  g_autoptr (GstElement) writer = gst_parse_launch (description, NULL);
  g_autoptr (GstElement) in = gst_bin_get_by_name (GST_BIN (writer), "in");

  gst_element_set_state (writer, GST_STATE_PLAYING);
  g_signal_emit_by_name (in, "push-sample", sample, &flow);

  g_autoptr (GstMessage) end = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (writer), GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);

  gst_element_set_state (writer, GST_STATE_NULL);
  if (!report (end))
    g_print ("Wrote %s\n", name);
}

static void
handle_key (Viewer *self, char key)
{
  switch (key) {
    case 'b':
      self->route = (self->route + 1) % G_N_ELEMENTS (routes);
      set (self, "map", "bands", routes[self->route]);
      g_print ("Bands %s\n", routes[self->route]);
      break;
    case 's':
      set (self, "map", "transfer", stretches[++self->stretch % G_N_ELEMENTS (stretches)]);
      break;
    case 'n':
      self->shows_ndvi = !self->shows_ndvi;
      set (self, "map", "difference", self->shows_ndvi ? "ir" : "");
      break;
    case 'p':
      next_palette (self);
      break;
    case 'c':
      set_on_class (self, "min", "<>");
      set_on_class (self, "max", "<>");
      break;
    case 'w':
      write_picture (self);
      break;
    case 'q':
      self->is_over = TRUE;
      break;
    default:
      if (key >= '1' && key <= '4')
        self->class_number = key - '0';
  }
}

/* Trains the current class on a dragged rectangle, once, when the drag ends. */
static void
handle_reading (const Viewer *self, const GstStructure *reading, char **last_roi)
{
  gboolean is_dragging = TRUE;
  int x, y, width, height;

  if (!gst_structure_get (reading, "dragging", G_TYPE_BOOLEAN, &is_dragging, "roi-x", G_TYPE_INT,
          &x, "roi-y", G_TYPE_INT, &y, "roi-width", G_TYPE_INT, &width, "roi-height", G_TYPE_INT,
          &height, NULL) ||
      is_dragging)
    return;

  g_autofree char *before = *last_roi;

  *last_roi = g_strdup_printf ("<%d,%d,%d,%d>", x, y, width, height);
  if (g_strcmp0 (before, *last_roi) != 0) {
    set_on_class (self, "roi", *last_roi);
    g_print ("Class %d is trained on %s\n", self->class_number, *last_roi);
  }
}

/* Key events arrive on the window's thread, so they go to the main thread through the bus. */
static GstPadProbeReturn
forward_key (GstPad *pad, GstPadProbeInfo *info, gpointer bus)
{
  if (GST_EVENT_TYPE (info->data) == GST_EVENT_NAVIGATION &&
      gst_navigation_event_get_type (info->data) == GST_NAVIGATION_EVENT_KEY_PRESS)
    gst_bus_post (bus,
        gst_message_new_application (
            NULL, gst_structure_copy (gst_event_get_structure (info->data))));
  return GST_PAD_PROBE_OK;
}

static gboolean
run (Viewer *self)
{
  GstBus *bus = GST_ELEMENT_BUS (self->pipeline);
  g_autoptr (GstElement) probe = gst_bin_get_by_name (self->pipeline, "probe");
  g_autoptr (GstPad) pad = gst_element_get_static_pad (probe, "src");
  g_autofree char *last_roi = NULL;

  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_EVENT_UPSTREAM, forward_key, bus, NULL);
  gst_element_set_state (GST_ELEMENT (self->pipeline), GST_STATE_PLAYING);
  while (!self->is_over) {
    g_autoptr (GstMessage) message = gst_bus_timed_pop (bus, GST_CLOCK_TIME_NONE);
    const GstStructure *s = gst_message_get_structure (message);
    const char *key = GST_MESSAGE_TYPE (message) == GST_MESSAGE_APPLICATION
        ? gst_structure_get_string (s, "key")
        : NULL;

    if (report (message))
      return FALSE;
    if (key && key[0] && !key[1])
      handle_key (self, key[0]);
    if (gst_message_has_name (message, SCANLINE_BAND_READING))
      handle_reading (self, s, &last_roi);
  }
  return TRUE;
}

/* The input is either one image, or one grey image for each band. */
static GstElement *
make_pipeline (int n_files, GError **error)
{
  g_autoptr (GString) description = g_string_new (NULL);
  g_autoptr (GstElementFactory) bmpdec = gst_element_factory_find ("bmpdec");

  /* decodebin picks bmpdec only if its rank is raised. */
  if (bmpdec)
    gst_plugin_feature_set_rank (GST_PLUGIN_FEATURE (bmpdec), GST_RANK_PRIMARY);
  for (int i = 0; i < n_files; i++) {
    g_string_append_printf (description, READER, i);
    if (n_files > 1)
      g_string_append_printf (description, "merge.sink_%d  ", i);
  }
  g_string_append (description, n_files > 1 ? "bandmerge name=merge ! " STATION : STATION);
  return gst_parse_launch (description->str, error);
}

static gboolean
set_file (const Viewer *self, int number, const char *path)
{
  g_autofree char *name = g_strdup_printf ("file%d", number);
  g_autoptr (GstElement) source = gst_bin_get_by_name (self->pipeline, name);
  GStatBuf status;

  if (g_stat (path, &status) != 0) {
    g_printerr ("There is no file \"%s\".\n", path);
    return FALSE;
  }
  g_object_set (source, "location", path, "blocksize",
      (guint) CLAMP (status.st_size, MIN_BLOCK_SIZE, G_MAXINT), NULL);
  return TRUE;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  (void) setlocale (LC_CTYPE, "");
  gst_init (&argc, &argv);
  if (argc != 2 && argc != 4 && argc != 5) {
    g_printerr ("Usage: %s IMAGE\n   or: %s RED GREEN BLUE [INFRARED]\n", argv[0], argv[0]);
    return 2;
  }

  g_autoptr (GstElement) pipeline = make_pipeline (argc - 1, &error);

  if (error) {
    g_printerr ("%s\n", error->message);
    return 1;
  }

  Viewer viewer = { GST_BIN (pipeline), .class_number = 1 };

  for (int i = 1; i < argc; i++) {
    if (!set_file (&viewer, i - 1, argv[i]))
      return 1;
  }
  g_print (HELP);

  const gboolean is_good = run (&viewer);

  gst_element_set_state (pipeline, GST_STATE_NULL);
  return !is_good;
}
