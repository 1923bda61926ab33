/* Tests the life cycle that any application expects of every element. citizens.c covers every
 * format of the image elements. analogsrc needs a device, so it is tested in vm/. */
#include "support/leaks.h"
#include "support/meddler.h"
#include "support/video.h"

#define SOURCE(element, caps) element " num-buffers=%d ! capsfilter name=source caps=" caps " ! "
#define SIGNAL SOURCE ("cvbstestsrc pattern=spot", "video/x-cvbs,format=U8,rate=14318182")
#define FIELDS SIGNAL "cvbssync ! "
#define VIDEO SOURCE ("videotestsrc pattern=ball", "video/x-raw,format=I420,width=67,height=46")
#define GREY \
  SOURCE ("videotestsrc pattern=ball", "video/x-raw,format=GRAY8,width=9,height=5") "tee name=t "

#define N_SOURCES 2

#ifdef __SANITIZE_THREAD__
#define IS_UNDER_TSAN TRUE
#else
#define IS_UNDER_TSAN FALSE
#endif

/* The element under test is named `it`, and the source elements are listed first. An element with
 * `wants_data` reads a file, and may report an error if its input is empty. */
static const struct {
  const char *pipeline;
  gboolean wants_data;
} rows[] = {
  { "cvbstestsrc name=it num-buffers=%d", FALSE },
  { "tbcsrc name=it location=in.tbc num-buffers=%d", FALSE },
  { VIDEO "cvbsenc name=it", FALSE },
  { SIGNAL "cvbsimpair name=it preset=vhs", FALSE },
  { SIGNAL "cvbsparse name=it", TRUE },
  { SIGNAL "capssetter join=false replace=true caps=video/x-cvbs-capture ! cvbsfileparse name=it",
      TRUE },
  { SIGNAL "cvbssync name=it n-threads=2", FALSE },
  { SIGNAL "cvbsdec name=it n-threads=2 comb=3d", FALSE },
  { SIGNAL "cvbsscope name=it", FALSE },
  { FIELDS "tee name=t ! queue ! tbcsink name=it location=out.tbc t. ! queue", FALSE },
  { VIDEO "fielddeint name=it mode=interlaced method=motion n-threads=2", FALSE },
  { VIDEO "edgefilter name=it n-threads=2", FALSE },
  { VIDEO "propquant name=it", FALSE },
  { VIDEO "pseudocolor name=it", FALSE },
  { VIDEO "spottrack name=it location=out.csv", FALSE },
  { VIDEO "bmpenc name=it", FALSE },
  { VIDEO "bmpenc ! bmpdec name=it", TRUE },
  { VIDEO "bandmap name=it n-threads=2", FALSE },
  { VIDEO "bandclassify name=it class1-min=\"<99>\"", FALSE },
  { VIDEO "pixelprobe name=it roi=\"<1,1,9,9>\"", FALSE },
  { GREY "t. ! queue ! it. t. ! queue ! it. t. ! queue ! it. bandmerge name=it", FALSE },
};

static Run *
prepare (int row, int n_buffers)
{
  if (strstr (rows[row].pipeline, "in.tbc"))
    assert_runs ("cvbstestsrc num-buffers=4 ! cvbssync ! tbcsink location=in.tbc");
  return run_prepare (rows[row].pipeline, n_buffers);
}

static GstPadProbeReturn
sum_output (GstPad *pad, GstPadProbeInfo *info, gpointer checksum)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  g_auto (GstBufferMapInfo) map = { 0 };
  GstVideoInfo video;

  if (gst_structure_has_name (gst_caps_get_structure (caps, 0), "video/x-raw") &&
      gst_video_info_from_caps (&video, caps)) {
    g_auto (GstVideoFrame) frame = video_map (&video, info->data);

    video_checksum (checksum, &frame);
  } else if (gst_buffer_map (info->data, &map, GST_MAP_READ)) {
    g_checksum_update (checksum, map.data, (gssize) map.size);
  }
  return GST_PAD_PROBE_OK;
}

/* Plays the pipeline and returns a checksum of the samples alone, since row padding may hold
 * anything. */
static char *
play_and_sum (Run *run)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_MD5);
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (run->pipeline), "sink");

  gst_element_set_state (run->pipeline, GST_STATE_NULL);
  g_ptr_array_set_size (run->buffers, 0);

  const gulong probe = gst_pad_add_probe (
      sink->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER, sum_output, checksum, NULL);

  run_play (run);
  gst_pad_remove_probe (sink->sinkpads->data, probe);
  ck_assert_msg (!run->error && run->buffers->len >= 3, "%u, %s", run->buffers->len,
      GST_STR_NULL (run->error));
  return g_strdup (g_checksum_get_string (checksum));
}

