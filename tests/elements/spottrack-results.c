/* Tests spottrack's files, messages, metas, OSC output and pictures. */
#include <lo/lo.h>
#include <locale.h>

#include "scanline/spottrack.h"
#include "support/arena.h"

#define SWINGING \
  "cvbstestsrc pattern=spot spot-period=0.5 num-buffers=30 ! video/x-cvbs,format=U8 ! cvbsdec"

/* A disc at (50, 40), which is absent in frame 1. */
static double
blinking (int component, double x, double y, int time)
{
  return 20 + (time != 1) * 200 * scene_disc (x, y, 50, 40, 4);
}

static GstVideoInfo
grey_video (void)
{
  return video_info ("GRAY8", ARENA_WIDTH, ARENA_HEIGHT, "");
}

static void
assert_matches (const char *line, const char *pattern)
{
  ck_assert_msg (g_pattern_match_simple (pattern, line), "\"%s\" is not \"%s\"", line, pattern);
}

GST_START_TEST (rows_have_their_columns_in_any_locale_and_text_stays_text)
{
  g_autoptr (TempFile) zones =
      temp_file_of_text ("[=1+1, \"cup\"]\ncircle=50;40;9\n[all]\ncircle=0;0;999\n");
  g_autofree char *properties =
      g_strconcat ("scale-x=0.5 scale-y=0.25 unit=@cm subject=-7 zones-location=", zones, NULL);

  ck_assert_msg (setlocale (LC_NUMERIC, "de_DE.UTF-8"), "the locales-all package is missing");

  g_auto (GStrv) table = arena_track (blinking, 2, properties);

  ck_assert_str_eq (table[0],
      "frame,field,time,target,x,y,world_x,world_y,unit,area,confidence,heading,zone,"
      "arena,subject,orientation,nearest,distance,contact,hidden,activity,identity");
  assert_matches (table[1],
      "0,0,0.000000,0,??.???,??.???,*.*,*.*,'@cm,??.0,0.9??,,\"'=1+1, \"\"cup\"\"|all\",,'-7,*");
  assert_near (table_number (table, 0, "world_x"), 25, 0.02);
  assert_near (table_number (table, 0, "world_y"), 10, 0.02);
  assert_near (table_number (table, 0, "area"), G_PI * 16, 5);
  ck_assert_str_eq (table[2], "1,0,0.033333,0,,,,,'@cm,,0.000,,,,'-7,,,,,0,,");
}
GST_END_TEST

GST_START_TEST (the_deeplabcut_format_has_its_three_headings)
{
  g_auto (GStrv) table = arena_track (blinking, 2, "csv-format=deeplabcut targets=2");

  ck_assert_str_eq (table[0], "scorer,scanline,scanline,scanline,scanline,scanline,scanline");
  ck_assert_str_eq (table[1], "bodyparts,target0,target0,target0,target1,target1,target1");
  ck_assert_str_eq (table[2], "coords,x,y,likelihood,x,y,likelihood");
  assert_matches (table[3], "0,??.???,??.???,0.9??,,,0.000");
  ck_assert_str_eq (table[4], "1,,,0.000,,,0.000");
}
GST_END_TEST

GST_START_TEST (corners_give_the_calibrated_position)
{
  g_auto (GStrv) table = arena_track (
      blinking, 1, "arena-corners=<30,20,70,20,70,100,30,100> arena-width=10 arena-height=8");

  assert_near (table_number (table, 0, "world_x"), 5, 0.01);
  assert_near (table_number (table, 0, "world_y"), 2, 0.01);
}
GST_END_TEST

