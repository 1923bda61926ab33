/* Tests that spottrack finds the targets, and nothing else, in scenes with known positions. */
#include "support/arena.h"

#define PATH_X(time) (30 + 2.37 * (time))
#define PATH_Y(time) (50 + 0.61 * (time))

static double
dot (double x, double y, int time)
{
  return scene_spot (x, y, PATH_X (time), PATH_Y (time), 2.5);
}

static double
plain_spot (int component, double x, double y, int time)
{
  return 20 + 180 * dot (x, y, time);
}

static double
saturated_spot (int component, double x, double y, int time)
{
  return 20 + 2000 * dot (x, y, time);
}

static double
large_spot (int component, double x, double y, int time)
{
  return 20 + 200 * scene_disc (x, y, PATH_X (time), PATH_Y (time), 22);
}

static double
dark_spot (int component, double x, double y, int time)
{
  return 220 - 180 * dot (x, y, time);
}

static double
hot_pixel_and_glint (double x, double y)
{
  return 255 * ((x == 90 && y == 20) + (fabs (x - 50) <= 1 && fabs (y - 72) <= 1));
}

static double
spot_among_glints (int component, double x, double y, int time)
{
  return 20 + 150 * dot (x, y, time) + hot_pixel_and_glint (x, y);
}

static double
dot_on_a_pale_body (int component, double x, double y, int time)
{
  return 20 + 80 * scene_disc (x, y, PATH_X (time) + 9, PATH_Y (time) + 12, 28) +
      140 * dot (x, y, time);
}

/* A lamp that is brighter and larger than the spot comes on in a far corner. */
static double
spot_and_lamp (int component, double x, double y, int time)
{
  return plain_spot (component, x, y, time) + (time >= 3) * 235 * scene_disc (x, y, 185, 105, 7);
}

static double
spot_beside_a_steady_lamp (int component, double x, double y, int time)
{
  return spot_and_lamp (component, x, y, time + 3) - 180 * dot (x, y, time + 3) +
      180 * dot (x, y, time);
}

static double
small_dot_and_window (int component, double x, double y, int time)
{
  return 20 + 200 * scene_disc (x, y, PATH_X (time), PATH_Y (time), 2.5) +
      80 * scene_disc (x, y, 150, 60, 15);
}

static double
dot_that_flares_and_dims (int component, double x, double y, int time)
{
  return 20 +
      (time < 7 ? 200 : 35) *
      scene_disc (x, y, PATH_X (time), PATH_Y (time),
          time == 3 || time == 4 ? 12
              : time < 3         ? 5
                                 : 2.5);
}

static const struct {
  SceneFunc scene;
  const char *format, *caps, *properties;
  double tolerance;
} spots[] = {
  { plain_spot, "GRAY8", "", "", 0.05 },
  { plain_spot, "GRAY16_LE", "", "", 0.05 },
  { plain_spot, "UYVY", "", "threshold=100", 0.05 },
  { plain_spot, "BGRx", "", "search-radius=0", 0.05 },
  { plain_spot, "I422_10LE", "interlace-mode=interleaved, field-order=top-field-first", "", 0.1 },
  { plain_spot, "GRAY8", "interlace-mode=interleaved, field-order=bottom-field-first", "", 0.1 },
  { saturated_spot, "GRAY8", "", "", 0.05 },
  { large_spot, "GRAY8", "", "", 0.05 },
  { dark_spot, "GRAY8", "", "polarity=dark", 0.05 },
  { dark_spot, "GRAY8", "", "polarity=dark threshold=100", 0.05 },
  { spot_among_glints, "GRAY8", "", "", 0.07 },
  { spot_among_glints, "GRAY8", "", "search-radius=0", 0.07 },
  { dot_on_a_pale_body, "GRAY8", "", "", 0.07 },
  { small_dot_and_window, "GRAY8", "", "", 0.1 },
  { dot_that_flares_and_dims, "GRAY8", "", "", 0.3 },
  { spot_and_lamp, "GRAY8", "", "", 0.05 },
  { spot_beside_a_steady_lamp, "GRAY8", "", "roi=<10,10,150,100>", 0.05 },
};

