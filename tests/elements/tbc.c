/* Tests cvbssync, tbcsink and tbcsrc on files that the tests make. */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sqlite3.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/pipeline.h"

#define FIELD_BYTES (2L * 910 * 263)
#define READ "tbcsrc location=a.tbc ! cvbsdec"
#define PARAMETERS \
  "\"videoParameters\":{\"fieldWidth\":910,\"fieldHeight\":263,\"black16bIre\":18048.0," \
  "\"white16bIre\":51200}"

static void
write_bars (const char *properties, int frames)
{
  assert_runs (
      "cvbstestsrc num-buffers=%d %s ! cvbssync ! tbcsink location=a.tbc", frames, properties);
}

static void
put (const char *path, gconstpointer data, gssize size)
{
  ck_assert (g_file_set_contents (path, data, size, NULL));
}

static char *
contents (const char *path, gsize *size)
{
  char *data = NULL;

  ck_assert (g_file_get_contents (path, &data, size, NULL));
  return data;
}

/* Returns every value of `key` in the sidecar, separated by spaces. */
static char *
listed (const char *key)
{
  g_autofree char *json = contents ("a.tbc.json", NULL), *quoted = g_strdup_printf ("\"%s\":", key);
  GString *values = g_string_new ("");

  for (const char *at = json; (at = strstr (at, quoted));) {
    at += strlen (quoted);
    g_string_append_printf (values, "%s%.*s", values->len ? " " : "", (int) strcspn (at, ",}"), at);
  }
  return g_string_free (values, FALSE);
}

#define assert_listed(key, expected) \
  do { \
    g_autofree char *values = listed (key); \
    ck_assert_str_eq (values, expected); \
  } while (0)

static const struct {
  const char *standard, *system, *width, *sequence;
} systems[] = {
  { "ntsc", "\"NTSC\"", "910", "1 2 3 4 1 2 3 4" },
  { "ntsc-j", "\"NTSC\"", "910", "1 2 3 4 1 2 3 4" },
  { "pal", "\"PAL\"", "1135", "1 2 3 4 5 6 7 8" },
  { "pal-m", "\"PAL-M\"", "909", "1 2 3 4 5 6 7 8" },
};

GST_START_TEST (a_written_file_decodes_as_the_signal_does)
{
  WORK_IN_TEMP_FOLDER ();
  const char *standard = systems[__i__].standard;

  assert_runs (
      "cvbstestsrc num-buffers=4 standard=%s ! cvbssync standard=%s ! tbcsink location=a.tbc",
      standard, standard);
  assert_listed ("system", systems[__i__].system);
  assert_listed ("fieldWidth", systems[__i__].width);
  assert_listed ("fieldPhaseID", systems[__i__].sequence);
  assert_listed ("numberOfSequentialFields", "8");

  g_autoptr (Run) direct = run_pipeline (
      "cvbstestsrc num-buffers=4 standard=%s ! cvbsdec standard=%s comb=3d", standard, standard);
  g_autoptr (Run) stored = run_pipeline (READ " comb=3d");

  assert_ran (stored, 4);
  ck_assert (!stored->warning);
  ck_assert_str_eq (gst_structure_get_string (stored->message, "standard"), standard);
  for (guint i = 0; i < 4; i++) {
    gsize differing = 0;

    assert_near (
        GST_BUFFER_PTS (run_buffer (stored, i)), GST_BUFFER_PTS (run_buffer (direct, i)), 100);
    for (gsize at = 0; at < gst_buffer_get_size (run_buffer (direct, i)); at++)
      differing += abs (run_data (stored, i)[at] - run_data (direct, i)[at]) > 1;
    assert_below (differing, 20);
  }
}
GST_END_TEST

/* The input's subcarrier phase is shifted relative to sync, as a real source's may be.
 * ld-chroma-decoder takes the phase from the sample position and fieldPhaseID, and ignores the
 * burst. */