static void
start_stop_and_flush (int row)
{
  g_autoptr (Run) run = prepare (row, 4);
  g_autofree char *first = play_and_sum (run);

  /* The state changes are not waited for, so that some arrive in the middle of a buffer. */
  for (int i = 0; i < 4; i++) {
    gst_element_set_state (run->pipeline, i % 2 ? GST_STATE_PAUSED : GST_STATE_PLAYING);
    g_usleep (i * 2000L);
    gst_element_set_state (run->pipeline, i % 3 ? GST_STATE_READY : GST_STATE_NULL);
  }
  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
  gst_element_get_state (run->pipeline, NULL, NULL, 60 * GST_SECOND);
  run_seek (run, 1, 0, GST_CLOCK_TIME_NONE);

  g_autofree char *again = play_and_sum (run);

  ck_assert_str_eq (again, first);
}

GST_START_TEST (it_starts_afresh_and_leaves_nothing_behind)
{
  WORK_IN_TEMP_FOLDER ();
  start_stop_and_flush (__i__);
}
GST_END_TEST

GST_START_TEST (it_goes_on_after_a_flush)
{
  WORK_IN_TEMP_FOLDER ();
  g_autoptr (Run) run = prepare (__i__, -1);

  for (int i = 0; i < 2; i++)
    ck_assert (run_seek (run, 1, 0, 120 * GST_MSECOND));
  run_play (run);
  ck_assert_msg (!run->error && run->buffers->len >= 3, "%u, %s", run->buffers->len,
      GST_STR_NULL (run->error));
}
GST_END_TEST

GST_START_TEST (it_ends_with_no_data)
{
  WORK_IN_TEMP_FOLDER ();
  g_autoptr (Run) run = run_played (prepare (__i__, 0));

  ck_assert_int_eq (run->buffers->len, 0);
  ck_assert_msg (!run->error || rows[__i__].wants_data, "%s", run->error);
}
GST_END_TEST

/* Each row has a source's format, and the caps that it changes to after two frames and after
 * four. */
static const char *const changes[][3] = {
  { "U8", "video/x-cvbs,format=F32LE,rate=13500001", "video/x-cvbs,format=S16LE,rate=20000000" },
  { "I420", "video/x-raw,format=YUY2,width=1,height=1", "video/x-raw,format=RGB,width=5,height=3" },
  { "GRAY8", "video/x-raw,format=GRAY8,width=1,height=1",
      "video/x-raw,format=GRAY16_LE,width=67,height=3" },
};

typedef struct {
  const char *const *caps;
  int n_frames;
} Changer;

static GstPadProbeReturn
change_caps (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Changer *self = data;

  if (++self->n_frames == 2 || self->n_frames == 4)
    gst_util_set_object_arg (
        G_OBJECT (GST_PAD_PARENT (pad)), "caps", self->caps[self->n_frames / 2]);
  return GST_PAD_PROBE_OK;
}

static GstPadProbeReturn
make_noise (GstPad *pad, GstPadProbeInfo *info, gpointer padding)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstVideoInfo video;

  if (!gst_structure_has_name (gst_caps_get_structure (caps, 0), "video/x-raw"))
    return GST_PAD_PROBE_OK;
  ck_assert (gst_video_info_from_caps (&video, caps));

  g_autoptr (GstBuffer) plain = info->data;

  info->data = video_new (&video, pixel_noise, 0, GPOINTER_TO_INT (padding));
  gst_buffer_copy_into (
      info->data, plain, GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS, 0, -1);
  return GST_PAD_PROBE_OK;
}

/* Replaces the element's input video with noise that has the given padding. */
static char *
checksum_with_padding (int row, int padding)
{
  g_autoptr (Run) run = prepare (row, 6);
  g_autoptr (GstElement) source = gst_bin_get_by_name (GST_BIN (run->pipeline), "source");
  g_autoptr (GstElement) element = gst_bin_get_by_name (GST_BIN (run->pipeline), "it");
  Changer changer = { changes[0], 0 };

  for (gsize i = 1; i < G_N_ELEMENTS (changes) && !strstr (rows[row].pipeline, changer.caps[0]);
       i++)
    changer.caps = changes[i];
  ck_assert (strstr (rows[row].pipeline, changer.caps[0]));
  gst_element_set_state (run->pipeline, GST_STATE_NULL);
  gst_pad_add_probe (source->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, change_caps, &changer, NULL);
  for (const GList *pad = element->sinkpads; pad; pad = pad->next)
    gst_pad_add_probe (
        pad->data, GST_PAD_PROBE_TYPE_BUFFER, make_noise, GINT_TO_POINTER (padding), NULL);
  return play_and_sum (run);
}

