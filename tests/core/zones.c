/* Tests the zone reader on files as people write them, and the geometry of the shapes. */
#include <check.h>
#include <math.h>
#include <string.h>

#include "support/suite.h"
#include "track/measure/zonefile.h"

static GArray *
parse (const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));

  return sl_zones_parse (bytes, error);
}

/* The first spelling is the documented form. Existing files use it, so it must always be
 * accepted. */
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

static void
assert_member (const GArray *zones, guint index, const char *name, double x, double y)
{
  const SlZone *zone = &g_array_index (zones, SlZone, index);

  ck_assert_str_eq (zone->name, name);
  assert_below (sl_distance (sl_zone_middle (zone), (SlPoint){ x, y }), 1e-9);
}

START_TEST (a_grid_is_named_as_a_plate_is)
{
  g_autoptr (GArray) zones = parse ("[plate]\ncircle=20;30;4\nrows=32\ncolumns=48\nlast=490;340\n"
                                    "Arena = Yes # wells\ntargets=2\nreal_width=1.5\n"
                                    "[centre]\ncircle=20;30;2\nrows=2\ncolumns=3\nlast=39;42\n"
                                    "top-right=40;32\n",
      NULL);
  g_autoptr (GArray) arenas = sl_arenas_new (zones, 1, NULL);

  ck_assert_uint_eq (zones->len, 1536 + 6);
  assert_member (zones, 0, "A1", 20, 30);
  assert_member (zones, 49, "B2", 30, 40);
  assert_member (zones, 1535, "AF48", 490, 340);
  assert_member (zones, 1536 + 3, "centre B1", 19, 40);
  ck_assert (g_array_index (zones, SlZone, 1535).real_width == 1.5);
  ck_assert_uint_eq (arenas->len, 1536);
  ck_assert_int_eq (sl_arenas_count_targets (arenas), 2 * 1536);
}
END_TEST

START_TEST (a_row_of_tubes_may_slope)
{
  g_autoptr (GArray) zones =
      parse ("[tubes]\nrectangle=0;0;10;100\ncolumns=3\nlast=45;54\narena=true\n", NULL);

  assert_member (zones, 1, "A2", 25, 52);
  assert_near (sl_zone_distance (&g_array_index (zones, SlZone, 0), (SlPoint){ 13, 104 }), 5, 1e-9);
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
  { "[a]\ncircle=1;2;3\narena=true\nARENA=false\n", "line 4 gives a zone a second arena" },
  { "[a]\ncircle=1;2;3\narena=wahr\n", "must be true or false" },
  { "[a]\ncircle=1;2;3\narena=true\nhidden=true\n", "both an arena and hidden" },
  { "[a]\ncircle=1;2;3\ntargets=2\n", "needs arena=true" },
  { "[a]\ncircle=1;2;3\narena=true\ntargets=1.5\n", "whole number" },
  { "[a]\ncircle=1;2;3\narena=true\nreal-width=6,4\n", "decimal mark" },
  { "[a]\ncircle=1;2;3\nrows=8\n", "last=x;y" },
  { "[a]\ncircle=1;2;3\nlast=9;9\n", "rows or columns" },
  { "[a]\ncircle=1;2;3\nrows=99\ncolumns=99\nlast=999;999\n", "more than 4096" },
  { "[a]\ncircle=0;0;9\ncolumns=3\nlast=20;0\narena=true\n", "A1 and A2 overlap" },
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
  tcase_add_test (tests, a_grid_is_named_as_a_plate_is);
  tcase_add_test (tests, a_row_of_tubes_may_slope);
  ADD_FOR_EACH (tests, faults_are_named, faults);
}
