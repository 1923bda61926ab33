/* Measures spottrack's CPU time over whole runs: a 96-well plate, and snow at two sizes. */
#include <time.h>

#include "support/arena.h"

#define ROUNDS 3

/* The video is a two-second loop, which is played for thirty seconds. */
#define LOOP_FRAMES 60
#define PLATE_FRAMES 900
#define PITCH 104

static double
plate (int component, double x, double y, int time)
{
  const int column = (int) floor ((x - 16) / PITCH), row = (int) floor ((y - 64) / PITCH);
  const double well_x = 16 + PITCH * (column + 0.5), well_y = 64 + PITCH * (row + 0.5);
  const double angle = 12 * row + column + 2 * G_PI * time / LOOP_FRAMES;
  const SceneBody larva = { well_x + 28 * cos (angle), well_y + 28 * sin (angle), 26, 8,
    angle * 180 / G_PI + 90 };

  if (column < 0 || column >= 12 || row < 0 || row >= 8)
    return 90;
  return 90 + 100 * scene_disc (x, y, well_x, well_y, 46) - 120 * scene_body (x, y, larva);
}

/* The time per frame includes setting up, the final revision of the tracks, and the summary. */
static double
run_ms (const char *element, const GstVideoInfo *info, const GPtrArray *film, guint n_frames)
{
  const clock_t start = clock ();
  g_autoptr (GstHarness) harness = video_harness (element, info);

  gst_harness_set_drop_buffers (harness, TRUE);
  for (guint i = 0; i < n_frames; i++) {
    GstBuffer *buffer = gst_buffer_copy (film->pdata[i % film->len]);

    GST_BUFFER_PTS (buffer) = gst_util_uint64_scale_int (i, GST_SECOND, 30);
    if (gst_harness_push (harness, buffer) != GST_FLOW_OK)
      g_error ("%s refused a buffer", element);
  }
  gst_harness_push_event (harness, gst_event_new_eos ());
  return 1e3 * (double) (clock () - start) / CLOCKS_PER_SEC / n_frames;
}

static double
best_ms (const char *element, const GstVideoInfo *info, const GPtrArray *film, guint n_frames)
{
  double best = INFINITY;

  for (int round = 0; round < ROUNDS; round++)
    best = fmin (best, run_ms (element, info, film, n_frames));
  return best;
}

static void
report_plate (void)
{
  const GstVideoInfo info = video_info ("GRAY8", 1280, 960, "");
  g_autoptr (GPtrArray) film = g_ptr_array_new_with_free_func ((GDestroyNotify) gst_buffer_unref);
  g_autoptr (TempFile) zones = temp_file_of_text (
      "[plate]\narena=true\ncircle=68;116;46\nrows=8\ncolumns=12\nlast=1212;844\n");
  g_autoptr (TempFile) positions = temp_file_of_text ("");
  g_autoptr (TempFile) summary = temp_file_of_text ("");
  g_autofree char *element = g_strdup_printf (
      "spottrack mode=blob polarity=dark zones-location=%s location=%s summary-location=%s", zones,
      positions, summary);

  for (int i = 0; i < LOOP_FRAMES; i++)
    g_ptr_array_add (film, arena_frame (&info, plate, i));

  const double whole = best_ms ("spottrack mode=blob polarity=dark", &info, film, PLATE_FRAMES);
  const double wells = best_ms (element, &info, film, PLATE_FRAMES);
  g_auto (GStrv) table = table_read (summary);
  double lost = 0;

  for (int well = 0; well < 96; well++)
    lost += table_number (table, well, "lost_fraction") / 96;
  g_print (
      "96 wells at 1280x960: %.2f ms a frame, %.0f frames a second, %.1f times the time for one "
      "target, %.2f%% lost\n",
      wells, 1e3 / wells, wells / whole, 100 * lost);
}

static double
snow_ms (int width, int height)
{
  const GstVideoInfo info = video_info ("GRAY8", width, height, "");
  g_autoptr (Run) snow = run_pipeline (
      "videotestsrc pattern=snow num-buffers=10 ! video/x-raw,format=GRAY8,width=%d,height=%d",
      width, height);

  return best_ms ("spottrack mode=blob threshold=5", &info, snow->buffers, snow->buffers->len);
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  report_plate ();

  const double small = snow_ms (1920, 1080), large = snow_ms (3840, 2160);

  g_print ("Snow at 1920x1080: %.1f ms a frame. Four times the pixels take %.1f times as long\n",
      small, large / small);
  return 0;
}
