/* Renders synthetic scenes, runs spottrack on them, and reads the tables that spottrack writes. */
#include "support/arena.h"

double
scene_spot (double x, double y, double centre_x, double centre_y, double sigma)
{
  const double squared = (x - centre_x) * (x - centre_x) + (y - centre_y) * (y - centre_y);

  return squared > 40 * sigma * sigma ? 0 : exp (-squared / (2 * sigma * sigma));
}

double
scene_disc (double x, double y, double centre_x, double centre_y, double radius)
{
  if (fabs (x - centre_x) > radius + 1 || fabs (y - centre_y) > radius + 1)
    return 0;

  const double inside = radius + 0.5 - hypot (x - centre_x, y - centre_y);

  return CLAMP (inside, 0, 1);
}

double
scene_body (double x, double y, SceneBody body)
{
  const double dx = x - body.x, dy = y - body.y;

  if (fabs (dx) > body.length || fabs (dy) > body.length)
    return 0;

  const double c = cos (body.degrees * G_PI / 180), s = sin (body.degrees * G_PI / 180);

  return scene_disc (
      (dx * c + dy * s) * body.width / body.length, dy * c - dx * s, 0, 0, body.width / 2);
}

static SceneFunc filmed;
static const GstVideoInfo *camera;

static int
expose (int component, int x, int y, int frame)
{
  const int later_parity =
      GST_VIDEO_INFO_FIELD_ORDER (camera) != GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST;
  const int time =
      GST_VIDEO_INFO_IS_INTERLACED (camera) ? 2 * frame + (y % 2 == later_parity) : frame;
  const double columns = 1 << camera->finfo->w_sub[component],
               rows = 1 << camera->finfo->h_sub[component];
  const double noise = 7 * (pixel_noise (component, 32 * x, y, frame) / 65536.0 - 0.5);
  const double level =
      filmed (component, (x + 0.5) * columns - 0.5, (y + 0.5) * rows - 0.5, time) + noise + 0.5;

  return (int) CLAMP (256 * level, 0, G_MAXUINT16);
}

GstBuffer *
arena_frame (const GstVideoInfo *info, SceneFunc scene, int number)
{
  filmed = scene;
  camera = info;

  GstBuffer *buffer = video_new (info, expose, number, 0);

  GST_BUFFER_PTS (buffer) =
      gst_util_uint64_scale_int (number * GST_SECOND, info->fps_d, info->fps_n);
  GST_BUFFER_DURATION (buffer) = GST_SECOND * info->fps_d / info->fps_n;
  return buffer;
}

GStrv
table_read (const char *path)
{
  g_autofree char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return g_strsplit (g_strchomp (text), "\n", -1);
}

const char *
table_text (GStrv table, int row, const char *heading)
{
  g_assert_cmpint (row + 1, <, g_strv_length (table));

  g_auto (GStrv) headings = g_strsplit (table[0], ",", -1);
  g_auto (GStrv) cells = g_strsplit (table[row + 1], ",", -1);

  for (int i = 0; headings[i]; i++) {
    if (g_str_equal (headings[i], heading))
      return g_intern_string (cells[i]);
  }
  g_error ("No column %s", heading);
}

double
table_number (GStrv table, int row, const char *heading)
{
  const char *text = table_text (table, row, heading);

  return *text ? g_ascii_strtod (text, NULL) : NAN;
}

int
table_find (GStrv table, const char *heading, const char *text)
{
  for (int row = 0; table[row + 1]; row++) {
    if (g_str_equal (table_text (table, row, heading), text))
      return row;
  }
  g_error ("No row has %s under %s", text, heading);
}

TempFile *
temp_file_of_text (const char *text)
{
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));

  return temp_file_new (bytes);
}

static GString *
collect_warnings (GstBus *bus)
{
  GString *warnings = g_string_new (NULL);

  for (GstMessage *message; (message = gst_bus_pop_filtered (bus, GST_MESSAGE_WARNING));) {
    g_autoptr (GError) warning = NULL;

    gst_message_parse_warning (message, &warning, NULL);
    g_string_append (warnings, warning->message);
    gst_message_unref (message);
  }
  return warnings;
}

Trial *
trial_run (const GstVideoInfo *info, SceneFunc scene, int n_frames, const char *properties,
    const char *zones)
{
  const GstVideoInfo video = info ? *info : video_info ("GRAY8", ARENA_WIDTH, ARENA_HEIGHT, "");
  g_autoptr (TempFile) positions = temp_file_of_text ("");
  g_autoptr (TempFile) summary = temp_file_of_text ("");
  g_autoptr (TempFile) bouts = temp_file_of_text ("");
  g_autoptr (TempFile) zone_file = zones ? temp_file_of_text (zones) : NULL;
  g_autofree char *element = g_strdup_printf (
      "spottrack post-messages=false location=%s summary-location=%s bouts-location=%s %s%s %s",
      positions, summary, bouts, zones ? "zones-location=" : "", zones ? zone_file : "",
      properties);
  g_autoptr (GstHarness) harness = video_harness (element, &video);
  g_autoptr (GstBus) bus = gst_bus_new ();
  Trial *trial = g_new (Trial, 1);

  gst_element_set_bus (harness->element, bus);
  gst_harness_set_drop_buffers (harness, TRUE);
  for (int i = 0; i < n_frames; i++)
    g_assert_cmpint (gst_harness_push (harness, arena_frame (&video, scene, i)), ==, GST_FLOW_OK);
  gst_harness_push_event (harness, gst_event_new_eos ());
  gst_element_set_bus (harness->element, NULL);
  *trial = (Trial){ table_read (positions), table_read (summary), table_read (bouts),
    collect_warnings (bus) };
  return trial;
}

void
trial_free (Trial *trial)
{
  g_strfreev (trial->positions);
  g_strfreev (trial->summary);
  g_strfreev (trial->bouts);
  g_string_free (trial->warnings, TRUE);
  g_free (trial);
}

GStrv
arena_track_as (const GstVideoInfo *info, SceneFunc scene, int n_frames, const char *properties)
{
  g_autoptr (Trial) trial = trial_run (info, scene, n_frames, properties, NULL);

  return g_steal_pointer (&trial->positions);
}

GStrv
arena_track (SceneFunc scene, int n_frames, const char *properties)
{
  return arena_track_as (NULL, scene, n_frames, properties);
}