GST_START_TEST (a_spot_is_found_to_a_fraction_of_a_pixel)
{
  const GstVideoInfo info =
      video_info (spots[__i__].format, ARENA_WIDTH, ARENA_HEIGHT, spots[__i__].caps);
  const int n_fields = GST_VIDEO_INFO_IS_INTERLACED (&info) ? 2 : 1;
  g_auto (GStrv) table = arena_track_as (&info, spots[__i__].scene, 10, spots[__i__].properties);

  ck_assert_int_eq (g_strv_length (table), 1 + 10 * n_fields);
  for (int row = 0; row < 10 * n_fields; row++) {
    assert_row_at (table, row, PATH_X (row), PATH_Y (row), spots[__i__].tolerance);
    assert_near (table_number (table, row, "time"), row / (30.0 * n_fields), 1e-6);
    ck_assert_int_eq (
        table_number (table, row, "frame") * n_fields + table_number (table, row, "field"), row);
    /* A sudden change of appearance lowers the confidence, because the spot could be a different
     * one. */
    if (spots[__i__].scene != dot_that_flares_and_dims || row < 3)
      ck_assert (table_number (table, row, "confidence") > 0.7);
    else if (row == 3 || row == 7)
      assert_below (table_number (table, row, "confidence"), 0.5);
  }
}
GST_END_TEST

/* The dot is gone from frame 5 to 14, and comes back far away. */
static double
dot_that_hides (int component, double x, double y, int time)
{
  const double lit = time < 5 ? dot (x, y, time) : time < 15 ? 0 : scene_spot (x, y, 180, 20, 2.5);

  return 20 + 200 * lit + hot_pixel_and_glint (x, y);
}

static double
hides_on_a_dim_body (int component, double x, double y, int time)
{
  return dot_that_hides (component, x, y, time) + 35 * scene_disc (x, y, 50, 40, 22) * (time < 15);
}

static double
hides_near_a_large_glint (int component, double x, double y, int time)
{
  const double lit = time < 5 ? scene_disc (x, y, PATH_X (time), PATH_Y (time), 5)
                              : (time >= 15) * scene_disc (x, y, 180, 20, 5);

  return 20 + 180 * lit + 230 * scene_disc (x, y, 100, 100, 3);
}

static const SceneFunc hidings[] = { dot_that_hides, hides_on_a_dim_body,
  hides_near_a_large_glint };

GST_START_TEST (a_hidden_dot_has_no_position_and_is_found_again)
{
  g_auto (GStrv) table = arena_track (hidings[__i__], 17, "");

  for (int row = 5; row < 15; row++)
    assert_row_lost (table, row);
  assert_row_at (table, 15, 180, 20, 0.05);
}
GST_END_TEST

static double
dot_that_comes_late (int component, double x, double y, int time)
{
  return dot_that_hides (component, x, y, time + 12);
}

static double
late_after_a_speck (int component, double x, double y, int time)
{
  return 20 + 60 * scene_disc (x, y, 30, 100, 3) +
      (time >= 3) * 200 * scene_disc (x, y, 180, 20, 6);
}

static double
late_after_a_moving_glint (int component, double x, double y, int time)
{
  return 20 + 230 * scene_disc (x, y, 160 + 3 * time, 45, 1.5) +
      (time >= 3) * 200 * scene_disc (x, y, 180, 20, 6);
}

static const SceneFunc latecomers[] = { dot_that_comes_late, late_after_a_speck,
  late_after_a_moving_glint };

GST_START_TEST (a_glint_gives_way_when_the_dot_appears)
{
  g_auto (GStrv) table = arena_track (latecomers[__i__], 31, "");

  assert_row_at (table, latecomers[__i__] == late_after_a_speck ? 30 : 3, 180, 20, 0.05);
}
GST_END_TEST

/* The spot moves up to 56 pixels a frame, and reverses within three frames. */
#define DARTING_X(time) (100 - 80 * cos (0.7 * (time)))

static double
darting_spot (int component, double x, double y, int time)
{
  return 20 + 180 * scene_spot (x, y, DARTING_X (time), 60, 2.5);
}

/* The spot has motion blur in frames 2 to 6. */
static double
dashing_spot (int component, double x, double y, int time)
{
  const double centre = 20 + 30 * CLAMP (time - 1, 0, 5), smear = time >= 2 && time <= 6 ? 15 : 0;

  return 20 +
      230 / (1 + smear / 3) * scene_spot (x, y, CLAMP (x, centre - smear, centre + smear), 60, 2.5);
}