GST_START_TEST (ntsc_samples_lie_on_the_i_and_q_axes)
{
  WORK_IN_TEMP_FOLDER ();
  const double turn = (40 + 50 * __i__) * G_PI / 180;
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_BARS_75, RATE_4FSC, 2);
  g_auto (Signal) grey = signal_of_rows (sl_pattern_row, SL_PATTERN_BARS_75, RATE_4FSC, 2, FALSE);

  for (int i = 0; i + 1 < signal.count; i++)
    signal.ire[i] = (float) (grey.ire[i] + cos (turn) * (signal.ire[i] - grey.ire[i]) +
        sin (turn) * (signal.ire[i + 1] - grey.ire[i + 1]));
  signal_add_noise (&signal, 0.5, 1);

  g_autoptr (GBytes) bytes = signal_store (&signal, SL_SAMPLE_S16);
  g_autoptr (TempFile) file = temp_file_new (bytes);

  assert_runs ("filesrc location=%s ! cvbsparse ! cvbssync ! tbcsink location=a.tbc", file);

  g_autofree char *numbers = listed ("fieldPhaseID");
  g_autofree guint16 *words = (guint16 *) contents ("a.tbc", NULL);

  ck_assert_msg (strstr ("1 2 3 4 1 2", numbers), "%s", numbers);
  for (int field = 0; field < 4; field++) {
    /* Line 101 has the same subcarrier phase as line 1 in field I. */
    const guint16 *burst = words + (field * 263 + 100) * 910 + 84;
    const int sign = strchr ("14", numbers[2 * field]) ? 1 : -1;
    double sums[2] = { 0 };

    for (int i = 0; i < 24; i++)
      sums[i % 2] += sign * (i & 2 ? -1 : 1) * burst[i] / 358.4 / 12;
    assert_near (sums[0], 20 * sin (57 * G_PI / 180), 0.7);
    assert_near (sums[1], 20 * cos (57 * G_PI / 180), 0.7);
  }
}
GST_END_TEST

GST_START_TEST (with_no_sidecar_the_sync_pulses_give_the_format)
{
  WORK_IN_TEMP_FOLDER ();
  g_autofree char *properties = g_strconcat ("standard=", systems[__i__].standard, NULL);

  write_bars (properties, 2);

  g_autoptr (Run) with = run_pipeline (READ);

  g_unlink ("a.tbc.json");

  g_autoptr (Run) without = run_pipeline (READ);

  assert_ran (without, 2);
  assert_says (without->warning, "no sidecar");
  for (gsize at = 0; at < gst_buffer_get_size (run_buffer (with, 1)); at += 101)
    assert_near (run_data (without, 1)[at], run_data (with, 1)[at], 1);
}
GST_END_TEST

static const struct {
  long skipped, kept; /* bytes */
  const char *sidecar, *words;
  int frames;
} damage[] = {
  { FIELD_BYTES, 5 * FIELD_BYTES, "{" PARAMETERS "}", "begins on a second field", 2 },
  { FIELD_BYTES, 5 * FIELD_BYTES,
      "{" PARAMETERS ",\"fields\":[{\"isFirstField\":false},{},{},{},{}]}",
      "begins on a second field", 2 },
  { 0, 4 * FIELD_BYTES + 999, NULL, "cut short", 2 },
  { 0, 3 * FIELD_BYTES, NULL, "sidecar lists 6", 1 },
  { 0, 6 * FIELD_BYTES, "{" PARAMETERS ",\"fields\":[{\"isFirstField\":true}]}", "sidecar lists 1",
      3 },
  { 0, 6 * FIELD_BYTES, "{" PARAMETERS ",\"fields\":[{\"isFirstField\":true},{\"isF",
      "cut short, after 2", 3 },
  { 0, 6 * FIELD_BYTES, "Tape 12", "not JSON", 3 },
  { 0, 6 * FIELD_BYTES, "{\"videoParameters\":{\"fieldWidth\":910,\"fieldHeight\":263}}",
      "levels are missing", 3 },
  { 0, 6 * FIELD_BYTES,
      "{\"videoParameters\":{\"fieldWidth\":1135,\"fieldHeight\":313,\"black16bIre\":16384,"
      "\"white16bIre\":54016}}",
      "says PAL, but", 3 },
};

GST_START_TEST (a_damaged_file_gives_its_whole_frames_and_a_warning)
{
  WORK_IN_TEMP_FOLDER ();
  write_bars ("", 3);

  g_autofree char *data = contents ("a.tbc", NULL);

  put ("a.tbc", data + damage[__i__].skipped, damage[__i__].kept);
  if (damage[__i__].sidecar)
    put ("a.tbc.json", damage[__i__].sidecar, -1);

  g_autoptr (Run) run = run_pipeline (READ);

  assert_ran (run, damage[__i__].frames);
  assert_says (run->warning, damage[__i__].words);
  ck_assert_uint_eq (GST_BUFFER_PTS (run_buffer (run, 0)), 0);
  assert_exact_bars (run_data (run, 0));
}
GST_END_TEST