GST_START_TEST (it_follows_new_caps_at_any_size_and_stride)
{
  WORK_IN_TEMP_FOLDER ();
  g_autofree char *plain = checksum_with_padding (__i__, 0);
  g_autofree char *padded = checksum_with_padding (__i__, 12);

  ck_assert_str_eq (padded, plain);
}
GST_END_TEST

/* Some combinations of values are invalid, and the element may report an error. The element must
 * not crash or hang. */
GST_START_TEST (its_properties_may_be_set_from_another_thread)
{
  WORK_IN_TEMP_FOLDER ();
  g_autoptr (Run) run = prepare (__i__, strstr (rows[__i__].pipeline, "cvbs") ? 8 : 200);
  g_autoptr (GstElement) element = gst_bin_get_by_name (GST_BIN (run->pipeline), "it");
  Meddler *meddler = meddler_start (element);

  run_play (run);
  meddler_stop (meddler);
  ck_assert_int_gt (run->buffers->len + (run->error != NULL), 0);
  ck_assert_msg (!run->error || !strstr (run->error, "Internal"), "%s", run->error);
}
GST_END_TEST

/* This test fails if a new element is missing from `rows`. */
GST_START_TEST (every_element_has_a_row)
{
  GList *factories =
      gst_element_factory_list_get_elements (GST_ELEMENT_FACTORY_TYPE_ANY, GST_RANK_NONE);

  for (const GList *at = factories; at; at = at->next) {
    g_autofree char *named = g_strconcat (GST_OBJECT_NAME (at->data), " name=it", NULL);
    const char *plugin = gst_plugin_feature_get_plugin_name (at->data);
    gboolean is_there = !plugin || !g_str_has_prefix (plugin, "scanline") ||
        g_str_equal ("analogsrc", GST_OBJECT_NAME (at->data));

    for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
      is_there |= strstr (rows[i].pipeline, named) != NULL;
    ck_assert_msg (is_there, "%s", named);
  }
  gst_plugin_feature_list_free (factories);
}
GST_END_TEST

static const char *const sample_readers[] = { "cvbsparse", "cvbsimpair noise=1", "cvbssync",
  "cvbsdec", "cvbsscope", "propquant" };

/* Only the start of the signal is pushed byte by byte, since the whole signal would take
 * minutes. */
GST_START_TEST (single_bytes_give_what_one_buffer_gives)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 2);
  g_autoptr (GBytes) bytes = signal_store (&signal, SL_SAMPLE_S16);
  g_autoptr (GBytes) start = g_bytes_new_from_bytes (bytes, 0, 2001);
  g_autoptr (GBytes) rest = g_bytes_new_from_bytes (bytes, 2001, g_bytes_get_size (bytes) - 2001);
  g_autoptr (GPtrArray) checksums = g_ptr_array_new_with_free_func (g_free);

  for (int i = 0; i < 2; i++) {
    g_autoptr (GstHarness) harness = gst_harness_new_parse (sample_readers[__i__]);

    gst_harness_set_src_caps_str (harness, "video/x-cvbs,format=S16LE,rate=14318181");
    harness_push_bytes (harness, i ? start : bytes, i ? 1 : g_bytes_get_size (bytes), 0);
    if (i)
      harness_push_bytes (harness, rest, 65537, GST_CLOCK_TIME_NONE);

    g_autoptr (GPtrArray) output = harness_finish (harness);

    ck_assert_int_gt (output->len, 0);
    g_ptr_array_add (checksums, checksum_of (output));
  }
  ck_assert_str_eq (checksums->pdata[1], checksums->pdata[0]);
}
GST_END_TEST

TEST_MAIN ("lifecycle")
{
  require_the_tracer ();
  ADD_FOR_EACH (tests, it_starts_afresh_and_leaves_nothing_behind, rows);
  ADD_FOR_EACH (tests, it_goes_on_after_a_flush, rows);
  ADD_FOR_EACH (tests, it_ends_with_no_data, rows);
  ADD_FOR_EACH (tests, its_properties_may_be_set_from_another_thread, rows);
  tcase_add_test (tests, every_element_has_a_row);
  /* The rest use no thread that the tests above do not, and are slow under ThreadSanitizer. */
  if (IS_UNDER_TSAN)
    return;
  tcase_add_loop_test (
      tests, it_follows_new_caps_at_any_size_and_stride, N_SOURCES, G_N_ELEMENTS (rows));
  ADD_FOR_EACH (tests, single_bytes_give_what_one_buffer_gives, sample_readers);
}