GST_START_TEST (a_run_gives_swings_a_summary_and_a_plot)
{
  g_autoptr (TempFile) zones = temp_file_of_text ("[right]\nrectangle=359.5;0;360;480\n");
  g_autoptr (TempFile) swings = temp_file_of_text ("");
  g_autoptr (TempFile) summary = temp_file_of_text ("");
  g_autofree char *longer = g_strnfill (1 << 20, 'x');
  g_autoptr (TempFile) plot = temp_file_of_text (longer);
  g_autoptr (Run) run = run_pipeline (SWINGING
      " ! spottrack scale-x=0.01 scale-y=0.01 unit=cm bin-duration=0.6 zones-location=%s "
      "swings-location=%s summary-location=%s plot-location=%s",
      zones, swings, summary, plot);
  g_autoptr (Run) picture = run_pipeline ("filesrc location=%s ! pngdec", plot);
  g_auto (GStrv) swung = table_read (swings);
  g_auto (GStrv) summed = table_read (summary);
  g_autoptr (GMappedFile) written = g_mapped_file_new (plot, FALSE, NULL);

  assert_ran (run, 30);
  assert_below (g_mapped_file_get_length (written), 1 << 19);
  ck_assert_str_eq (
      swung[0], "target,start,duration,dx,dy,distance,speed,angle,unit,arena,subject");
  ck_assert_int_eq (g_strv_length (swung), 4);
  assert_near (table_number (swung, 0, "start"), 0.125, 0.01);
  assert_near (table_number (swung, 0, "dx"), -2, 0.015);
  assert_near (table_number (swung, 0, "speed"), 8, 0.3);
  assert_near (table_number (swung, 0, "angle"), 180, 0.1);

  ck_assert_str_eq (summed[0],
      "target,bin,start,duration,path_length,mean_speed,top_speed,time_immobile,lost_fraction,unit,"
      "zone,entries,time_inside,latency,arena,subject,missing_frames,time_frozen,time_hidden,"
      "time_in_contact,mean_distance");
  assert_matches (summed[3], "0,1,0.600000,0.4*,cm,,,,,,,0,*");
  assert_matches (summed[5], "0,all,0.000000,1.00*,0.000,0.00000,cm,,,,,,,0,*");
  assert_near (table_number (summed, 4, "path_length"), 7.75, 0.1);
  assert_matches (summed[6], "0,all,0.000000,1.00*,,,,,,,right,2,0.*");
  assert_near (table_number (summed, 5, "time_inside"), 0.5, 0.02);
  ck_assert (gst_structure_has_name (run->message, SCANLINE_SPOT_ZONE));

  /* The picture must contain the trajectory's colour. */
  ck_assert (memmem (
      run_data (picture, 0), gst_buffer_get_size (run_buffer (picture, 0)), "\x2f\xb8\xff", 3));
}
GST_END_TEST

GST_START_TEST (messages_and_metas_carry_each_position)
{
  const GstVideoInfo info = grey_video ();
  g_autoptr (GstHarness) harness = video_harness ("spottrack", &info);
  g_autoptr (GstBus) bus = gst_bus_new ();

  gst_element_set_bus (harness->element, bus);
  for (int i = 0; i < 3; i++) {
    g_autoptr (GstBuffer) in = arena_frame (&info, blinking, i);

    /* Times follow the timestamps, and a filler frame has no target. */
    GST_BUFFER_PTS (in) = (5 + i * i) * GST_SECOND;
    GST_BUFFER_FLAG_SET (in, i == 2 ? GST_BUFFER_FLAG_GAP : 0);

    g_autoptr (GstBuffer) out = gst_harness_push_and_pull (harness, gst_buffer_ref (in));
    g_autoptr (GstMessage) message = gst_bus_pop_filtered (bus, GST_MESSAGE_ELEMENT);
    const GstStructure *position = scanline_buffer_get_spot_position (out, 0);
    const GstVideoRegionOfInterestMeta *region =
        gst_buffer_get_video_region_of_interest_meta_id (out, 0);
    double x = 0, time = 0;

    ck_assert (gst_buffer_peek_memory (out, 0) == gst_buffer_peek_memory (in, 0));
    ck_assert (gst_structure_is_equal (gst_message_get_structure (message), position));
    ck_assert (
        !scanline_buffer_get_spot_position (out, 1) && !scanline_buffer_get_spot_position (in, 0));
    ck_assert (gst_structure_get_double (position, "time", &time) && time == 5 + i * i);
    ck_assert_int_eq (gst_structure_get_double (position, "x", &x), i == 0);
    ck_assert_int_eq (region != NULL, i == 0);
    if (region) {
      assert_near (x, 50, 0.05);
      ck_assert (region->x == 46 && region->y == 36 && region->w == 9 && region->h == 9);
    }
  }
  gst_element_set_bus (harness->element, NULL);
}
GST_END_TEST

