/* Tests bandclassify and pixelprobe against counts and sums that are computed here. */
#include <gst/video/navigation.h>
#include <scanline/bands.h>

#include "support/video.h"

#define WIDTH 131
#define HEIGHT 21

typedef struct {
  GstVideoFrame in;
  GstHarness *harness;
  GstBus *bus;
  GstVideoFrame out;
  GstStructure *message;
  GList *warnings;
} Station;

static void
station_clear (Station *self)
{
  gst_video_frame_unmap (&self->in);
  gst_video_frame_unmap (&self->out);
  gst_bus_set_flushing (self->bus, TRUE);
  gst_harness_teardown (self->harness);
  gst_object_unref (self->bus);
  gst_clear_structure (&self->message);
  g_list_free_full (self->warnings, g_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Station, station_clear)

/* Pushes the same input frame again, as a frozen source would. */
static void
show (Station *self)
{
  if (self->out.buffer)
    gst_video_frame_unmap (&self->out);
  ck_assert_int_eq (
      gst_harness_push (self->harness, gst_buffer_ref (self->in.buffer)), GST_FLOW_OK);
  self->out = video_pull (self->harness);
  gst_clear_structure (&self->message);
  while (!self->message) {
    g_autoptr (GstMessage) message =
        gst_bus_pop_filtered (self->bus, GST_MESSAGE_ELEMENT | GST_MESSAGE_WARNING);
    g_autoptr (GError) warning = NULL;

    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
      gst_message_parse_warning (message, &warning, NULL);
      self->warnings = g_list_prepend (self->warnings, g_strdup (warning->message));
    } else {
      self->message = gst_structure_copy (gst_message_get_structure (message));
    }
  }
}

static Station
station_new (const char *format, const char *description)
{
  Station self = { video_frame_new (format, WIDTH, HEIGHT, "", pixel_noise),
    .bus = gst_bus_new () };

  self.harness = video_harness (description, &self.in.info);
  gst_element_set_bus (self.harness->element, self.bus);
  show (&self);
  return self;
}

static double
number (const Station *self, const char *field)
{
  g_auto (GValue) value = G_VALUE_INIT;

  ck_assert_msg (gst_structure_has_field (self->message, field), "no %s", field);
  g_value_transform (
      gst_structure_get_value (self->message, field), g_value_init (&value, G_TYPE_DOUBLE));
  return g_value_get_double (&value);
}

static gboolean
is_within (const GstVideoFrame *frame, int x, int y, const int least[4], const int most[4])
{
  for (int c = 0; c < 4; c++) {
    if (video_at (frame, c, x, y) < least[c] || video_at (frame, c, x, y) > most[c])
      return FALSE;
  }
  return TRUE;
}

#define CLASSES \
  "bandclassify class1-min=\"<20,10,0,30>\" class1-max=\"<200,255,180,250>\" " \
  "class1-colour=0xff8000 " \
  "class1-opacity=0.5 class3-min=\"<100>\" class3-colour=0x0000ff class3-opacity=1 scale-x=2 " \
  "scale-y=3 unit=m"

static const char *const orders[] = { CLASSES " ! bandmap transfer=invert",
  "bandmap transfer=invert ! " CLASSES };

GST_START_TEST (classes_go_by_the_original_and_lie_over_the_remapped_picture)
{
  static const int least[2][4] = { { 20, 10, 0, 30 }, { 100, 100, 100, 100 } };
  static const int most[2][4] = { { 200, 255, 180, 250 }, { 255, 255, 255, 255 } };
  g_auto (Station) station = station_new (__i__ & 2 ? "ABGR" : "RGBA", orders[__i__ & 1]);
  const GstStructure *meta = gst_custom_meta_get_structure (
      gst_buffer_get_custom_meta (station.out.buffer, SCANLINE_BAND_CLASS_META));
  const guint8 *plane =
      buffer_data (gst_value_get_buffer (gst_structure_get_value (meta, "classes")));
  int counts[2] = { 0 }, wrong = 0;

  FOR_EACH_PIXEL (&station.in, 0, x, y) {
    const int first = is_within (&station.in, x, y, least[0], most[0]),
              third = is_within (&station.in, x, y, least[1], most[1]);
    const double under = 255 - video_at (&station.in, 1, x, y);

    counts[0] += first;
    counts[1] += third;
    wrong += plane[y * WIDTH + x] != first + 4 * third;
    assert_pixel (&station.out, 1, x, y, first ? (under + 128) / 2 : third ? 0 : under, 0.5);
  }
  ck_assert (wrong == 0 && counts[0] > 50 && counts[1] > 50);
  assert_near (number (&station, "class1-pixels"), counts[0], 0);
  assert_near (number (&station, "class3-area"), 6 * counts[1], 0);
  ck_assert (!gst_structure_has_field (station.message, "class2-pixels"));
}
GST_END_TEST