GST_START_TEST (what_cannot_be_read_is_named)
{
  WORK_IN_TEMP_FOLDER ();
  g_autofree char *zeros = g_malloc0 (2 * FIELD_BYTES);
  g_autoptr (Run) missing = run_pipeline (READ);
  g_autoptr (Run) unnamed = run_pipeline ("tbcsrc ! cvbsdec");

  put ("a.tbc", zeros, 2 * FIELD_BYTES);

  g_autoptr (Run) blank = run_pipeline (READ);

  put ("a.tbc", zeros, 100);
  put ("a.tbc.json", "{" PARAMETERS "}", -1);

  g_autoptr (Run) tiny = run_pipeline (READ);

  assert_says (missing->error, "\"a.tbc\": No such file");
  assert_says (unnamed->error, "location");
  assert_says (blank->error, "no sidecar \"a.tbc.json\" or \"a.tbc.db\"");
  assert_says (tiny->error, "has 100 bytes");
}
GST_END_TEST

#define DROPOUTS \
  "{\"isFirstField\":true,\"vitsMetrics\":{\"bPSNR\":NaN,\"wSNR\":-Infinity},\"note\":\"a " \
  "\\\"NaN\\\" \xe9\"," \
  "\"dropOuts\":{\"startx\":[300,200,900,5],\"endx\":[500,600,99999,2],\"fieldLine\":[60,62,9999," \
  "60]}}"
#define SIDECAR "{\"fields\":[" DROPOUTS ",{\"isFirstField\":false}]," PARAMETERS "}"

static void
write_database (void)
{
  sqlite3 *db = NULL;

  g_unlink ("a.tbc.json");
  ck_assert_int_eq (sqlite3_open ("a.tbc.db", &db), SQLITE_OK);
  ck_assert_int_eq (sqlite3_exec (db,
                        "CREATE TABLE capture (capture_id, system, field_width, field_height, "
                        "white_16b_ire, black_16b_ire, blanking_16b_ire);"
                        "CREATE TABLE field_record (capture_id, field_id, is_first_field);"
                        "CREATE TABLE drop_outs (capture_id, field_id, field_line, startx, endx);"
                        "INSERT INTO capture VALUES (1, 'NTSC', 910, 263, 51200, 18048, 15360);"
                        "INSERT INTO field_record VALUES (1, 1, 0), (1, 0, 1);"
                        "INSERT INTO drop_outs VALUES (1, 7, 60, 0, 900), (1, 0, 60, 300, 500), "
                        "(1, 0, 62, 200, 600);",
                        NULL, NULL, NULL),
      SQLITE_OK);
  sqlite3_close (db);
}

/* The sidecar is plain JSON as from Python, JSON in two Windows encodings, or an SQLite
 * database. */
GST_START_TEST (listed_dropouts_are_covered)
{
  WORK_IN_TEMP_FOLDER ();
  write_bars ("", 1);

  g_autoptr (Run) clean = run_pipeline (READ);
  g_autofree char *data = contents ("a.tbc", NULL);
  gsize size = 0;
  g_autofree char *wide = g_convert (SIDECAR, -1, "UTF-16", "ISO-8859-1", NULL, &size, NULL);

  memset (data + 2L * (59 * 910 + 300), 0xf0, 400);
  memset (data + 2L * (61 * 910 + 200), 0xf0, 800);
  put ("a.tbc", data, 2 * FIELD_BYTES);
  if (__i__ == 0)
    put ("a.tbc.json", SIDECAR, -1);
  else if (__i__ == 1)
    put ("a.tbc.json", "\xef\xbb\xbf" SIDECAR "\r\n\x1a", -1);
  else if (__i__ == 2)
    put ("a.tbc.json", wide, (gssize) size);
  else
    write_database ();

  g_autoptr (Run) run = run_pipeline (READ);

  assert_ran (run, 1);
  ck_assert_msg (!run->warning, "%s", run->warning);
  ck_assert (memcmp (run_data (run, 0), run_data (clean, 0), PICTURE_SIZE) == 0);
}
GST_END_TEST

/* The luma is the multiburst. No comb could separate its packet at the subcarrier frequency from
 * the chroma of the bars. */
