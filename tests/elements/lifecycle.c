/* What every element owes to any program: it starts, stops, flushes and is set at any moment.
 * citizens.c has what the image elements owe besides, and analogsrc's turn is in vm/. */
#include "support/pipeline.h"

#define SIGNAL "cvbstestsrc num-buffers=%d pattern=spot ! video/x-cvbs,format=U8,rate=14318182 ! "
#define FIELDS SIGNAL "cvbssync ! "
#define VIDEO "videotestsrc num-buffers=%d pattern=ball ! video/x-raw,width=67,height=46 ! "
#define GREY \
  "videotestsrc num-buffers=%d pattern=ball ! video/x-raw,format=GRAY8,width=9,height=5 ! tee " \
  "name=t "

/* The element that is tried is named `it`. Those that read a file may call it empty. */
static const struct {
  const char *pipeline;
  gboolean wants_data;
} rows[] = {
  { "cvbstestsrc name=it num-buffers=%d", FALSE },
  { VIDEO "cvbsenc name=it", FALSE },
  { SIGNAL "cvbsimpair name=it preset=vhs", FALSE },
  { SIGNAL "cvbsparse name=it", TRUE },
  { SIGNAL "cvbssync name=it n-threads=2", FALSE },
  { SIGNAL "cvbsdec name=it n-threads=2 comb=3d", FALSE },
  { SIGNAL "cvbsscope name=it", FALSE },
  { FIELDS "tee name=t ! queue ! tbcsink name=it location=out.tbc t. ! queue", FALSE },
  { "tbcsrc name=it location=in.tbc num-buffers=%d", FALSE },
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

static void
start_stop_and_flush (int row)
{
  g_autoptr (Run) run = prepare (row, 4);

  run_play (run);
  ck_assert_msg (!run->error && run->buffers->len > 0, "%s", GST_STR_NULL (run->error));

  g_autofree char *first = checksum_of (run->buffers);

  /* With no wait, so that some changes come in the middle of a buffer. */
  for (int i = 0; i < 4; i++) {
    gst_element_set_state (run->pipeline, i % 2 ? GST_STATE_PAUSED : GST_STATE_PLAYING);
    g_usleep (i * 2000L);
    gst_element_set_state (run->pipeline, i % 3 ? GST_STATE_READY : GST_STATE_NULL);
  }
  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
  gst_element_get_state (run->pipeline, NULL, NULL, 60 * GST_SECOND);
  run_seek (run, 1, 0, GST_CLOCK_TIME_NONE);
  gst_element_set_state (run->pipeline, GST_STATE_NULL);
  g_ptr_array_set_size (run->buffers, 0);
  run_play (run);

  g_autofree char *again = checksum_of (run->buffers);

  ck_assert_msg (!run->error, "%s", run->error);
  ck_assert_str_eq (again, first);
}

/* The leaks tracer warns of what is left when any test here exits, and a warning fails it. */
GST_START_TEST (it_starts_afresh_and_leaves_nothing_behind)
{
  WORK_IN_TEMP_FOLDER ();
  GList *tracers = gst_tracing_get_active_tracers ();

  ck_assert (tracers);
  g_list_free_full (tracers, gst_object_unref);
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

typedef struct {
  GObject *element;
  gint is_over, n_set;
} Meddler;

static void
choose (GValue *value, GParamSpec *spec, GRand *dice)
{
  g_auto (GValue) number = G_VALUE_INIT;

  if (G_IS_PARAM_SPEC_ENUM (spec)) {
    const GEnumClass *values = G_PARAM_SPEC_ENUM (spec)->enum_class;

    g_value_set_enum (
        value, values->values[g_rand_int_range (dice, 0, (int) values->n_values)].value);
  } else if (G_IS_PARAM_SPEC_FLAGS (spec)) {
    g_value_set_flags (value, g_rand_int (dice));
  } else if (G_IS_PARAM_SPEC_BOOLEAN (spec)) {
    g_value_set_boolean (value, g_rand_boolean (dice));
  } else if (G_IS_PARAM_SPEC_INT (spec) || G_IS_PARAM_SPEC_UINT (spec) ||
      G_IS_PARAM_SPEC_DOUBLE (spec)) {
    g_value_set_double (
        g_value_init (&number, G_TYPE_DOUBLE), exp (g_rand_double_range (dice, -3, 7)));
    g_value_transform (&number, value);
  }
  g_param_value_validate (spec, value);
}

/* Reads every property, and sets those of the element's own that may change while it plays. */
static gpointer
meddle (gpointer data)
{
  Meddler *self = data;
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  guint count;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (self->element), &count);

  while (!g_atomic_int_get (&self->is_over) || self->n_set == 0) {
    GParamSpec *spec = specs[g_rand_int_range (dice, 0, (int) count)];
    g_auto (GValue) value = G_VALUE_INIT;

    g_object_get_property (self->element, spec->name, &value);
    if (spec->flags & GST_PARAM_MUTABLE_PLAYING &&
        spec->owner_type == G_OBJECT_TYPE (self->element)) {
      choose (&value, spec, dice);
      g_object_set_property (self->element, spec->name, &value);
    }
    self->n_set++;
    g_usleep (50);
  }
  return NULL;
}

/* Some values do not go together, and the element may say so. It must not crash or hang. */
GST_START_TEST (its_properties_may_be_set_from_another_thread)
{
  WORK_IN_TEMP_FOLDER ();
  g_autoptr (Run) run = prepare (__i__, strstr (rows[__i__].pipeline, "cvbs") ? 8 : 200);
  g_autoptr (GstElement) element = gst_bin_get_by_name (GST_BIN (run->pipeline), "it");
  Meddler meddler = { .element = G_OBJECT (element) };
  GThread *thread = g_thread_new ("meddler", meddle, &meddler);

  run_play (run);
  g_atomic_int_set (&meddler.is_over, TRUE);
  g_thread_join (thread);
  ck_assert_int_gt (run->buffers->len + (run->error != NULL), 0);
  ck_assert_msg (!run->error || !strstr (run->error, "Internal"), "%s", run->error);
}
GST_END_TEST

/* So that a new element cannot be forgotten. */
GST_START_TEST (every_element_has_a_row)
{
  GList *factories =
      gst_element_factory_list_get_elements (GST_ELEMENT_FACTORY_TYPE_ANY, GST_RANK_NONE);

  for (const GList *at = factories; at; at = at->next) {
    g_autofree char *named = g_strconcat (GST_OBJECT_NAME (at->data), " name=it", NULL);
    const char *plugin = gst_plugin_feature_get_plugin_name (at->data);
    gboolean is_there = !plugin || !g_str_has_prefix (plugin, "scanline") ||
        strstr ("analogsrc cvbsfileparse", GST_OBJECT_NAME (at->data));

    for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
      is_there |= strstr (rows[i].pipeline, named) != NULL;
    ck_assert_msg (is_there, "%s", named);
  }
  gst_plugin_feature_list_free (factories);
}
GST_END_TEST

static const char *const sample_readers[] = { "cvbsparse", "cvbsimpair noise=1", "cvbssync",
  "cvbsdec", "cvbsscope" };

/* Only the start comes a byte at a time, since all of it would take minutes. */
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

static void __attribute__ ((constructor)) turn_on_the_tracer (void)
{
  g_setenv ("GST_TRACERS", "leaks", TRUE);
}

/* GStreamer 1.22 never lets go of a tracer's factory. In sight here, it is no leak to ASan. */
static GstPluginFeature *volatile tracer_factory;

TEST_MAIN ("lifecycle")
{
  tracer_factory = gst_registry_lookup_feature (gst_registry_get (), "leaks");
  ADD_FOR_EACH (tests, it_starts_afresh_and_leaves_nothing_behind, rows);
  ADD_FOR_EACH (tests, it_goes_on_after_a_flush, rows);
  ADD_FOR_EACH (tests, it_ends_with_no_data, rows);
  ADD_FOR_EACH (tests, its_properties_may_be_set_from_another_thread, rows);
  ADD_FOR_EACH (tests, single_bytes_give_what_one_buffer_gives, sample_readers);
  tcase_add_test (tests, every_element_has_a_row);
}
