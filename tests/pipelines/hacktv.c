/* Tests the decoder on signals from hacktv, which shares no code or assumptions with our
 * encoder. */
#include <stdio.h>

#include "support/tube.h"

static const struct {
  int rate;
  const char *options;
} signals[] = {
  { 13500000, "" },
  { 14318181, "" },
  { 20000000, "--pixelrate 13500000" },
  { 28636363, "--vits" },
  { 40000000, "--pixelrate 13500000" },
};

/* Records hacktv's test card from 0.4 to 5.2 frames after its start. */
static TempFile *
record (const char *mode, int rate, const char *options)
{
  const gsize frame = (gsize) (rate * (strstr ("pal secam", mode) ? 0.04 : FRAME_SECONDS)),
              skip = 2 * (frame * 2 / 5), size = 2 * (frame * 26 / 5);
  /* Without -o file, hacktv would look for a radio to transmit on. */
  g_autofree char *command = g_strdup_printf (
      "hacktv -m %s -s %d %s -t int16 -o file:- test:colourbars", mode, rate, options);
  g_auto (GStrv) argv = NULL;
  guint8 *data = g_malloc (size);
  g_autoptr (GBytes) all = g_bytes_new_take (data, size);
  g_autoptr (GBytes) kept = g_bytes_new_from_bytes (all, skip, size - skip);
  GPid pid;
  int fd;

  ck_assert (g_shell_parse_argv (command, NULL, &argv, NULL));
  ck_assert_msg (
      g_spawn_async_with_pipes (NULL, argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL,
          NULL, NULL, &pid, NULL, &fd, NULL, NULL),
      "hacktv is not installed");

  FILE *output = fdopen (fd, "r");

  ck_assert_uint_eq (fread (data, 1, size, output), size);
  kill (pid, SIGKILL);
  ck_assert_int_eq (fclose (output), 0);
  return temp_file_new (kept);
}

GST_START_TEST (its_bars_decode_with_no_setting)
{
  g_autoptr (TempFile) file = record ("ntsc", signals[__i__].rate, signals[__i__].options);
  g_autoptr (Run) run = run_pipeline ("filesrc location=%s ! cvbsparse ! cvbsdec", file);
  int rate = 0;

  assert_ran (run, 4);
  ck_assert (gst_structure_get_int (run->first_message, "rate", &rate));
  ck_assert_int_eq (rate, signals[__i__].rate);
  /* hacktv's eight bars fill 52.9 us of active line, starting at 9.2 us. */
  for (guint i = 0; i < 4; i++)
    assert_bars (measure_bars_at (run_data (run, i), 2, 52.9 * 13.5 / 8, 150, 100), 1.5, 1.5, 2);
}
GST_END_TEST

/* Copies the top 480 rows of a 625-line frame, which include the bars, into a 720x480 picture. */
static void
take_bars (guint8 *picture, const guint8 *frame)
{
  memcpy (picture, frame, 720L * 480);
  memcpy (picture + 720L * 480, frame + 720L * 576, 360L * 480);
  memcpy (picture + 1080L * 480, frame + 1080L * 576, 360L * 480);
}

static void
assert_standard (const Run *run, const char *name)
{
  assert_ran (run, 4);
  ck_assert_str_eq (gst_structure_get_string (run->message, "standard"), name);
}

static const int pal_rates[] = { 13500000, 16000000, 20000000, 40000000 };

GST_START_TEST (its_pal_bars_decode_with_no_setting)
{
  g_autoptr (TempFile) file = record ("pal", pal_rates[__i__], "--pixelrate 13500000");
  g_autoptr (Run) run = run_pipeline ("filesrc location=%s ! cvbsparse ! cvbsdec", file);
  g_autofree guint8 *picture = g_malloc (PICTURE_SIZE);
  int rate = 0;

  assert_standard (run, "pal");
  ck_assert (!run->warning);
  ck_assert (gst_structure_get_int (run->first_message, "rate", &rate));
  ck_assert_int_eq (rate, pal_rates[__i__]);
  for (guint i = 0; i < 4; i++) {
    take_bars (picture, run_data (run, i));
    assert_bars (measure_bars_at (picture, 8, 52 * 13.5 / 8, 150, 100), 1.5, 1.5, 2);
  }
}
GST_END_TEST