/* Training on one pixel gives a box with equal limits, which contains the pixel only if the limits
 * are inclusive. */
GST_START_TEST (a_class_is_trained_saved_and_loaded)
{
  WORK_IN_TEMP_FOLDER ();
  const char *format = __i__ & 1 ? "RGBA64_LE" : "RGBA";
  const int size = __i__ & 2 ? 4 : 1;
  g_autofree char *description = g_strdup_printf (
      "bandclassify class2-roi=\"<3,2,%d,%d>\" class2-name=\"a;b=#[c]  \" save-location=c.ini",
      size, size);
  g_auto (Station) trained = station_new (format, description);
  g_auto (Station) loaded = station_new (format, "bandclassify classes-location=c.ini view=mask");
  int least[4] = { 65535, 65535, 65535, 65535 }, most[4] = { 0 }, count = 0;

  for (int i = 0; i < 4 * size * size; i++) {
    const int value = video_at (&trained.in, i % 4, 3 + i / 4 % size, 2 + i / 4 / size);

    least[i % 4] = MIN (least[i % 4], value);
    most[i % 4] = MAX (most[i % 4], value);
  }
  FOR_EACH_PIXEL (&trained.in, 0, x, y) {
    const gboolean is_in = is_within (&trained.in, x, y, least, most);

    count += is_in;
    assert_pixel (&loaded.out, 2, x, y, is_in ? 255 : 0, 0);
  }
  assert_near (number (&trained, "class2-pixels"), count, 0);
  assert_near (number (&loaded, "class2-pixels"), count, 0);
  ck_assert_str_eq (gst_structure_get_string (loaded.message, "class2-name"), "a;b=#[c]  ");
}
GST_END_TEST

static const char *const names[][2] = {
  { "[class1]\nname=mud\\fen\\\nmin=0\n", "mud\\fen\\" },
  { "[class1]\nname=\\smud\\\\fen\nmin=0\n", " mud\\fen" },
  { "[class1]\r\nname = open water \t\r\nmin=0\r\n", "open water" },
  { "[class1]\nname=\"site\" #2\nmin=0\n", "\"site\" #2" },
};

GST_START_TEST (a_name_is_its_line_without_the_spaces_around_it)
{
  WORK_IN_TEMP_FOLDER ();
  ck_assert (g_file_set_contents ("c.ini", names[__i__][0], -1, NULL));

  g_auto (Station) station = station_new ("RGBA", "bandclassify classes-location=c.ini");

  ck_assert_str_eq (gst_structure_get_string (station.message, "class1-name"), names[__i__][1]);
}
GST_END_TEST

static const char *const bad_files[][2] = {
  { "[a]\nmin=1;x\n", "[a] needs min=" },
  { "[a]\nmin=1\ncolour=red\n", "like #ff8000" },
  { "", "empty" },
  { "[a]\nmni=1\n", "\"mni\"" },
  { "[a]\nmin=1\n[b]\nmin=1\n[c]\nmin=1\n[d]\nmin=1\n[e]\nmin=1\n", "more than 4" },
};

GST_START_TEST (a_bad_file_is_named_and_not_saved_over)
{
  WORK_IN_TEMP_FOLDER ();
  g_autofree char *after = NULL;

  ck_assert (g_file_set_contents ("c.ini", bad_files[__i__][0], -1, NULL));

  g_autoptr (Run) run =
      run_pipeline ("videotestsrc num-buffers=1 ! bandclassify class1-min=\"<1>\" "
                    "classes-location=c.ini save-location=c.ini");

  assert_says (run->error, bad_files[__i__][1]);
  ck_assert (g_file_get_contents ("c.ini", &after, NULL, NULL));
  ck_assert_str_eq (after, bad_files[__i__][0]);
}
GST_END_TEST

