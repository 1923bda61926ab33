/* Tests bmpdec on files that are assembled here, byte by byte. */
#include "support/video.h"

typedef struct {
  const char *data;
  gsize size;
} Bytes;

#define BYTES(text) \
  { \
    text, sizeof (text) - 1 \
  }

/* Black, red and blue. */
#define PALETTE \
  "\0\0\0\0" \
  "\0\0\xff\0" \
  "\xff\0\0\0"

/* Each file is a 3x2 picture: red, blue and black above black, black and red. */
static const struct {
  int version, height, depth, compression;
  Bytes tables; /* masks or a palette, from byte 54 or the end of the header */
  Bytes pixels;
} files[] = {
  { 40, 2, 8, 0, BYTES (PALETTE),
      BYTES ("\0\0\1\0"
             "\1\2\0\0") },
  { 40, -2, 8, 0, BYTES (PALETTE),
      BYTES ("\1\2\0\0"
             "\0\0\1\0") },
  { 124, 2, 4, 0, BYTES (PALETTE),
      BYTES ("\x00\x10\0\0"
             "\x12\0\0\0") },
  { 64, 2, 2, 0, BYTES (PALETTE),
      BYTES ("\x04\0\0\0"
             "\x60\0\0\0") },
  { 12, 2, 8, 0,
      BYTES ("\0\0\0"
             "\0\0\xff"
             "\xff\0\0"),
      BYTES ("\0\0\1\0"
             "\1\2\0\0") },
  /* The RLE8 file has a delta, a run and a literal. The RLE4 file has no end-of-bitmap code. */
  { 40, 2, 8, 1, BYTES (PALETTE),
      BYTES ("\0\2\2\0"
             "\1\1"
             "\0\0"
             "\0\3\1\2\0\0"
             "\0\1") },
  { 40, 2, 4, 2, BYTES (PALETTE),
      BYTES ("\0\3\x00\x10"
             "\0\0"
             "\2\x12"
             "\2\0") },
  { 40, 2, 16, 0, BYTES (""),
      BYTES ("\0\0\0\0\0\x7c\0\0"
             "\0\x7c\x1f\0\0\0\0\0") },
  { 40, 2, 16, 3, BYTES ("\0\xf8\0\0\xe0\7\0\0\x1f\0\0\0"),
      BYTES ("\0\0\0\0\0\xf8\0\0"
             "\0\xf8\x1f\0\0\0\0\0") },
  { 40, 2, 24, 0, BYTES (PALETTE),
      BYTES ("\0\0\0\0\0\0\0\0\xff..."
             "\0\0\xff\xff\0\0\0\0\0...") },
  { 40, 2, 32, 0, BYTES (""),
      BYTES ("\0\0\0.\0\0\0.\0\0\xff."
             "\0\0\xff.\xff\0\0.\0\0\0.") },
  /* Ten bits per component, with red in the lowest bits. */
  { 108, 2, 32, 3, BYTES ("\xff\3\0\0\0\xfc\x0f\0\0\0\xf0\x3f"),
      BYTES ("\0\0\0\0\0\0\0\0\xff\3\0\0"
             "\xff\3\0\0\0\0\xf0\x3f\0\0\0\0") },
};

static GByteArray *
file_new (int index)
{
  const int version = files[index].version;
  const gsize tables = files[index].compression == 3 ? 54 : 14 + version;
  const gsize offset = MAX (tables + files[index].tables.size, 14U + version),
              size = offset + files[index].pixels.size;
  guint8 *data = g_malloc0 (size);

  data[0] = 'B';
  data[1] = 'M';
  UINT32_AT (data + 2) = size;
  UINT32_AT (data + 10) = offset;
  data[14] = (guint8) version;
  data[18] = 3;
  if (version == 12) {
    data[20] = 2;
    data[22] = 1;
    data[24] = 8;
  } else {
    UINT32_AT (data + 22) = files[index].height;
    data[26] = 1;
    data[28] = (guint8) files[index].depth;
    data[30] = (guint8) files[index].compression;
    UINT32_AT (data + 38) = 2835;
    UINT32_AT (data + 42) = 1417;
  }
  memcpy (data + tables, files[index].tables.data, files[index].tables.size);
  memcpy (data + offset, files[index].pixels.data, files[index].pixels.size);
  return g_byte_array_new_take (data, size);
}

