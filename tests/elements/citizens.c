/* Tests the behaviour that any pipeline expects of every image element. */
#include "support/video.h"

static const char *const elements[] = {
  "fielddeint mode=interlaced",
  "fielddeint mode=interlaced method=motion",
  "fielddeint layout=stacked field-order=detect method=linear",
  "edgefilter",
  "edgefilter operator=sharpen amount=0.3",
  "propquant model=measured",
  "propquant diffusion=floyd-steinberg hold=2",
  "pseudocolor auto-range=true legend=true",
  "bmpenc ! bmpdec",
  "bandmap bands=irg transfer=percentile+gamma red-gamma=2",
  "bandmap difference=gr",
  "bandclassify class1-min=\"<60,0,30>\" class2-max=\"<90>\"",
  "pixelprobe roi=\"<1,1,30,9>\"",
  "spottrack view=threshold overlay=true",
  "spottrack mode=blob view=threshold",
};

static const char *const formats[] = { "GRAY8", "GRAY16_LE", "I420", "NV12", "Y42B", "Y444", "YUY2",
  "UYVY", "I422_10LE", "RGB", "BGRx", "ARGB" };

static const int sizes[][2] = { { 1, 1 }, { 2, 2 }, { 5, 3 }, { 67, 13 } };

static void
set_threads (GstHarness *harness, guint n_threads)
{
  GstElement *first = GST_BIN (harness->element)->children->data;

  if (g_object_class_find_property (G_OBJECT_GET_CLASS (first), "n-threads"))
    g_object_set (first, "n-threads", n_threads, NULL);
}

/* Runs one element through every format and size, so that each step changes the caps mid-stream. */
static char *
checksum_of_run (const char *element, const char *cpu, int padding, guint n_threads)
{
  g_setenv ("SCANLINE_CPU", cpu, TRUE);

  g_autoptr (GstHarness) harness = gst_harness_new_parse (element);
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_MD5);
  GstClockTime time = 0;

  set_threads (harness, n_threads);
  for (gsize i = 0; i < G_N_ELEMENTS (formats) * G_N_ELEMENTS (sizes); i++) {
    const int *size = sizes[i % G_N_ELEMENTS (sizes)];
    const GstVideoInfo info = video_info (formats[i / G_N_ELEMENTS (sizes)], size[0], size[1],
        i % 3 ? "" : "interlace-mode=interleaved");

    gst_harness_set_src_caps (harness, gst_video_info_to_caps (&info));
    for (int frame = 0; frame < 3; frame++, time += GST_SECOND / 30) {
      GstBuffer *buffer = video_new (&info, pixel_noise, frame, padding);

      GST_BUFFER_PTS (buffer) = time;
      ck_assert_msg (gst_harness_push (harness, buffer) == GST_FLOW_OK, "%s %dx%d",
          info.finfo->name, info.width, info.height);
    }
    /* A gap event makes a deinterlacer output the fields that it holds. */
    gst_harness_push_event (harness, gst_event_new_gap (time, 0));
    ck_assert_int_eq (
        gst_harness_buffers_in_queue (harness), g_str_has_prefix (element, "fielddeint") ? 6 : 3);
    while (gst_harness_buffers_in_queue (harness) > 0) {
      g_auto (GstVideoFrame) out = video_pull (harness);

      video_checksum (checksum, &out);
    }

    if (i % 5 == 0)
      harness_flush (harness);
  }
  return g_strdup (g_checksum_get_string (checksum));
}

GST_START_TEST (output_is_the_same_for_any_stride_threads_and_cpu)
{
  g_autofree char *plain = checksum_of_run (elements[__i__], "baseline", 0, 1);
  g_autofree char *padded = checksum_of_run (elements[__i__], "avx2", 12, 1);
  g_autofree char *threaded = checksum_of_run (elements[__i__], "avx512", 0, 5);

  ck_assert_str_eq (padded, plain);
  ck_assert_str_eq (threaded, plain);
}
GST_END_TEST

GST_START_TEST (it_follows_the_decoder_again_and_again)
{
  g_autoptr (Run) run = run_pipeline ("cvbstestsrc num-buffers=2 ! cvbsdec ! %s", elements[__i__]);
  g_autofree char *first = checksum_of (run->buffers);
  const guint count = run->buffers->len;

  ck_assert_int_ge (count, 2);
  g_ptr_array_set_size (run->buffers, 0);
  run_play (run);

  g_autofree char *again = checksum_of (run->buffers);

  assert_ran (run, count);
  ck_assert_str_eq (again, first);
}
GST_END_TEST

