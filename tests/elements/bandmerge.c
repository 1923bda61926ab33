/* Tests bandmerge's output pixels, and how it synchronises its inputs. */
#include "support/video.h"

static void
write_band (int band, const char *format, int width)
{
  g_autofree char *name = g_strdup_printf ("%d.png", band);

  assert_runs ("videotestsrc num-buffers=1 pattern=solid-color foreground-color=0x%x ! "
               "video/x-raw,format=RGB,width=%d,height=3 ! "
               "videoconvert dither=none ! video/x-raw,format=GRAY8 ! videoconvert dither=none ! "
               "video/x-raw,format=%s ! pngenc ! filesink location=%s",
      0xff000000 + 0x323232 * (band + 1), width, format, name);
}

#define BAND(n) " filesrc location=" #n ".png ! pngdec ! m.sink_" #n
#define MERGED BAND (0) BAND (1) BAND (2) BAND (3) " bandmerge name=m"

GST_START_TEST (four_grey_files_become_one_image)
{
  WORK_IN_TEMP_FOLDER ();
  for (int band = 0; band < 4; band++)
    write_band (band, __i__ && band == 1 ? "GRAY16_BE" : "GRAY8", 5);

  g_autoptr (Run) run = run_pipeline (MERGED);
  GstVideoInfo info;

  assert_ran (run, 1);
  ck_assert (gst_video_info_from_caps (&info, run->caps));

  g_auto (GstVideoFrame) out = video_map (&info, run_buffer (run, 0));

  for (int c = 0; c < 4; c++) {
    FOR_EACH_PIXEL (&out, c, x, y)
      assert_pixel (&out, c, x, y, 50 * (c + 1) * (__i__ ? 257 : 1), __i__ ? 257 : 1);
  }

  g_autoptr (Run) saved = run_pipeline (BAND (0) BAND (1) BAND (2) " bandmerge name=m ! pngenc");

  ck_assert (
      __i__ ? saved->error && strstr (saved->error, "cut it to 8 bits") : saved->buffers->len == 1);
  write_band (2, "GRAY8", 6);

  g_autoptr (Run) uneven = run_pipeline (MERGED);

  assert_says (uneven->error, "blue band is 6x3");
}
GST_END_TEST

GST_START_TEST (a_band_with_no_picture_is_named)
{
  WORK_IN_TEMP_FOLDER ();
  g_autofree char *name = g_strdup_printf ("%d.png", __i__);
  g_autofree char *words = g_strdup_printf ("on sink_%d, ended with no picture", __i__);

  for (int band = 0; band < 4; band++)
    write_band (band, "GRAY8", 5);
  ck_assert (g_file_set_contents (name, "\x89PNG", -1, NULL));

  g_autoptr (Run) run = run_pipeline (MERGED);

  assert_says (run->error, words);
}
GST_END_TEST

#define FRAME (GST_SECOND / 25)

/* One harness for each input. bands[0] also receives the output. */
typedef struct {
  GstHarness *bands[3];
} Rig;

static Rig
rig_new (gboolean is_live)
{
  Rig rig = { { gst_harness_new_with_padnames ("bandmerge", "sink_0", "src") } };

  rig.bands[1] = gst_harness_new_with_element (rig.bands[0]->element, "sink_1", NULL);
  rig.bands[2] = gst_harness_new_with_element (rig.bands[0]->element, "sink_2", NULL);
  for (int band = 0; band < 3; band++)
    gst_harness_set_live (rig.bands[band], is_live);
  return rig;
}

static void
rig_clear (Rig *rig)
{
  for (int band = 2; band >= 0; band--)
    gst_harness_teardown (rig->bands[band]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Rig, rig_clear)

static int
pixel_numbered (int component, int x, int y, int seed)
{
  return (10 * (seed + 1) + y) * 257;
}

static void
set_width (GstHarness *harness, int width)
{
  const GstVideoInfo info = video_info ("GRAY8", width, 2, "");

  gst_harness_set_src_caps (harness, gst_video_info_to_caps (&info));
}

static void
push_frame (GstHarness *harness, int width, int number)
{
  const GstVideoInfo info = video_info ("GRAY8", width, 2, "");
  GstBuffer *buffer = video_new (&info, pixel_numbered, number, 0);

  GST_BUFFER_PTS (buffer) = number * FRAME;
  GST_BUFFER_DURATION (buffer) = FRAME;
  gst_buffer_add_video_region_of_interest_meta (buffer, "mark", 0, 0, 1, 1);
  ck_assert_int_eq (gst_harness_push (harness, buffer), GST_FLOW_OK);
}

static void
assert_next_frame (const Rig *rig, int width, int number, gboolean has_green)
{
  g_autoptr (GstBuffer) buffer = gst_harness_pull (rig->bands[0]);
  const GstVideoInfo info = video_info ("RGBx", width, 2, "");
  g_auto (GstVideoFrame) out = video_map (&info, buffer);

  ck_assert_uint_eq (gst_buffer_get_size (buffer), info.size);
  ck_assert_uint_eq (GST_BUFFER_PTS (buffer), number * FRAME);
  ck_assert_int_eq (GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_GAP), !has_green);
  ck_assert (gst_buffer_get_video_region_of_interest_meta (buffer));
  for (int c = 0; c < 3; c++)
    assert_pixel (&out, c, 0, 1, c != 1 || has_green ? 10 * (number + 1) + 1 : 0, 0);
}