static int
keep_floats (
    const char *path, const char *types, lo_arg **argv, int argc, lo_message message, void *data)
{
  for (int i = 0; i < 4; i++)
    memcpy ((float *) data + i, argv[i], sizeof (float));
  return 0;
}

GST_START_TEST (liblo_understands_the_osc_messages)
{
  lo_server server = lo_server_new (NULL, NULL);
  g_autofree char *properties = g_strdup_printf ("osc-host=127.0.0.1 osc-port=%d osc-address=%s",
      lo_server_get_port (server), __i__ ? "/led" : "/mantis");
  g_auto (GStrv) table = arena_track (blinking, 2, properties);
  float values[4] = { 0 };

  lo_server_add_method (server, __i__ ? "/led" : "/mantis", "ffff", keep_floats, values);
  ck_assert_int_gt (lo_server_recv_noblock (server, 20000), 0);
  assert_near (values[0], 0.25, 0.001);
  assert_near (values[1], 1 / 3.0, 0.001);
  ck_assert (values[2] == ARENA_WIDTH && values[3] == ARENA_HEIGHT);
  /* Nothing is sent for the frame without a target. */
  ck_assert_int_eq (lo_server_recv_noblock (server, 100), 0);
  ck_assert_int_eq (g_strv_length (table), 3);
  lo_server_free (server);
}
GST_END_TEST

GST_START_TEST (the_overlay_and_the_threshold_view_show_the_target)
{
  const GstVideoInfo info = grey_video ();
  g_autoptr (TempFile) zones = temp_file_of_text ("[z]\nrectangle=120;20;60;80\n");
  g_autofree char *overlay = g_strconcat ("spottrack overlay=true zones-location=", zones, NULL);
  g_autoptr (GstBuffer) buffer = arena_frame (&info, blinking, 0);
  g_auto (GstVideoFrame) in = video_map (&info, buffer);
  g_auto (GstVideoFrame) marked = video_filter (overlay, &in);
  g_auto (GstVideoFrame) seen = video_filter ("spottrack view=threshold roi=<0,0,100,120>", &in);

  ck_assert (video_at (&marked, 0, 60, 40) > 120 && video_at (&marked, 0, 120, 30) > 180);
  assert_pixel (&marked, 0, 50, 40, video_at (&in, 0, 50, 40), 0);
  assert_pixel (&in, 0, 60, 40, 20, 4);
  FOR_EACH_PIXEL (&seen, 0, x, y) {
    if (fabs (hypot (x - 50, y - 40) - 4) > 1)
      assert_pixel (&seen, 0, x, y, x >= 100 ? 63 : 255 * scene_disc (x, y, 50, 40, 4), 0);
  }
}
GST_END_TEST

/* A disc that moves right along y = 40, and is absent in frame 5. */
static double
vanishing (int component, double x, double y, int time)
{
  return 20 + (time != 5) * 200 * scene_disc (x, y, 30 + 20 * time, 40, 4);
}

GST_START_TEST (the_trail_stays_while_the_target_is_lost)
{
  const GstVideoInfo info = grey_video ();
  g_autoptr (GstHarness) harness = video_harness ("spottrack overlay=true", &info);

  for (int time = 0; time <= 5; time++) {
    gst_harness_push (harness, arena_frame (&info, vanishing, time));

    g_auto (GstVideoFrame) out = video_pull (harness);

    ck_assert (time < 3 || video_at (&out, 0, 60, 40) > 100);
  }
}
GST_END_TEST

GST_START_TEST (rows_run_on_through_new_properties_and_caps)
{
  const GstVideoInfo info = grey_video (), other = video_info ("Y444", 100, 80, "");
  g_autoptr (TempFile) file = temp_file_of_text ("");
  g_autofree char *element = g_strconcat ("spottrack name=tracker mode=blob location=", file, NULL);
  g_autoptr (GstHarness) harness = video_harness (element, &info);
  g_autoptr (GstElement) tracker = gst_bin_get_by_name (GST_BIN (harness->element), "tracker");

  gst_harness_push (harness, arena_frame (&info, blinking, 1));
  gst_util_set_object_arg (G_OBJECT (tracker), "mode", "peak");
  gst_harness_push (harness, arena_frame (&info, blinking, 2));
  gst_harness_set_src_caps (harness, gst_video_info_to_caps (&other));
  gst_harness_push (harness, arena_frame (&other, blinking, 3));

  g_auto (GStrv) table = table_read (file);

  assert_row_lost (table, 0);
  assert_row_at (table, 1, 50, 40, 0.05);
  assert_row_at (table, 2, 50, 40, 0.05);
}
GST_END_TEST

