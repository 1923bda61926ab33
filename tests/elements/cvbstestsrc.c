/* Tests cvbstestsrc as a GStreamer element. The patterns' levels are tested in core/encoder.c. */
#include "support/pipeline.h"

GST_START_TEST (a_buffer_is_a_frame_at_the_rate_in_the_caps)
{
  g_autoptr (Run) plain = run_pipeline ("cvbstestsrc num-buffers=2");
  g_autoptr (Run) chosen =
      run_pipeline ("cvbstestsrc num-buffers=3 ! video/x-cvbs,format=U8,rate=40000000");
  g_autofree char *caps = gst_caps_to_string (plain->caps);
  guint64 samples = 0;

  ck_assert_str_eq (caps, "video/x-cvbs, format=(string)S16LE, rate=(int)14318181");
  ck_assert_uint_eq (gst_buffer_get_size (run_buffer (plain, 1)), 2L * FRAME_4FSC);
  assert_ran (chosen, 3);
  for (guint i = 0; i < 3; i++) {
    ck_assert_uint_eq (GST_BUFFER_PTS (run_buffer (chosen, i)), samples * 25);
    samples += gst_buffer_get_size (run_buffer (chosen, i));
  }
  ck_assert_uint_eq (samples, 4004000);
}
GST_END_TEST

GST_START_TEST (the_spot_swings_as_stated)
{
  g_autoptr (Run) run = run_pipeline ("cvbstestsrc num-buffers=8 pattern=spot spot-amplitude=150 "
                                      "spot-period=0.25 colour=false ! cvbsdec");

  for (int field = 0; field < 16; field++) {
    double total = 0, sum_x = 0, sum_y = 0;

    for (int y = 220 + field % 2; y < 260; y += 2) {
      for (int x = 100; x < 620; x++) {
        const int weight = picture_at (run_data (run, field / 2), 0, x, y) - 16;

        total += weight;
        sum_x += weight * x;
        sum_y += weight * y;
      }
    }
    assert_near (
        sum_x / total, 359.5 + 150 * sin (2 * G_PI * field * FRAME_SECONDS / 2 / 0.25), 0.03);
    assert_near (sum_y / total, 239.5, 0.05);
  }
}
GST_END_TEST

GST_START_TEST (the_ramp_rises_evenly_and_the_zone_plate_moves)
{
  g_autoptr (Run) ramp = run_pipeline ("cvbstestsrc num-buffers=1 pattern=ramp ! cvbsdec");
  g_autoptr (Run) zones = run_pipeline ("cvbstestsrc num-buffers=16 pattern=zone-plate ! cvbsdec");

  for (int x = 16; x < 704; x++)
    assert_near (picture_at (run_data (ramp, 0), 0, x, 240), 16 + 219.0 * (x - 8) / 703, 0.7);
  /* The centre of the zone plate goes through half a cycle in half a second. */
  assert_near (picture_at (run_data (zones, 0), 0, 360, 240), 235, 1);
  assert_near (picture_at (run_data (zones, 15), 0, 360, 240), 16, 1);
}
GST_END_TEST

GST_START_TEST (a_seek_gives_the_frames_of_a_straight_run)
{
  g_autoptr (Run) straight = run_pipeline ("cvbstestsrc pattern=spot num-buffers=5");
  g_autoptr (Run) sought = run_prepare ("cvbstestsrc pattern=spot");

  ck_assert (!run_seek (sought, -1, 0, GST_SECOND));
  ck_assert (run_seek (sought, 1, GST_BUFFER_PTS (run_buffer (straight, 3)), 160 * GST_MSECOND));
  run_play (sought);
  assert_ran (sought, 2);
  ck_assert (memcmp (run_data (sought, 1), run_data (straight, 4), 2L * FRAME_4FSC) == 0);
}
GST_END_TEST

GST_START_TEST (a_live_source_waits_for_the_clock)
{
  g_autoptr (GstHarness) harness = gst_harness_new_parse ("cvbstestsrc is-live=true");

  gst_harness_use_testclock (harness);
  gst_harness_play (harness);
  for (guint i = 0; i < 3; i++) {
    ck_assert (gst_harness_wait_for_clock_id_waits (harness, 1, 60));
    ck_assert_int_eq (gst_harness_buffers_received (harness), i);
    ck_assert (gst_harness_crank_single_clock_wait (harness));
    gst_buffer_unref (gst_harness_pull (harness));
  }
  assert_near (gst_harness_query_latency (harness), FRAME_SECONDS * GST_SECOND, 1);
}
GST_END_TEST

TEST_MAIN ("cvbstestsrc")
{
  tcase_add_test (tests, a_buffer_is_a_frame_at_the_rate_in_the_caps);
  tcase_add_test (tests, the_spot_swings_as_stated);
  tcase_add_test (tests, the_ramp_rises_evenly_and_the_zone_plate_moves);
  tcase_add_test (tests, a_seek_gives_the_frames_of_a_straight_run);
  tcase_add_test (tests, a_live_source_waits_for_the_clock);
}