GST_START_TEST (separate_chroma_is_found_by_name_and_kept_apart)
{
  WORK_IN_TEMP_FOLDER ();
  write_bars ("colour=false", 1);

  g_autofree guint16 *grey = (guint16 *) contents ("a.tbc", NULL);

  write_bars ("", 1);

  g_autofree guint16 *chroma = (guint16 *) contents ("a.tbc", NULL);

  for (int i = 0; i < FIELD_BYTES; i++)
    chroma[i] += 32767 - grey[i];
  write_bars ("colour=false pattern=multiburst", 1);

  g_autoptr (Run) luma = run_pipeline (READ);

  put ("a_chroma.tbc", chroma, 2 * FIELD_BYTES);
  assert_runs ("tbcsrc location=a_chroma.tbc ! tbcsink location=b.tbc");

  g_autoptr (Run) both = run_pipeline ("tbcsrc location=b.tbc ! cvbsdec");
  g_autofree char *refusal =
      run_to_the_end ("cvbstestsrc num-buffers=1 ! cvbssync ! tbcsink location=a.tbc");

  assert_ran (both, 1);
  ck_assert (memcmp (run_data (both, 0), run_data (luma, 0), PICTURE_SIZE / 2) == 0);
  assert_bars (measure_bars (run_data (both, 0)), 999, 1, 1.5);
  assert_says (refusal, "a_chroma.tbc");
}
GST_END_TEST

GST_START_TEST (levels_with_headroom_pale_luma_and_colour_alike)
{
  WORK_IN_TEMP_FOLDER ();
  write_bars ("", 1);
  put ("a.tbc.json",
      "{\"videoParameters\":{\"fieldWidth\":910,\"fieldHeight\":263,\"black16bIre\":16243.2,"
      "\"white16bIre\":56320.0}}",
      -1);

  g_autoptr (Run) run = run_pipeline (READ);
  const double span = 56320 - 16243.2;

  assert_near (picture_mean (run_data (run, 0), 0, (Area){ 160, 400, 60, 60 }),
      16 + 219 * (51200 - 16243.2) / span, 1);
  assert_near (
      measure_bars (run_data (run, 0)).saturation, 100 * (1 - (51200 - 18048) / span), 1.5);
}
GST_END_TEST

GST_START_TEST (a_full_disk_leaves_a_file_that_opens)
{
  WORK_IN_TEMP_FOLDER ();
  const struct rlimit limit = { 4 * FIELD_BYTES + 5000, RLIM_INFINITY };

  ck_assert (signal (SIGXFSZ, SIG_IGN) != SIG_ERR && setrlimit (RLIMIT_FSIZE, &limit) == 0);

  g_autofree char *error = run_to_the_end ("cvbstestsrc ! cvbssync ! tbcsink location=a.tbc");
  g_autoptr (Run) run = run_pipeline (READ);

  assert_says (error, "Could not write \"a.tbc\"");
  assert_listed ("numberOfSequentialFields", "4");
  assert_ran (run, 2);
  ck_assert (!run->warning);
}
GST_END_TEST

GST_START_TEST (what_cannot_be_written_is_named)
{
  WORK_IN_TEMP_FOLDER ();
  g_autofree char *nowhere = run_to_the_end ("cvbstestsrc ! cvbssync ! tbcsink location=no/a.tbc");
  g_autofree char *foreign =
      run_to_the_end ("cvbstestsrc standard=pal-n ! cvbssync ! tbcsink location=a.tbc");
  g_autofree char *mixed = run_to_the_end (
      "concat name=both ! cvbssync ! tbcsink location=a.tbc "
      "cvbstestsrc num-buffers=2 ! both. cvbstestsrc num-buffers=3 standard=pal ! both.");

  assert_says (nowhere, "no/a.tbc");
  assert_says (foreign, "this is pal-n");
  assert_says (mixed, "from ntsc to pal");
}
GST_END_TEST