static Run *
decode (const guint8 *data, gsize size, int block_size, const char *then)
{
  g_autoptr (GBytes) bytes = g_bytes_new (data, size);
  g_autoptr (TempFile) file = temp_file_new (bytes);

  return run_pipeline ("filesrc location=%s blocksize=%d ! bmpdec ! %s", file, block_size, then);
}

#define TO_RGBA "video/x-raw,format=RGBA"
#define EXPECTED \
  "\xff\0\0\xff" \
  "\0\0\xff\xff" \
  "\0\0\0\xff" \
  "\0\0\0\xff" \
  "\0\0\0\xff" \
  "\xff\0\0\xff"

GST_START_TEST (every_kind_of_file_gives_the_picture)
{
  g_autoptr (GByteArray) file = file_new (__i__);
  g_autoptr (Run) direct = decode (file->data, file->len, 1, TO_RGBA);
  g_autoptr (Run) converted = decode (file->data, file->len, 4096, "videoconvert ! " TO_RGBA);
  int n, d;

  assert_ran (direct, 1);
  ck_assert (gst_buffer_memcmp (run_buffer (direct, 0), 0, EXPECTED, sizeof EXPECTED - 1) == 0);
  ck_assert (gst_buffer_memcmp (run_buffer (converted, 0), 0, EXPECTED, sizeof EXPECTED - 1) == 0);
  ck_assert (gst_structure_get_fraction (
      gst_caps_get_structure (direct->caps, 0), "pixel-aspect-ratio", &n, &d));
  ck_assert (n == 1 && d == (files[__i__].version == 12 ? 1 : 2));
}
GST_END_TEST

GST_START_TEST (a_sequence_may_be_cut_at_any_byte)
{
  g_autoptr (GByteArray) all = g_byte_array_new ();

  for (int i = 0; i < (int) G_N_ELEMENTS (files); i++) {
    g_autoptr (GByteArray) file = file_new (i);

    /* File 2 has a colour profile after its pixels, file 7 states no size, and file 9 has padding
     * that its size leaves out. */
    if (i == 2 || i == 9)
      g_byte_array_append (file, (const guint8 *) (i == 2 ? "BMicc" : "\0\0\0\0\0"), 5);
    if (i == 2 || i == 7)
      UINT32_AT (file->data + 2) = i == 2 ? file->len : 0;
    g_byte_array_append (all, file->data, file->len);
  }

  g_autoptr (Run) run = decode (all->data, all->len, (int[]){ 1, 7, 100, 9999 }[__i__], TO_RGBA);

  assert_ran (run, G_N_ELEMENTS (files));
  for (guint i = 0; i < run->buffers->len; i++)
    ck_assert (gst_buffer_memcmp (run_buffer (run, i), 0, EXPECTED, sizeof EXPECTED - 1) == 0);
}
GST_END_TEST

GST_START_TEST (a_file_that_ends_at_any_byte_is_called_truncated)
{
  g_autoptr (GByteArray) file = file_new (__i__ ? 8 : 5);

  for (guint size = 0; size < file->len; size++) {
    g_autoptr (Run) run = decode (file->data, size, 4096, TO_RGBA);

    assert_says (run->error, size ? "truncated" : "empty");
  }
}
GST_END_TEST

static const struct {
  int file, place;
  guint32 value;
  const char *words;
} lies[] = {
  { 0, 0, 0x474e5089, "not a BMP" },
  { 0, 2, 9999, "claims 9999 bytes" },
  { 0, 10, 20, "inside the header" },
  { 0, 10, 0x7fffffff, "too far in" },
  { 0, 14, 41, "header size of 41" },
  { 0, 18, 0, "0x2" },
  { 0, 18, -3, "-3x2" },
  { 0, 18, 300, "300x2 pixels need" },
  { 0, 18, 0x7fffffff, "over the limit" },
  { 0, 22, 0x80000000, "over the limit" },
  { 0, 26, 0x80002, "2 planes" },
  { 0, 28, 7, "depth of 7" },
  { 0, 30, 4, "compression type 4" },
  { 0, 30, 2, "does not go with" },
  { 0, 46, 200, "palette of 200" },
  { 0, 66, 3, "index 3" },
  { 5, 34, 0x7fffffff, "cannot be right" },
  { 5, 34, 6, "end after 0 of 2 rows" },
  { 5, 66, 0x01010109, "outside the picture" },
  { 8, 54, 0xff00, "masks" },
};

