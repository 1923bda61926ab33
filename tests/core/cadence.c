/* Tests the cadence, which decides the input frame that each output field shows. */
#include <check.h>
#include <math.h>

#include "composite/encoder/cadence.h"
#include "support/suite.h"

#define FIELD_RATE (60000 / 1001.0)

/* Returns one letter for each field, naming the frame that the field shows. Upper case means the
 * whole frame or its top field, and lower case its bottom field. */
static char *
play (double fps, int first_parity, int frames)
{
  GString *shown = g_string_new (NULL);
  SlCadence cadence = { 0 };
  int parity;

  for (int n = 0; n < frames; n++) {
    /* Times are rounded to whole milliseconds, as in Matroska. */
    const double start = round (1000 * n / fps) / 1000, end = round (1000 * (n + 1) / fps) / 1000;

    cadence.frame = (SlCadenceFrame){ start * FIELD_RATE, (end - start) * FIELD_RATE,
      FIELD_RATE / fps, first_parity };
    while (sl_cadence_next (&cadence, &parity))
      g_string_append_c (shown, (char) ((parity == 1 ? 'a' : 'A') + n % 26));
  }
  return g_string_free (shown, FALSE);
}

static const struct {
  double fps;
  int first_parity;
  const char *shown;
} cases[] = {
  { FIELD_RATE, SL_BOTH_FIELDS, "ABCDEF" },
  { FIELD_RATE / 2, SL_BOTH_FIELDS, "AABBCCDDEEFF" },
  { FIELD_RATE * 0.4, SL_BOTH_FIELDS, "AAABBCCCDDEEEFF" },
  { FIELD_RATE * 2, SL_BOTH_FIELDS, "ACE" },
  { FIELD_RATE / 2, 0, "AaBbCcDdEeFf" },
  /* For bottom-field-first video, one extra field at the start moves the bottom rows on to the
   * lines of the signal's second field. */
  { FIELD_RATE / 2, 1, "aaAbBcCdDeEfF" },
  { 25, 0, "AaaBbCcDDdEeFff" },
};

START_TEST (frames_fall_on_fields)
{
  g_autofree char *shown = play (cases[_i].fps, cases[_i].first_parity, 6);

  ck_assert_str_eq (shown, cases[_i].shown);
}
END_TEST

START_TEST (thirty_interlaced_frames_a_second_slip_by_whole_frames)
{
  g_autofree char *shown = play (30, 0, 3000);
  const gsize length = strlen (shown);

  ck_assert_uint_eq (length, 5994);
  for (gsize i = 0; i < length; i += 2)
    ck_assert_int_eq (shown[i + 1], shown[i] - 'A' + 'a');
}
END_TEST

TEST_MAIN ("cadence")
{
  ADD_FOR_EACH (tests, frames_fall_on_fields, cases);
  tcase_add_test (tests, thirty_interlaced_frames_a_second_slip_by_whole_frames);
}