static const char *const changes[][3] = {
  { "edgefilter", "operator", "laplacian" },
  { "propquant", "bits", "2" },
  { "pseudocolor", "palette", "jet" },
  { "bmpenc", "depth", "24" },
  { "bandmap", "transfer", "invert" },
  { "bandmap", "difference", "ir" },
  { "bandclassify", "view", "mask" },
  { "pixelprobe", "x", "3" },
};

GST_START_TEST (a_property_set_while_playing_takes_effect)
{
  const char *const *change = changes[__i__];
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 32, 8, "", pixel_noise);
  g_autoptr (GstHarness) changed = gst_harness_new (change[0]);
  g_autofree char *description = g_strdup_printf ("%s %s=%s", change[0], change[1], change[2]);
  g_autoptr (GstHarness) fresh = video_harness (description, &in.info);

  gst_harness_set_src_caps (changed, gst_video_info_to_caps (&in.info));
  gst_buffer_unref (gst_harness_push_and_pull (changed, gst_buffer_ref (in.buffer)));
  gst_util_set_object_arg (G_OBJECT (changed->element), change[1], change[2]);

  g_autoptr (GstBuffer) got = gst_harness_push_and_pull (changed, gst_buffer_ref (in.buffer));
  g_autoptr (GstBuffer) wanted = gst_harness_push_and_pull (fresh, gst_buffer_ref (in.buffer));

  ck_assert (gst_buffer_memcmp (got, 0, buffer_data (wanted), gst_buffer_get_size (wanted)) == 0);
}
GST_END_TEST

static const char *const filters[] = { "edgefilter", "propquant", "pseudocolor", "bandmap",
  "bandclassify", "pixelprobe", "spottrack" };

GST_START_TEST (it_keeps_a_gap_marked_and_asks_for_no_crop)
{
  const GstVideoInfo info = video_info ("GRAY8", 32, 8, "");
  g_autoptr (GstHarness) harness = gst_harness_new (filters[__i__]);
  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&info);
  g_autoptr (GstQuery) query = gst_query_new_allocation (caps, TRUE);
  GstBuffer *in = video_new (&info, pixel_noise, 0, 0);

  gst_harness_add_propose_allocation_meta (harness, GST_VIDEO_CROP_META_API_TYPE, NULL);
  gst_harness_set_src_caps (harness, gst_caps_ref (caps));
  GST_BUFFER_FLAG_SET (in, GST_BUFFER_FLAG_GAP);

  g_autoptr (GstBuffer) out = gst_harness_push_and_pull (harness, in);

  ck_assert (GST_BUFFER_FLAG_IS_SET (out, GST_BUFFER_FLAG_GAP));
  gst_pad_peer_query (harness->srcpad, query);
  ck_assert (!gst_query_find_allocation_meta (query, GST_VIDEO_CROP_META_API_TYPE, NULL));
}
GST_END_TEST

static const char *const band_chains[] = { "bandmap", "bandclassify class1-min=<9> ! bandmap",
  "pixelprobe ! pseudocolor" };

/* The harness keeps every output buffer, so the pool runs dry if an output holds on to its
 * input. */
GST_START_TEST (it_gives_a_scarce_buffer_back)
{
  const GstVideoInfo info = video_info ("RGBA", 32, 8, "");
  g_autoptr (GstHarness) harness = video_harness (band_chains[__i__], &info);
  g_autoptr (GstBufferPool) pool = gst_buffer_pool_new ();
  GstBufferPoolAcquireParams at_once = { .flags = GST_BUFFER_POOL_ACQUIRE_FLAG_DONTWAIT };
  GstStructure *config = gst_buffer_pool_get_config (pool);

  gst_buffer_pool_config_set_params (config, NULL, info.size, 1, 1);
  ck_assert (gst_buffer_pool_set_config (pool, config) && gst_buffer_pool_set_active (pool, TRUE));
  for (int i = 0; i < 3; i++) {
    GstBuffer *buffer;

    ck_assert_int_eq (gst_buffer_pool_acquire_buffer (pool, &buffer, &at_once), GST_FLOW_OK);
    gst_buffer_memset (buffer, 0, 99, info.size);
    ck_assert_int_eq (gst_harness_push (harness, buffer), GST_FLOW_OK);
  }
  gst_buffer_pool_set_active (pool, FALSE);
}
GST_END_TEST

