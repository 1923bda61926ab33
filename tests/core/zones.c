/* Zone files as people write them, and the shapes in them. */
#include <check.h>
#include <string.h>

#include "measure/zones.h"
#include "support/suite.h"

static GArray *
parse (const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));

  return sl_zones_parse (bytes, error);
}

/* The first is the documented form, which stored files have and which must always read. */
static const char *const spellings[] = {
  "[caf\xc3\xa9]\nrectangle=10;20;30;40.5\n\n[ring]\ncircle=100;100;10\n\n[wedge]\npolygon=0;0;10;"
  "0;0;10\n",
  "\xef\xbb\xbf# arena\r\n[caf\xc3\xa9]  \r\n  Rectangle = 10, 20, 30, 40.5\r\n; "
  "round\r\n[ring]\r\nCIRCLE=100 100 10 # cm\r\n[wedge]\r\npolygon=0,0; 10,0; 0,10;",
  "[cafe\xcc\x81]\rrectangle=\"10;20;30;40.5\"\r[ring]\rcircle=100;100;10;\r[wedge]\rpolygon=(0, "
  "0) (10, 0) (0, 10)\r",
};

START_TEST (every_spelling_gives_the_same_zones)
{
  static const struct {
    int zone;
    SlPoint at;
    gboolean inside;
  } points[] = { { 0, { 10, 20 }, TRUE }, { 0, { 39.9, 60.4 }, TRUE }, { 0, { 40, 30 }, FALSE },
    { 0, { 20, 60.5 }, FALSE }, { 1, { 107, 107 }, TRUE }, { 1, { 108, 107 }, FALSE },
    { 2, { 4, 5 }, TRUE }, { 2, { 6, 5 }, FALSE } };
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) zones = parse (spellings[_i], &error);

  g_assert_no_error (error);
  ck_assert_uint_eq (zones->len, 3);
  ck_assert_str_eq (g_array_index (zones, SlZone, 0).name, "caf\xc3\xa9");
  for (gsize i = 0; i < G_N_ELEMENTS (points); i++)
    ck_assert_int_eq (
        sl_zone_contains (&g_array_index (zones, SlZone, points[i].zone), points[i].at),
        points[i].inside);
}
END_TEST

static const char *const faults[][2] = {
  { "", "no zones" },
  { "[a]\n", "[a] has no rectangle" },
  { "[a]\nsquare=1;2;3\n", "\"square\"" },
  { "[a]\ncircle=1;2\n", "circle=x;y;radius" },
  { "[a]\nrectangle=1;2;0;4\n", "size over 0" },
  { "[a]\npolygon=1;2;3;4;5\n", "three points" },
  { "[a]\npolygon=10,5;20,5;100,5;20,5;100,5;90,5\n", "decimal mark" },
  { "[a]\ncircle=1;two;3\n", "1;two;3" },
  { "[a]\nrectangle=1,5;2;3\n", "decimal mark" },
  { "[a]\ncircle=1;2;3\n[a]\ncircle=4;5;6\n", "line 3 names [a] again" },
  { "[a]\ncircle=1;2;3\ncircle=4;5;6\n", "line 3 gives a zone a second shape" },
  { "[caf\xe9]\ncircle=1;2;3\n", "save the file as UTF-8" },
  { "circle=1;2;3\n", "group" },
  { "\x01\x02", "not text" },
};

START_TEST (faults_are_named)
{
  g_autoptr (GError) error = NULL;

  ck_assert_ptr_null (parse (faults[_i][0], &error));
  ck_assert_msg (strstr (error->message, faults[_i][1]), "%s", error->message);
}
END_TEST

TEST_MAIN ("zones")
{
  ADD_FOR_EACH (tests, every_spelling_gives_the_same_zones, spellings);
  ADD_FOR_EACH (tests, faults_are_named, faults);
}