/* hacktv's PAL-M has no setup and a non-standard burst amplitude, so only the hue is checked. */
GST_START_TEST (its_pal_m_has_the_right_hue)
{
  g_autoptr (TempFile) file = record ("525pal", 13500000, "");
  g_autoptr (Run) run = run_pipeline ("filesrc location=%s ! cvbsparse ! cvbsdec", file);

  assert_standard (run, "pal-m");
  assert_below (measure_bars_at (run_data (run, 1), 2, 52.9 * 13.5 / 8, 150, 100).hue, 1.5);
}
GST_END_TEST

GST_START_TEST (secam_gets_a_warning_and_a_clean_grey_picture)
{
  g_autoptr (TempFile) file = record ("secam", pal_rates[__i__], "--pixelrate 13500000");
  g_autoptr (Run) run = run_pipeline ("filesrc location=%s ! cvbsparse ! cvbsdec", file);
  g_autofree guint8 *picture = g_malloc (PICTURE_SIZE);

  assert_standard (run, "secam");
  assert_says (run->warning, "SECAM");
  take_bars (picture, run_data (run, 0));
  assert_below (picture_deviation (picture, 0, (Area){ 215, 150, 40, 100 }, 131.1), 3);
  for (int plane = 1; plane < 3; plane++)
    ck_assert (picture_deviation (picture, plane, (Area){ 0, 0, 720, 480 }, 128) == 0);
}
GST_END_TEST

/* At 16 MS/s a line is 1024 samples. The first whole frame starts 375 lines into the recording. */
GST_START_TEST (our_pal_has_the_same_pulses_and_bursts)
{
  g_autoptr (TempFile) file = record ("pal", 16000000, "");
  g_autoptr (GMappedFile) mapped = g_mapped_file_new (file, FALSE, NULL);
  const gint16 *theirs = (const gint16 *) g_mapped_file_get_contents (mapped) + 375 * 1024;
  g_auto (Signal) ours = signal_of_standard (SL_STANDARD_PAL, SL_INTERLACED, 16000000, 1);
  /* 0H is 1.2 samples into our line. These sample positions fall inside or between the line sync,
   * equalising and broad pulses. */
  static const int places[] = { 20, 56, 300, 480, 532, 568, 812, 992 };

  for (int line = 0; line < 625; line++) {
    float swings[2] = { 0 };

    for (gsize i = 0; i < G_N_ELEMENTS (places); i++) {
      float sums[2] = { 0 };

      for (int at = line * 1024 + places[i] - 5; at < line * 1024 + places[i] + 6; at++) {
        sums[0] += ours.ire[at + 1] / 11;
        sums[1] += (float) theirs[at] / 229.4F / 11;
      }
      ck_assert_msg ((sums[0] < -30) == (sums[1] < -30), "line %d at %d", line + 1, places[i]);
    }
    for (int at = line * 1024 + 100; at < line * 1024 + 116; at++) {
      swings[0] += powf (ours.ire[at + 1], 2) / 8;
      swings[1] += powf ((float) theirs[at] / 229.4F, 2) / 8;
    }
    /* Lines beside the vertical interval are skipped, because their burst blanking varies from
     * frame to frame. */
    if (line > 6 && line < 620 && (line < 308 || line > 319))
      assert_near (sqrtf (swings[0]), sqrtf (swings[1]), 1);
  }
}
GST_END_TEST

GST_START_TEST (its_bars_land_in_the_small_targets_of_the_vectorscope)
{
  g_autoptr (TempFile) file = record ("ntsc", signals[__i__].rate, signals[__i__].options);
  g_autoptr (Run) run =
      run_pipeline ("filesrc location=%s ! cvbsparse ! cvbsscope view=vector", file);

  assert_ran (run, 4);
  assert_bars_on_target (run, 1);
}
GST_END_TEST

TEST_MAIN ("hacktv")
{
  ADD_FOR_EACH (tests, its_bars_decode_with_no_setting, signals);
  ADD_FOR_EACH (tests, its_pal_bars_decode_with_no_setting, pal_rates);
  tcase_add_test (tests, its_pal_m_has_the_right_hue);
  ADD_FOR_EACH (tests, secam_gets_a_warning_and_a_clean_grey_picture, pal_rates);
  tcase_add_test (tests, our_pal_has_the_same_pulses_and_bursts);
  ADD_FOR_EACH (tests, its_bars_land_in_the_small_targets_of_the_vectorscope, signals);
}