GST_START_TEST (a_fast_spot_is_kept)
{
  g_auto (GStrv) darting = arena_track (darting_spot, 25, "");
  g_auto (GStrv) dashing = arena_track (dashing_spot, 9, "");

  for (int row = 0; row < 25; row++)
    assert_row_at (darting, row, DARTING_X (row), 60, 0.05);
  assert_row_at (dashing, 4, 110, 60, 0.5);
  assert_row_at (dashing, 7, 170, 60, 0.05);
}
GST_END_TEST

static double
noise_and_a_hot_pixel (int component, double x, double y, int time)
{
  return 60 + x / 10 + 195 * (x == 90 && y == 20);
}

GST_START_TEST (a_hot_pixel_is_a_target_only_for_counter_hardware)
{
  g_auto (GStrv) peak = arena_track (noise_and_a_hot_pixel, 10, "");
  g_auto (GStrv) first = arena_track (noise_and_a_hot_pixel, 1, "mode=first");
  g_auto (GStrv) edge = arena_track (large_spot, 1, "mode=first threshold=200");
  g_auto (GStrv) none = arena_track (plain_spot, 1, "mode=first threshold=230");

  for (int row = 0; row < 10; row++)
    assert_row_lost (peak, row);
  assert_row_at (first, 0, 90, 20, 0);
  assert_row_at (edge, 0, 25, 29, 0);
  assert_row_lost (none, 0);
}
GST_END_TEST

/* The two spots pass through each other at frame 15. */
static double
crossing_spots (int component, double x, double y, int time)
{
  return 20 + 200 * scene_spot (x, y, 40 + 4 * time, 45 + time, 2.5) +
      180 * scene_spot (x, y, 160 - 4 * time, 45 + time, 2.5);
}

GST_START_TEST (two_spots_keep_their_identities_and_give_a_heading)
{
  g_auto (GStrv) table = arena_track (crossing_spots, 30, "targets=2");

  for (int time = 0; time < 30; time += 29) {
    assert_row_at (table, 2 * time, 40 + 4 * time, 45 + time, 0.1);
    assert_row_at (table, 2 * time + 1, 160 - 4 * time, 45 + time, 0.1);
    assert_near (table_number (table, 2 * time + 1, "target"), 1, 0);
    assert_near (cos (table_number (table, 2 * time, "heading") * G_PI / 180), time ? 1 : -1, 1e-4);
  }
}
GST_END_TEST

static double
three_leds (int component, double x, double y, int time)
{
  return 20 +
      235 *
      (scene_spot (x, y, 150, 30, 5) + (component == 0) * 0.7 * scene_spot (x, y, 40, 60, 3) +
          (component == 1) * scene_spot (x, y, 100, 90, 3));
}

static double
three_leds_in_yuv (int component, double x, double y, int time)
{
  const double red = three_leds (0, x, y, time), blue = three_leds (2, x, y, time);
  const double luma = 0.299 * red + 0.587 * three_leds (1, x, y, time) + 0.114 * blue;

  return component == 0 ? luma
                        : 128 + (component == 1 ? (blue - luma) / 1.772 : (red - luma) / 1.402);
}

GST_START_TEST (an_led_is_followed_by_its_colour)
{
  const GstVideoInfo info = video_info (__i__ ? "I420" : "RGB", ARENA_WIDTH, ARENA_HEIGHT, "");
  g_auto (GStrv) red =
      arena_track_as (&info, __i__ ? three_leds_in_yuv : three_leds, 1, "target-color=0xff0000");
  g_auto (GStrv) green =
      arena_track_as (&info, __i__ ? three_leds_in_yuv : three_leds, 1, "target-color=0xff00ff00");
  g_auto (GStrv) blue =
      arena_track_as (&info, __i__ ? three_leds_in_yuv : three_leds, 1, "target-color=0x0000ff");

  assert_row_at (red, 0, 40, 60, 0.3);
  assert_row_at (green, 0, 100, 90, 0.3);
  assert_row_lost (blue, 0);
}
GST_END_TEST

/* A light floor with a dark wall and a dark food cup. */
static double
empty_floor (int component, double x, double y, int time)
{
  return x < 12 ? 40 : 190 - y / 5 - 140 * scene_disc (x, y, 180, 15, 9);
}

static double
with_mouse (double x, double y, double centre_x, double centre_y)
{
  const gboolean tail =
      x < centre_x && x > centre_x - 35 && fabs (y - centre_y - (centre_x - x) / 4) < 1.2;
  const gboolean cable = y < centre_y && fabs (x - centre_x - 3) < 1;
  const double cover = MAX (scene_disc (x, y, centre_x, centre_y, 10), tail || cable);

  return empty_floor (0, x, y, 0) * (1 - cover) + 30 * cover;
}