static double
elsewhere_later (int component, double x, double y, int time)
{
  return 20 + 200 * scene_disc (x, y, time < 90 ? 20 + 4 * time : 180, 40, 4);
}

GST_START_TEST (a_seek_starts_the_run_or_a_new_summary)
{
  const GstVideoInfo info = grey_video ();
  const gboolean has_played = __i__;
  g_autoptr (TempFile) positions = temp_file_of_text ("");
  g_autoptr (TempFile) summary = temp_file_of_text ("");
  g_autofree char *element =
      g_strdup_printf ("spottrack location=%s summary-location=%s", positions, summary);
  g_autoptr (GstHarness) harness = video_harness (element, &info);

  if (!has_played) {
    gst_element_set_state (harness->element, GST_STATE_READY);
    gst_element_set_state (harness->element, GST_STATE_PAUSED);
    gst_harness_push_event (harness, gst_event_new_stream_start ("again"));
    gst_harness_set_src_caps (harness, gst_video_info_to_caps (&info));
  }
  for (int i = 0; i < 3; i++)
    ck_assert_int_eq (
        gst_harness_push (harness, arena_frame (&info, elsewhere_later, i)), GST_FLOW_OK);
  harness_flush (harness);
  gst_harness_push (harness, arena_frame (&info, elsewhere_later, 90));
  gst_harness_push_event (harness, gst_event_new_eos ());

  g_auto (GStrv) rows = table_read (positions);
  g_auto (GStrv) summed = table_read (summary);

  assert_row_at (rows, 3 * has_played, 180, 40, 0.05);
  ck_assert_int_eq (g_strv_length (summed), 2 + has_played);
  assert_near (table_number (summed, has_played, "start"), 3, 1e-6);
}
GST_END_TEST

GST_START_TEST (a_unit_without_a_scale_gets_a_warning)
{
  g_autoptr (Run) unit = run_pipeline ("videotestsrc num-buffers=1 ! spottrack unit=cm");
  g_autoptr (Run) scaled =
      run_pipeline ("videotestsrc num-buffers=1 ! spottrack scale-x=0.1 unit=cm");

  assert_says (unit->warning, "\"cm\" is in pixels");
  ck_assert (!scaled->warning);
}
GST_END_TEST

static const char *const mistakes[][2] = {
  { "location=/no/such/track.csv", "Could not write \"/no/such/track.csv\": No such file" },
  { "location=/dev/full", "No space left" },
  { "plot-location=/no/such/plot.png", "Could not write \"/no/such/plot.png\"" },
  { "location=/no/a.csv swings-location=/no/./a.csv", "Two properties name" },
  { "zones-location=/no/such.ini", "Could not read the zones" },
  { "background-location=/dev/null", "neither BMP nor PNG" },
  { "roi=<1,2,3>", "roi must be" },
  { "roi=<400,0,10,10>", "inside the 320x240 video" },
  { "arena-corners=<0,0,9,0,9,9,0,9>", "arena-width" },
  { "arena-corners=<0,0,9,0,0,9,9,9> arena-width=1 arena-height=1", "go round" },
  { "target-color=0xff0000", "needs colour video" },
  { "mode=first targets=2", "only one target" },
  { "osc-host=127.0.0.1 osc-address=red", "starts with a slash" },
};

GST_START_TEST (mistakes_are_named)
{
  g_autoptr (Run) run =
      run_pipeline ("videotestsrc ! video/x-raw,format=GRAY8 ! spottrack %s", mistakes[__i__][0]);

  assert_says (run->error, mistakes[__i__][1]);
}
GST_END_TEST