/* The sample file is sparse, with a hole before its last frame. */
GST_START_TEST (a_two_hour_file_opens_and_seeks_in_little_memory)
{
  WORK_IN_TEMP_FOLDER ();
  const long n_fields = 432000;
  gsize size;

  write_bars ("", 1);

  g_autofree char *frame = contents ("a.tbc", &size);
  FILE *samples = fopen ("a.tbc", "r+"), *json = fopen ("a.tbc.json", "w");
  struct rusage before, after;
  gint64 duration = 0;
  int written = fputs ("{" PARAMETERS ",\"fields\":[", json);

  for (long i = 0; i < n_fields && written >= 0; i++)
    written = fprintf (json,
        "{\"isFirstField\":%s,\"seqNo\":%ld,\"dropOuts\":{\"startx\":[300],\"endx\":[320],"
        "\"fieldLine\":[%ld]}}%s",
        i % 2 ? "false" : "true", i + 1, 30 + i % 100, i + 1 < n_fields ? "," : "]}");
  ck_assert (fseek (samples, (n_fields - 2) * FIELD_BYTES, SEEK_SET) == 0 &&
      fwrite (frame, size, 1, samples) == 1);
  ck_assert (fclose (samples) == 0 && fclose (json) == 0);
  getrusage (RUSAGE_SELF, &before);

  g_autoptr (Run) run = run_prepare (READ);

  getrusage (RUSAGE_SELF, &after);
  ck_assert (gst_element_query_duration (run->pipeline, GST_FORMAT_TIME, &duration));
  assert_near (duration, 216000 * FRAME_SECONDS * GST_SECOND, 10);
  ck_assert (run_seek (run, 1, duration - 10 * GST_MSECOND, GST_CLOCK_TIME_NONE));
  run_play (run);
  assert_ran (run, 1);
  assert_exact_bars (run_data (run, 0));
#ifndef __SANITIZE_ADDRESS__
  assert_below (after.ru_maxrss - before.ru_maxrss, 32 * 1024);
#endif
}
GST_END_TEST

GST_START_TEST (a_uri_opens_it_in_a_player)
{
  WORK_IN_TEMP_FOLDER ();
  assert_runs ("cvbstestsrc num-buffers=2 ! cvbssync ! tbcsink location=\"tape 1%%.tbc\"");

  g_autoptr (Run) run = run_pipeline ("uridecodebin uri=tbc://%s/tape%%201%%25.tbc", temp_folder);

  assert_ran (run, 2);
  assert_exact_bars (run_data (run, 1));
}
GST_END_TEST

GST_START_TEST (a_file_that_is_being_read_is_not_written_over)
{
  WORK_IN_TEMP_FOLDER ();
  write_bars ("", 2);

  g_autoptr (Run) run = run_prepare (READ);
  g_autofree char *error =
      run_to_the_end ("cvbstestsrc num-buffers=3 ! cvbssync ! tbcsink location=./a.tbc");

  run_play (run);
  assert_says (error, "is being read");
  assert_ran (run, 2);
}
GST_END_TEST

GST_START_TEST (read_as_raw_samples_it_gives_a_hint)
{
  WORK_IN_TEMP_FOLDER ();
  write_bars ("", 3);

  g_autoptr (Run) run = run_pipeline ("filesrc location=a.tbc ! cvbsparse");

  assert_says (run->warning, "tbc://");
}
GST_END_TEST

GST_START_TEST (the_capture_itself_is_not_written_over)
{
  WORK_IN_TEMP_FOLDER ();
  assert_runs ("cvbstestsrc num-buffers=3 ! filesink location=raw");

  g_autofree char *error =
      run_to_the_end ("filesrc location=raw ! cvbsparse ! cvbssync ! tbcsink location=raw");
  g_autoptr (Run) run = run_pipeline ("filesrc location=raw ! cvbsparse ! cvbsdec");

  assert_says (error, "is the input");
  assert_ran (run, 3);
}
GST_END_TEST

static const char *const overwrites[] = {
  "tbcsrc location=a.tbc ! cvbsdec ! spottrack location=a.tbc ! fakesink",
  "tbcsrc location=a.tbc ! cvbsdec ! spottrack summary-location=a.tbc.json ! fakesink",
  "tbcsrc location=a.tbc.json ! cvbsdec ! spottrack plot-location=./a.tbc ! fakesink",
  "fdsrc fd=99 ! cvbsparse ! cvbssync ! tbcsink location=a.tbc",
  "fdsrc fd=99 ! cvbsparse ! cvbsdec ! spottrack location=a.tbc ! fakesink",
};