/* The mouse sits for ten frames, walks for thirty, and sits again. */
#define MOUSE_X(time) (55 + 3 * CLAMP ((time) -10, 0, 30))

static double
mouse (int component, double x, double y, int time)
{
  return with_mouse (x, y, MOUSE_X (time), 70);
}

static double
white_mouse (int component, double x, double y, int time)
{
  return 255 - mouse (component, x, y, time);
}

static double
mouse_as_the_light_fades (int component, double x, double y, int time)
{
  return mouse (component, x, y, time) * (time < 25 ? 1 : 0.7);
}

/* The mouse starts against a shelter of its own colour. */
static double
mouse_by_a_shelter (int component, double x, double y, int time)
{
  return x > 40 && x < 75 && y > 78 && y < 110 ? 35 : mouse (component, x, y, time);
}

static const struct {
  SceneFunc scene;
  const char *caps, *properties;
  int n_frames;
} bodies[] = {
  { mouse, "", "polarity=dark", 50 },
  { white_mouse, "", "", 50 },
  { mouse_by_a_shelter, "", "polarity=dark", 50 },
  { mouse_as_the_light_fades, "", "polarity=dark", 50 },
  { mouse, "interlace-mode=interleaved, field-order=top-field-first", "polarity=dark", 25 },
  /* The stream ends before the mouse has moved clear of its starting place. */
  { mouse, "", "polarity=dark", 14 },
  /* Five minutes at two frames a second. */
  { mouse, "framerate=2/1", "polarity=dark", 640 },
};

GST_START_TEST (a_body_is_followed_from_the_first_frame_and_never_absorbed)
{
  const GstVideoInfo info = video_info ("GRAY8", ARENA_WIDTH, ARENA_HEIGHT, bodies[__i__].caps);
  g_autofree char *properties = g_strconcat ("mode=blob ", bodies[__i__].properties, NULL);
  g_auto (GStrv) table =
      arena_track_as (&info, bodies[__i__].scene, bodies[__i__].n_frames, properties);
  const int n_rows = bodies[__i__].n_frames * (GST_VIDEO_INFO_IS_INTERLACED (&info) ? 2 : 1);

  ck_assert_int_eq (g_strv_length (table), 1 + n_rows);
  for (int row = 0; row < n_rows; row++)
    assert_row_at (table, row, MOUSE_X (row), 70, 1);
}
GST_END_TEST

/* The mouse is removed at frame 45. A white glove passes earlier. */
static double
mouse_that_is_removed (int component, double x, double y, int time)
{
  const double level =
      time < 45 ? mouse (component, x, y, time) : empty_floor (component, x, y, time);

  return level + (time > 20 && time < 30) * 200 * scene_disc (x, y, 60, 25, 18);
}

GST_START_TEST (no_ghost_is_left_and_furniture_is_not_a_target)
{
  g_auto (GStrv) removed =
      arena_track (mouse_that_is_removed, 100, "mode=blob polarity=dark search-radius=0");
  g_auto (GStrv) empty = arena_track (empty_floor, 20, "mode=blob polarity=dark");

  for (int row = 0; row < 100; row++) {
    if (row < 45)
      assert_row_at (removed, row, MOUSE_X (row), 70, 1);
    else
      assert_row_lost (removed, row);
    assert_row_lost (empty, row % 20);
  }
}
GST_END_TEST

static double
mouse_after_black (int component, double x, double y, int time)
{
  return mouse (component, x, y, time) * MIN (time / 3.0, 1);
}

static double
dropping_then_mouse (int component, double x, double y, int time)
{
  return (time < 10 ? empty_floor (component, x, y, time) : mouse (component, x, y, time)) -
      (time > 2) * 140 * scene_disc (x, y, 150, 100, 3);
}

GST_START_TEST (a_fade_in_or_a_dropping_does_not_spoil_the_start)
{
  g_auto (GStrv) faded =
      arena_track (mouse_after_black, 50, "mode=blob polarity=dark roi=<0,40,200,55>");
  g_auto (GStrv) soiled =
      arena_track (dropping_then_mouse, 50, "mode=blob polarity=dark min-area=100");

  assert_row_lost (faded, 0);
  for (int row = 3; row < 50; row++) {
    assert_row_at (faded, row, MOUSE_X (row), 70, 1);
    if (row < 10)
      assert_row_lost (soiled, row);
    else
      assert_row_at (soiled, row, MOUSE_X (row), 70, 1);
  }
}
GST_END_TEST