/* Each row has an element, a property, an unusable value, and part of the expected warning. */
static const char *const slips[][4] = {
  { "edgefilter operator=sobel", "operator", "custom", "needs a kernel" },
  { "edgefilter operator=custom kernel=<0,0,0,1,0,-1,0,0,0>", "kernel", "<1,2>", "needs a kernel" },
  { "propquant bits=2 thresholds=<1,2,3>", "bits", "3", "needs 7 thresholds" },
  { "pseudocolor palette=jet", "palette-location", "/no/such", "Could not read the palette" },
  { "pseudocolor channel=cb", "channel", "red", "does not have the chosen channel" },
  { "bmpenc depth=4 grey-palette=<9,200>", "grey-palette", "<0,300>", "two or more levels" },
  { "bandmap bands=gbr", "bands", "typo", "letters" },
  { "spottrack view=threshold roi=<1,1,9,9>", "roi", "<900,900,9,9>", "roi must be" },
  { "spottrack view=threshold roi=<1,1,9,9>", "mask-location", "/no/such",
      "Could not read the mask" },
};

GST_START_TEST (a_slip_while_playing_brings_one_warning_and_no_change)
{
  const char *const *slip = slips[__i__];
  const GstVideoInfo info = video_info ("I420", 64, 16, "");
  g_autoptr (GstHarness) harness = video_harness (slip[0], &info);
  g_autoptr (GPtrArray) checksums = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GstBus) bus = gst_bus_new ();
  g_autoptr (GError) warning = NULL;

  gst_element_set_bus (harness->element, bus);
  for (int i = 0; i < 3; i++) {
    g_autoptr (GPtrArray) output =
        g_ptr_array_new_with_free_func ((GDestroyNotify) gst_buffer_unref);

    ck_assert_int_eq (
        gst_harness_push (harness, video_new (&info, pixel_noise, 0, 0)), GST_FLOW_OK);
    g_ptr_array_add (output, gst_harness_pull (harness));
    g_ptr_array_add (checksums, checksum_of (output));
    ck_assert_str_eq (checksums->pdata[i], checksums->pdata[0]);
    gst_util_set_object_arg (GST_BIN (harness->element)->children->data, slip[1], slip[2]);
  }

  g_autoptr (GstMessage) message = gst_bus_pop_filtered (bus, GST_MESSAGE_WARNING);

  ck_assert (message && !gst_bus_pop_filtered (bus, GST_MESSAGE_WARNING | GST_MESSAGE_ERROR));
  gst_message_parse_warning (message, &warning, NULL);
  assert_says (warning->message, slip[3]);
  gst_element_set_bus (harness->element, NULL);
}
GST_END_TEST

static const char *const remedies[][2] = { { "cvbsdec", "Put cvbsparse" },
  { "cvbsimpair", "Put cvbsparse" }, { "spottrack", "Put decodebin" },
  { "fielddeint", "Put decodebin" }, { "bandmap", "Put decodebin" } };

GST_START_TEST (bytes_with_no_format_get_the_remedy)
{
  g_autoptr (Run) run =
      run_pipeline ("fakesrc num-buffers=1 sizetype=fixed filltype=zero ! %s", remedies[__i__][0]);

  assert_says (run->error, remedies[__i__][1]);
}
GST_END_TEST

GST_START_TEST (it_takes_frames_in_a_segment_of_bytes)
{
  g_autoptr (Run) run =
      run_pipeline ("fakesrc num-buffers=2 sizetype=fixed sizemax=64 filltype=zero datarate=64 ! "
                    "video/x-raw,format=GRAY8,width=8,height=8,framerate=1/1 ! %s",
          filters[__i__]);

  assert_ran (run, 2);
}
GST_END_TEST

TEST_MAIN ("citizens")
{
  ADD_FOR_EACH (tests, output_is_the_same_for_any_stride_threads_and_cpu, elements);
  ADD_FOR_EACH (tests, it_follows_the_decoder_again_and_again, elements);
  ADD_FOR_EACH (tests, a_property_set_while_playing_takes_effect, changes);
  ADD_FOR_EACH (tests, a_slip_while_playing_brings_one_warning_and_no_change, slips);
  ADD_FOR_EACH (tests, it_keeps_a_gap_marked_and_asks_for_no_crop, filters);
  ADD_FOR_EACH (tests, it_gives_a_scarce_buffer_back, band_chains);
  ADD_FOR_EACH (tests, bytes_with_no_format_get_the_remedy, remedies);
  ADD_FOR_EACH (tests, it_takes_frames_in_a_segment_of_bytes, filters);
}