GST_START_TEST (no_kind_of_input_is_written_over)
{
  WORK_IN_TEMP_FOLDER ();
  assert_runs ("cvbstestsrc num-buffers=3 ! cvbssync ! tbcsink location=a.tbc");
  ck_assert_int_eq (dup2 (open ("a.tbc", O_RDONLY), 99), 99);

  g_autofree char *error = run_to_the_end ("%s", overwrites[__i__]);
  g_autoptr (Run) run = run_pipeline ("tbcsrc location=a.tbc ! cvbsdec");

  assert_says (error, "is the input");
  assert_ran (run, 3);
  ck_assert_msg (!run->warning, "%s", run->warning);
}
GST_END_TEST

/* The input and the output would both keep their chroma in a_chroma.tbc, but neither has separate
 * chroma. */
GST_START_TEST (a_name_that_is_only_like_the_input_will_do)
{
  WORK_IN_TEMP_FOLDER ();
  write_bars ("", 2);
  assert_runs ("tbcsrc location=a.tbc ! tbcsink location=a");

  g_autoptr (Run) run = run_pipeline ("tbcsrc location=a ! cvbsdec");

  assert_ran (run, 2);
}
GST_END_TEST

GST_START_TEST (a_refusal_leaves_no_new_file)
{
  WORK_IN_TEMP_FOLDER ();
  ck_assert (g_mkdir_with_parents ("a.tbc.json", 0700) == 0);

  g_autofree char *error =
      run_to_the_end ("cvbstestsrc num-buffers=3 ! cvbssync ! tbcsink location=a.tbc");

  assert_says (error, "a.tbc.json");
  ck_assert (!g_file_test ("a.tbc", G_FILE_TEST_EXISTS) && rmdir ("a.tbc.json") == 0);
}
GST_END_TEST

/* Each spliced piece ends after a whole frame (case 0) or half way through a field (case 1). */
GST_START_TEST (time_that_is_lost_at_edits_is_warned_of)
{
  WORK_IN_TEMP_FOLDER ();
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, 3);
  g_autoptr (GBytes) bytes = signal_store (&signal, SL_SAMPLE_U8);
  g_autoptr (GString) edited = g_string_new (NULL);

  for (int i = 0; i < 12; i++)
    g_string_append_len (edited, g_bytes_get_data (bytes, NULL), 910 * (__i__ ? 1181 : 1050));
  ck_assert (g_file_set_contents ("raw", edited->str, (gssize) edited->len, NULL));

  g_autoptr (Run) run = run_pipeline ("filesrc location=raw ! cvbsparse ! cvbssync ! tee name=t ! "
                                      "queue ! tbcsink location=a.tbc t. ! queue");

  if (__i__)
    assert_says (run->warning, "s shorter than");
  else
    ck_assert_msg (!run->warning, "%s", run->warning);
}
GST_END_TEST

TEST_MAIN ("tbc")
{
  ADD_FOR_EACH (tests, a_written_file_decodes_as_the_signal_does, systems);
  tcase_add_loop_test (tests, ntsc_samples_lie_on_the_i_and_q_axes, 0, 4);
  ADD_FOR_EACH (tests, with_no_sidecar_the_sync_pulses_give_the_format, systems);
  ADD_FOR_EACH (tests, a_damaged_file_gives_its_whole_frames_and_a_warning, damage);
  tcase_add_test (tests, what_cannot_be_read_is_named);
  tcase_add_loop_test (tests, listed_dropouts_are_covered, 0, 4);
  tcase_add_test (tests, separate_chroma_is_found_by_name_and_kept_apart);
  tcase_add_test (tests, levels_with_headroom_pale_luma_and_colour_alike);
  tcase_add_test (tests, a_full_disk_leaves_a_file_that_opens);
  tcase_add_test (tests, what_cannot_be_written_is_named);
  tcase_add_test (tests, a_two_hour_file_opens_and_seeks_in_little_memory);
  tcase_add_test (tests, a_file_that_is_being_read_is_not_written_over);
  tcase_add_test (tests, read_as_raw_samples_it_gives_a_hint);
  tcase_add_test (tests, a_uri_opens_it_in_a_player);
  tcase_add_test (tests, the_capture_itself_is_not_written_over);
  ADD_FOR_EACH (tests, no_kind_of_input_is_written_over, overwrites);
  tcase_add_test (tests, a_name_that_is_only_like_the_input_will_do);
  tcase_add_test (tests, a_refusal_leaves_no_new_file);
  tcase_add_loop_test (tests, time_that_is_lost_at_edits_is_warned_of, 0, 2);
}