/* The red pad gets new caps while its last frame of the old size is still waiting for the other
 * inputs. */
GST_START_TEST (a_waiting_frame_keeps_its_own_size)
{
  g_auto (Rig) rig = rig_new (FALSE);

  for (int band = 0; band < 3; band++) {
    set_width (rig.bands[band], 16);
    push_frame (rig.bands[band], 16, 0);
    set_width (rig.bands[band], 8);
  }
  assert_next_frame (&rig, 16, 0, TRUE);
  for (int band = 0; band < 3; band++)
    push_frame (rig.bands[band], 8, 1);
  assert_next_frame (&rig, 8, 1, TRUE);
}
GST_END_TEST

GST_START_TEST (a_gap_in_one_band_lasts_as_long_as_it_says)
{
  g_auto (Rig) rig = rig_new (FALSE);

  for (int band = 0; band < 3; band++)
    set_width (rig.bands[band], 8);
  gst_harness_push_event (rig.bands[1], gst_event_new_gap (0, 2 * FRAME));
  for (int number = 0; number < 3; number++) {
    for (int band = 0; band < 3; band++) {
      if (band != 1 || number == 2)
        push_frame (rig.bands[band], 8, number);
    }
    assert_next_frame (&rig, 8, number, number == 2);
  }
}
GST_END_TEST

GST_START_TEST (live_bands_get_back_in_step)
{
  g_auto (Rig) rig = rig_new (TRUE);

  for (int band = 0; band < 3; band++) {
    set_width (rig.bands[band], 8);
    push_frame (rig.bands[band], 8, band == 1 ? 5 : 0);
  }
  push_frame (rig.bands[0], 8, 5);
  push_frame (rig.bands[2], 8, 5);
  assert_next_frame (&rig, 8, 5, TRUE);
}
GST_END_TEST

GST_START_TEST (a_new_pad_is_the_first_free_band)
{
  g_auto (Rig) rig = rig_new (FALSE);
  GstElement *element = rig.bands[0]->element;

  for (int i = 0; i < 2; i++) {
    g_autoptr (GstPad) pad = gst_element_request_pad_simple (element, "sink_%u");

    ck_assert_str_eq (GST_PAD_NAME (pad), "sink_3");
    ck_assert (!gst_element_request_pad_simple (element, "sink_%u"));
    gst_element_release_request_pad (element, pad);
  }
}
GST_END_TEST

#define SOURCE "videotestsrc num-buffers=1 ! video/x-raw,format=GRAY8 ! m. "

GST_START_TEST (sources_make_the_size_that_downstream_asks_for)
{
  g_autoptr (Run) run =
      run_pipeline (SOURCE SOURCE SOURCE "bandmerge name=m ! video/x-raw,width=6,height=4");

  assert_ran (run, 1);
  ck_assert_uint_eq (gst_buffer_get_size (run_buffer (run, 0)), 96);
}
GST_END_TEST

TEST_MAIN ("bandmerge")
{
  tcase_add_loop_test (tests, four_grey_files_become_one_image, 0, 2);
  tcase_add_loop_test (tests, a_band_with_no_picture_is_named, 0, 4);
  tcase_add_test (tests, a_waiting_frame_keeps_its_own_size);
  tcase_add_test (tests, a_gap_in_one_band_lasts_as_long_as_it_says);
  tcase_add_test (tests, live_bands_get_back_in_step);
  tcase_add_test (tests, a_new_pad_is_the_first_free_band);
  tcase_add_test (tests, sources_make_the_size_that_downstream_asks_for);
}