GST_START_TEST (lies_are_named)
{
  g_autoptr (GByteArray) file = file_new (lies[__i__].file);

  UINT32_AT (file->data + lies[__i__].place) = lies[__i__].value;

  g_autoptr (Run) run = decode (file->data, file->len, 4096, TO_RGBA);

  assert_says (run->error, lies[__i__].words);
}
GST_END_TEST

GST_START_TEST (grey_palettes_and_alpha_keep_their_kind)
{
  static const char *const formats[] = { "GRAY8", "RGB8P", "BGRA", "BGR" };
  g_autoptr (Run) in =
      run_pipeline ("videotestsrc num-buffers=2 pattern=ball foreground-color=0x80c04020 ! "
                    "video/x-raw,format=%s,framerate=5/1",
          formats[__i__]);
  g_autoptr (Run) out =
      run_pipeline ("videotestsrc num-buffers=2 pattern=ball foreground-color=0x80c04020 ! "
                    "video/x-raw,format=%s,framerate=5/1 ! bmpenc ! bmpdec%s",
          formats[__i__], __i__ == 1 ? " ! video/x-raw,format={GRAY8,RGB8P};video/x-raw" : "");

  assert_ran (out, 2);
  ck_assert_str_eq (
      gst_structure_get_string (gst_caps_get_structure (out->caps, 0), "format"), formats[__i__]);
  ck_assert (memcmp (run_data (in, 1), run_data (out, 1), 320L * 240) == 0);
  ck_assert_uint_eq (GST_BUFFER_PTS (run_buffer (out, 1)), GST_SECOND / 5);
}
GST_END_TEST

GST_START_TEST (a_stock_scaler_keeps_a_palettes_colours)
{
  g_autoptr (GByteArray) file = file_new (0);

  file->data[54] = 77;

  g_autoptr (Run) run = decode (file->data, file->len, 4096,
      "videoscale method=0 ! video/x-raw,width=6,height=4 ! videoconvert ! " TO_RGBA);

  ck_assert (gst_buffer_memcmp (run_buffer (run, 0), 5 * 4, "\0\0\x4d\xff", 4) == 0);
}
GST_END_TEST

GST_START_TEST (stray_bytes_are_blamed_on_the_image_before)
{
  g_autoptr (GByteArray) file =
      g_byte_array_append (file_new (0), (const guint8 *) "\r\n\x1ajunk", 7);
  g_autoptr (Run) padded = decode (file->data, file->len - 4, 4096, TO_RGBA);
  g_autoptr (Run) stray = decode (file->data, file->len, 4096, TO_RGBA);

  assert_ran (padded, 1);
  assert_says (stray->error, "the BMP file: what follows it");
}
GST_END_TEST

GST_START_TEST (it_does_not_displace_a_stock_decoder)
{
  g_autoptr (GstElementFactory) factory = gst_element_factory_find ("bmpdec");

  ck_assert (gst_plugin_feature_get_rank (GST_PLUGIN_FEATURE (factory)) < GST_RANK_MARGINAL);
}
GST_END_TEST

TEST_MAIN ("bmpdec")
{
  ADD_FOR_EACH (tests, every_kind_of_file_gives_the_picture, files);
  tcase_add_loop_test (tests, a_sequence_may_be_cut_at_any_byte, 0, 4);
  tcase_add_loop_test (tests, a_file_that_ends_at_any_byte_is_called_truncated, 0, 2);
  ADD_FOR_EACH (tests, lies_are_named, lies);
  tcase_add_loop_test (tests, grey_palettes_and_alpha_keep_their_kind, 0, 4);
  tcase_add_test (tests, a_stock_scaler_keeps_a_palettes_colours);
  tcase_add_test (tests, stray_bytes_are_blamed_on_the_image_before);
  tcase_add_test (tests, it_does_not_displace_a_stock_decoder);
}
