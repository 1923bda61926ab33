/* Tests the palette reader on files in the forms that people really save. */
#include <check.h>
#include <string.h>

#include "palettes/palettefile.h"
#include "support/suite.h"

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): long lines and escapes are split on purpose */
static const char *const spellings[] = {
  "0 0 51\n255 102 0\n204 255 255\n",
  "\xef\xbb\xbf"
  "0,0,51\r\n255,102,0\r\n204,255,255",
  "0, 0, 51\r255, 102, 0\r204, 255, 255\r\x1a",
  "sep=;\nMy palette;;\nR;G;B\n0;0;51\n;;\n255;102;0\n204;255;255\n\n\n",
  "\"Red\",\"Green\",\"Blue\"\n\"0\",\"0\",\"51\"\n\"255\",\"102\",\"0\"\n\"204\",\"255\","
  "\"255\"\n",
  "Index\tRed\tGreen\tBlue\n0\t0\t0\t51\n1\t255\t102\t0\n2\t204\t255\t255\n",
  "GIMP Palette\nName: 3 colours\nColumns: 3\n#\n  0   0  51\tnuit d'\xe9t\xe9\n255 102   0\t12, "
  "13\n204 255 255 Untitled\n",
  "# from a plotting library\n0.0 0.0 0.2\n1.000e+00 4.000e-01 0\n0.8 1 1\n",
  "Palette 2 of 3\nname,B,G,R\nnight,51,0,0\nfire,0,102,255\nice,255,255,204\n",
  "Class id,R,G,B,A\n1,0,0,51,255\n2,255,102,0,255\n3,204,255,255,255\n",
  "Name,R,G,B\nClass 1,0,0,51\n\"Forest, dense\",255,102,0\n3 day ice,204,255,255 # pale\n",
  "Grey level;Red (0-255);Green (0-255);Blue (0-255)\n0;0;0;51\n1;255;102;0\n2;204;255;255\n",
  "Hex,R,G,B\n#000033,0,0,51\n#ff6600,255,102,0\n#ccffff,204,255,255\n",
  "# Blue night, green nowhere, red fire\n0,0,51\n255,102,0\n204,255,255\n",
  "Name,R,G,B\n\xed\xee\xf7\xfc \xe0,0,0,51\n<b>a b</b>,255,102,0\nice,204,255,255\n",
  "0 0 51 night, deep, cold\n255 102 0\n204 255 255\n",
  "R G B\n0 0 0 51\n1 255 102 0\n2 204 255 255\n",
  "\xef\xbc\x90 0 51\n255 102 0\n204 255 255\n",
  "# B,G,R\n51,0,0\n0,102,255\n255,255,204\n",
  "0,1,2\n0.0,0.0,0.2\n1.0,0.4,0.0\n0.8,1.0,1.0\n",
  ",0,1,2\n0,0,0,51\n1,255,102,0\n2,204,255,255\n",
  "0;0;0,2\n1;0,4;0\n0,8;1;1\n",
  "0 0 51 255\n255 102 0 255\n204 255 255 255\n",
  "0\xc2\xa0"
  "0\xc2\xa0"
  "51\n255 102 0 # orange\n204 255 255\n",
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

static GArray *
parse (const void *data, gsize size, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new (data, size);

  return sl_palette_parse (bytes, error);
}

static void
assert_reads (const char *data, gsize size)
{
  static const guint32 expected[] = { 0x000033, 0xff6600, 0xccffff };
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) colours = parse (data, size, &error);

  ck_assert_msg (colours, "%s", error ? error->message : "");
  ck_assert_uint_eq (colours->len, 3);
  ck_assert (memcmp (colours->data, expected, sizeof expected) == 0);
}

START_TEST (every_spelling_gives_the_same_colours)
{
  assert_reads (spellings[_i], strlen (spellings[_i]));
}
END_TEST

static const char *const encodings[] = { "UTF-16", "UTF-16LE", "UTF-16BE" };

START_TEST (utf16_is_read)
{
  gsize size;
  g_autofree char *data = g_convert (spellings[5], -1, encodings[_i], "UTF-8", NULL, &size, NULL);

  assert_reads (data, size);
}
END_TEST

/* Case 1 contains only bytes that could also occur in a text file. */
START_TEST (imagej_binary_tables_are_read)
{
  guint8 file[32 + 768] = "ICOL", *table = file + 32;

  for (int i = 0; i < 768; i++)
    table[i] = (guint8) (_i == 1 ? 200 + i / 256 : i % 256 / (1 + i / 256));

  g_autoptr (GArray) colours = _i == 2 ? parse (file, sizeof file, NULL) : parse (table, 768, NULL);

  ck_assert_uint_eq (colours->len, 256);
  ck_assert_uint_eq (g_array_index (colours, guint32, 255), _i == 1 ? 0xc8c9ca : 0xff7f55);
}
END_TEST

static const char *const faults[][2] = {
  { "", "at least two rows" },
  { "1 2 3\n", "has 1" },
  { "1 2 3\n4 5\n6 7 8\n", "line 2" },
  { "1 2\n4 5 6\n6 7 8\n", "line 1" },
  { "1 2 3\n4 five 6\n6 7 8\n", "line 2 has no number for green" },
  { "1,2,3\n4,,6,9\n6,7,8\n", "line 2" },
  { "1 2 3\n4 5 256\n", "line 2 has 256" },
  { "1 2 3\n4 -5 6\n", "line 2 has -5" },
  { "0 0 9 255\n1 5 5 255\n2 9 0 255\n", "two ways" },
  { "0 0 0 255\n64 0 255 255\n255 255 0 0\n", "two ways" },
  { "#DIV/0!,2,3\n4,5,6\n7,8,9\n", "line 1" },
  { "i,R,G,B\n0,1,2,3\n1,4,5,6\nTotal,5,7,9\n", "line 4" },
  { "R,G,B\nn/a,2,3\n4,5,6\n7,8,9\n", "line 2 has no number for red" },
  { "Name,R,G,B\nsea,n/a,2,3\nsand,4,5,6\nice,7,8,9\n", "line 2 has no number for red" },
  { "0\t1\t2\t3\n1\t\t5\t6\n2\t7\t8\t9\n", "line 2" },
  { "\x89PNG\r\n\x1a\n\x01", "neither text" },
};

START_TEST (faults_are_named)
{
  g_autoptr (GError) error = NULL;

  ck_assert_ptr_null (parse (faults[_i][0], strlen (faults[_i][0]), &error));
  ck_assert_msg (strstr (error->message, faults[_i][1]), "%s", error->message);
}
END_TEST

TEST_MAIN ("palettefile")
{
  ADD_FOR_EACH (tests, every_spelling_gives_the_same_colours, spellings);
  ADD_FOR_EACH (tests, utf16_is_read, encodings);
  tcase_add_loop_test (tests, imagej_binary_tables_are_read, 0, 3);
  ADD_FOR_EACH (tests, faults_are_named, faults);
}