GST_START_TEST (saving_spares_other_files_and_unchanged_ones)
{
  WORK_IN_TEMP_FOLDER ();
  const char *before = __i__ ? "# Mine\n[water]\nmax=90\n" : "A letter.\n";
  g_autofree char *after = NULL;

  ck_assert (g_file_set_contents ("c", before, -1, NULL));

  g_autoptr (Run) run =
      run_pipeline ("videotestsrc num-buffers=1 ! bandclassify save-location=c %s",
          __i__ ? "classes-location=c" : "class1-min=\"<1>\"");

  ck_assert (__i__ ? !run->error : run->error && strstr (run->error, "not a class file"));
  ck_assert (g_file_get_contents ("c", &after, NULL, NULL));
  ck_assert_str_eq (after, before);
}
GST_END_TEST

static int
count_warnings (const Station *station, const char *words)
{
  int count = 0;

  for (const GList *at = station->warnings; at; at = at->next)
    count += strstr (at->data, words) != NULL;
  return count;
}

GST_START_TEST (a_bad_file_while_playing_leaves_the_classes_and_saves_nothing)
{
  WORK_IN_TEMP_FOLDER ();
  g_auto (Station) station = station_new ("RGBA", "bandclassify class1-min=\"<0>\"");
  g_autoptr (GstElement) element = gst_harness_find_element (station.harness, "bandclassify");

  g_object_set (element, "classes-location", "typo", "save-location", "c", NULL);
  show (&station);
  gst_util_set_object_arg (G_OBJECT (element), "class2-roi", "<0,0,131,21>");
  show (&station);
  assert_near (number (&station, "class1-pixels"), WIDTH * HEIGHT, 0);
  assert_near (number (&station, "class2-pixels"), WIDTH * HEIGHT, 0);
  ck_assert_int_eq (count_warnings (&station, "\"typo\""), 1);
  ck_assert (!g_file_test ("c", G_FILE_TEST_EXISTS));

  g_object_set (element, "classes-location", NULL, NULL);
  show (&station);
  ck_assert (g_file_test ("c", G_FILE_TEST_EXISTS));
}
GST_END_TEST

GST_START_TEST (a_bad_setting_while_playing_does_not_hold_up_the_others)
{
  static const char *const settings[] = { "red-table-location", "difference", "bands" };
  g_auto (Station) station = station_new ("RGBA", "bandmap bands=gbr ! pixelprobe overlay=false");
  g_autoptr (GstElement) map = gst_harness_find_element (station.harness, "bandmap");

  g_object_set (map, settings[__i__], "typo", NULL);
  show (&station);
  gst_util_set_object_arg (G_OBJECT (map), "transfer", "invert");
  show (&station);
  FOR_EACH_PIXEL (&station.out, 0, x, y)
    assert_pixel (&station.out, 0, x, y, 255 - video_at (&station.in, 1, x, y), 0);
  ck_assert_int_eq (count_warnings (&station, "typo"), 1);
}
GST_END_TEST

static const char *const oddities[][2] = {
  { "bandclassify class2-min=\"<0,0,0,250>\"", "no infrared" },
  { "bandclassify class1-min=\"<9,0,0>\" class1-max=\"<8,255,255>\"",
      "no red code is from 9 to 8" },
  { "bandclassify class1-roi=\"<999,0,5,5>\"", "class1-roi is not" },
  { "bandmap transfer=table", "has no file" },
  { "pixelprobe roi=\"<1,2,3>\"", "roi is not" },
};

GST_START_TEST (a_setting_that_cannot_work_is_warned_of)
{
  g_autoptr (Run) run =
      run_pipeline ("videotestsrc num-buffers=1 ! video/x-raw,format=RGB ! %s", oddities[__i__][0]);

  assert_says (run->warning, oddities[__i__][1]);
}
GST_END_TEST

GST_START_TEST (a_png_that_pngdec_spoils_is_warned_of)
{
  WORK_IN_TEMP_FOLDER ();
  g_autofree char *command =
      g_strdup_printf ("ffmpeg -v error -f lavfi -i testsrc=s=16x16 -frames 1 -pix_fmt %s a.PNG",
          __i__ ? "rgba64be" : "rgba");

  ck_assert (g_spawn_command_line_sync (command, NULL, NULL, NULL, NULL));

  g_autoptr (Run) run = run_pipeline ("filesrc location=a.PNG ! pngdec ! pixelprobe");

  assert_ran (run, 1);
  if (__i__)
    assert_says (run->warning, "wrong pixels");
  else
    ck_assert_msg (!run->warning, "%s", run->warning);
}
GST_END_TEST