GST_START_TEST (a_background_of_another_size_is_refused_and_kept)
{
  g_autoptr (TempFile) file = temp_file_of_text ("");
  g_autoptr (Run) made =
      run_pipeline ("videotestsrc num-buffers=1 ! video/x-raw,width=32,height=24 ! pngenc ! tee "
                    "name=t ! queue ! filesink location=%s t. ! queue",
          file);
  g_autoptr (Run) clash =
      run_pipeline ("videotestsrc ! spottrack background-location=%s location=%s", file, file);
  g_autoptr (Run) run = run_pipeline ("videotestsrc ! spottrack background-location=%s", file);

  assert_ran (made, 1);
  assert_says (clash->error, "Two properties name");
  assert_says (run->error, "it is 32x24, and the video is 320x240");
}
GST_END_TEST

static const char *const slips[][2] = {
  { "filesrc location=typo ! jpegdec ! spottrack location=kept", "" },
  { "videotestsrc ! spottrack mask-location=typo location=kept", "typo" },
  { "filesrc location=kept ! jpegdec ! spottrack location=./kept", "is the input" },
  { "filesrc location=kept ! jpegdec ! spottrack plot-location=kept", "is the input" },
  { "multifilesrc location=kept%d.jpg stop-index=0 ! jpegdec ! spottrack plot-location=kept",
      "is the input" },
  { "videotestsrc ! c. filesrc location=kept ! jpegdec ! c. concat name=c ! spottrack "
    "location=kept",
      "is the input" },
};

GST_START_TEST (a_slip_costs_no_file)
{
  WORK_IN_TEMP_FOLDER ();
  g_autofree char *before = NULL, *after = NULL;
  gsize sizes[2];

  assert_runs ("videotestsrc num-buffers=1 ! jpegenc ! filesink location=kept");
  ck_assert_int_eq (link ("kept", "kept0.jpg"), 0);
  ck_assert (g_file_get_contents ("kept", &before, &sizes[0], NULL));

  g_autoptr (Run) run = run_pipeline ("%s", slips[__i__][0]);

  assert_says (run->error, slips[__i__][1]);
  ck_assert (g_file_get_contents ("kept", &after, &sizes[1], NULL));
  ck_assert (sizes[0] == sizes[1] && memcmp (before, after, sizes[0]) == 0);
  assert_runs ("videotestsrc num-buffers=1 ! spottrack location=kept ! fakesink");

  g_auto (GStrv) table = table_read ("kept");

  assert_matches (table[0], "frame,*");
  ck_assert (table[1] && !(table[2] && *table[2]));
}
GST_END_TEST

GST_START_TEST (anticlockwise_corners_get_a_warning)
{
  g_autoptr (Run) run = run_pipeline (
      "videotestsrc num-buffers=1 ! spottrack arena-width=2 arena-height=1 arena-corners=%s",
      __i__ ? "<0,0,0,9,9,9,9,0>" : "<0,0,9,0,9,9,0,9>");

  assert_ran (run, 1);
  ck_assert_int_eq (run->warning && strstr (run->warning, "anticlockwise"), __i__);
}
GST_END_TEST

TEST_MAIN ("spottrack-results")
{
  tcase_add_test (tests, rows_have_their_columns_in_any_locale_and_text_stays_text);
  tcase_add_test (tests, the_deeplabcut_format_has_its_three_headings);
  tcase_add_test (tests, corners_give_the_calibrated_position);
  tcase_add_test (tests, a_run_gives_swings_a_summary_and_a_plot);
  tcase_add_test (tests, messages_and_metas_carry_each_position);
  tcase_add_loop_test (tests, liblo_understands_the_osc_messages, 0, 2);
  tcase_add_test (tests, the_overlay_and_the_threshold_view_show_the_target);
  tcase_add_test (tests, the_trail_stays_while_the_target_is_lost);
  tcase_add_test (tests, rows_run_on_through_new_properties_and_caps);
  tcase_add_loop_test (tests, a_seek_starts_the_run_or_a_new_summary, 0, 2);
  tcase_add_test (tests, a_unit_without_a_scale_gets_a_warning);
  ADD_FOR_EACH (tests, mistakes_are_named, mistakes);
  tcase_add_test (tests, a_background_of_another_size_is_refused_and_kept);
  ADD_FOR_EACH (tests, a_slip_costs_no_file, slips);
  tcase_add_loop_test (tests, anticlockwise_corners_get_a_warning, 0, 2);
}