static TempFile *
picture_of (SceneFunc scene, const char *encoder)
{
  const GstVideoInfo info = video_info ("GRAY8", ARENA_WIDTH, ARENA_HEIGHT, "");
  g_autoptr (GstHarness) harness = video_harness (encoder, &info);

  gst_harness_push (harness, arena_frame (&info, scene, 0));

  g_autoptr (GBytes) bytes = gst_harness_take_all_data_as_bytes (harness);

  return temp_file_new (bytes);
}

static double
left_half (int component, double x, double y, int time)
{
  return x < ARENA_WIDTH / 2.0 ? 255 : 0;
}

GST_START_TEST (background_and_mask_come_from_files)
{
  g_autoptr (TempFile) background = picture_of (empty_floor, __i__ ? "pngenc" : "bmpenc");
  g_autoptr (TempFile) mask = picture_of (left_half, __i__ ? "pngenc" : "bmpenc depth=1");
  g_autofree char *subtracted =
      g_strconcat ("mode=blob polarity=dark background-location=", background, NULL);
  g_autofree char *masked = g_strconcat ("mask-location=", mask, NULL);
  g_auto (GStrv) still = arena_track (mouse, 2, subtracted);
  g_auto (GStrv) beside_lamp = arena_track (spot_beside_a_steady_lamp, 1, masked);
  g_auto (GStrv) unmasked = arena_track (spot_beside_a_steady_lamp, 1, "");

  assert_row_at (still, 0, 55, 70, 1);
  assert_row_at (beside_lamp, 0, PATH_X (0), PATH_Y (0), 0.05);
  assert_row_at (unmasked, 0, 185, 105, 0.1);
}
GST_END_TEST

/* These layouts give analysis cells of one, two and four pixels, in frames and in fields. */
static const struct {
  int width, height;
  const char *caps, *properties;
} layouts[] = {
  { 200, 120, "", "" },
  { 200, 120, "interlace-mode=interleaved", "" },
  { 200, 120, "", "mode=blob" },
  { 200, 120, "interlace-mode=interleaved", "mode=blob" },
  { 400, 300, "", "mode=blob" },
  { 1000, 640, "", "mode=blob" },
};

/* spottrack reads planar luma in place, and packed luma from a copy. */
GST_START_TEST (planar_and_packed_luma_give_the_same_table)
{
  g_autoptr (GPtrArray) tables = g_ptr_array_new_with_free_func (g_free);

  for (int i = 0; i < 2; i++) {
    const GstVideoInfo info = video_info (
        i ? "YUY2" : "Y42B", layouts[__i__].width, layouts[__i__].height, layouts[__i__].caps);
    g_auto (GStrv) table = arena_track_as (&info, large_spot, 12, layouts[__i__].properties);

    ck_assert (isfinite (table_number (table, 11, "x")));
    g_ptr_array_add (tables, g_strjoinv ("\n", table));
  }
  ck_assert_str_eq (tables->pdata[0], tables->pdata[1]);
}
GST_END_TEST

TEST_MAIN ("spottrack-finding")
{
  ADD_FOR_EACH (tests, a_spot_is_found_to_a_fraction_of_a_pixel, spots);
  ADD_FOR_EACH (tests, a_hidden_dot_has_no_position_and_is_found_again, hidings);
  ADD_FOR_EACH (tests, a_glint_gives_way_when_the_dot_appears, latecomers);
  ADD_FOR_EACH (tests, planar_and_packed_luma_give_the_same_table, layouts);
  tcase_add_test (tests, a_fast_spot_is_kept);
  tcase_add_test (tests, a_hot_pixel_is_a_target_only_for_counter_hardware);
  tcase_add_test (tests, two_spots_keep_their_identities_and_give_a_heading);
  tcase_add_loop_test (tests, an_led_is_followed_by_its_colour, 0, 2);
  ADD_FOR_EACH (tests, a_body_is_followed_from_the_first_frame_and_never_absorbed, bodies);
  tcase_add_test (tests, no_ghost_is_left_and_furniture_is_not_a_target);
  tcase_add_test (tests, a_fade_in_or_a_dropping_does_not_spoil_the_start);
  tcase_add_loop_test (tests, background_and_mask_come_from_files, 0, 2);
}