GST_START_TEST (the_probe_reads_the_original)
{
  g_auto (Station) station = station_new (__i__ ? "RGBA64_LE" : "RGBA",
      "bandmap bands=gbr transfer=invert ! edgefilter ! propquant ! pseudocolor ! pixelprobe x=7 "
      "y=9 roi=\"<2,3,41,10>\"");
  const GValue *histogram = gst_structure_get_value (station.message, "infrared-histogram");
  double sum = 0, squares = 0;
  guint bins[256] = { 0 };

  for (int i = 0; i < 410; i++) {
    const int value = video_at (&station.in, 3, 2 + i % 41, 3 + i / 41);

    sum += value;
    squares += (double) value * value;
    bins[value >> 8 * __i__]++;
  }
  assert_near (number (&station, "red"), video_at (&station.in, 0, 7, 9), 0);
  assert_near (number (&station, "infrared"), video_at (&station.in, 3, 7, 9), 0);
  assert_near (number (&station, "infrared-mean"), sum / 410, 1e-6);
  assert_near (
      number (&station, "infrared-deviation"), sqrt (squares / 410 - pow (sum / 410, 2)), 1e-6);
  for (int bin = 0; bin < 256; bin++)
    ck_assert_uint_eq (g_value_get_uint (gst_value_array_get_value (histogram, bin)), bins[bin]);
}
GST_END_TEST

GST_START_TEST (the_mouse_and_the_arrows_move_the_probe)
{
  g_auto (Station) station = station_new ("GRAY8", "pixelprobe");
  GstEvent *events[] = {
    gst_navigation_event_new_mouse_button_press (1, 30.5, 15.5, 0),
    gst_navigation_event_new_mouse_move (20, 10, 0),
    gst_navigation_event_new_mouse_button_release (1, 10.2, -4, 0),
    gst_navigation_event_new_mouse_move (99, 9, 0),
    gst_navigation_event_new_key_press ("Right", GST_NAVIGATION_MODIFIER_SHIFT_MASK),
    gst_navigation_event_new_key_press ("Down", 0),
  };

  assert_near (number (&station, "x"), 65, 0);
  for (gsize i = 0; i < G_N_ELEMENTS (events); i++)
    gst_harness_push_upstream_event (station.harness, events[i]);
  show (&station);
  assert_near (number (&station, "grey"), video_at (&station.in, 0, 20, 1), 0);
  ck_assert (number (&station, "x") == 20 && number (&station, "y") == 1);
  ck_assert (number (&station, "roi-x") == 10 && number (&station, "roi-y") == 0);
  ck_assert (number (&station, "roi-width") == 21 && number (&station, "roi-height") == 16);
}
GST_END_TEST

TEST_MAIN ("bandclassify")
{
  tcase_add_loop_test (tests, classes_go_by_the_original_and_lie_over_the_remapped_picture, 0, 4);
  tcase_add_loop_test (tests, a_class_is_trained_saved_and_loaded, 0, 4);
  ADD_FOR_EACH (tests, a_name_is_its_line_without_the_spaces_around_it, names);
  ADD_FOR_EACH (tests, a_bad_file_is_named_and_not_saved_over, bad_files);
  tcase_add_loop_test (tests, saving_spares_other_files_and_unchanged_ones, 0, 2);
  tcase_add_test (tests, a_bad_file_while_playing_leaves_the_classes_and_saves_nothing);
  tcase_add_loop_test (tests, a_bad_setting_while_playing_does_not_hold_up_the_others, 0, 3);
  tcase_add_loop_test (tests, a_png_that_pngdec_spoils_is_warned_of, 0, 2);
  ADD_FOR_EACH (tests, a_setting_that_cannot_work_is_warned_of, oddities);
  tcase_add_loop_test (tests, the_probe_reads_the_original, 0, 2);
  tcase_add_test (tests, the_mouse_and_the_arrows_move_the_probe);
}
