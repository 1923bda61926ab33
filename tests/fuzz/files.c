/* Fuzzes the file readers. Each reader must give either a usable result or an error. */
#include <glib/gstdio.h>
#include <unistd.h>

#include "bands/classfile.h"
#include "bands/transfer.h"
#include "bmp/read.h"
#include "fuzz/targets.h"
#include "palettes/palettefile.h"
#include "tbc/reader.h"
#include "track/measure/zonefile.h"

/* A larger picture is slow to decode and reaches no further code. */
#define MAX_PIXELS (1 << 18)

void
fuzz_bmp (GBytes *input)
{
  g_autoptr (GError) error = NULL;
  gsize size;
  const guint8 *data = g_bytes_get_data (input, &size);
  SlBmpHeader header;

  if (!sl_bmp_header_read (&header, data, size, &error)) {
    g_assert_nonnull (error);
    return;
  }
  if (header.pixel_offset + header.pixel_size > size ||
      (gint64) header.width * header.height > MAX_PIXELS)
    return;
  for (int step = 1; step <= 4; step += step == 1 ? 2 : 1) {
    g_autofree guint8 *pixels = g_malloc ((gsize) header.width * header.height * step);
    const SlPlane plane = { pixels, (gssize) header.width * step, step, header.width, header.height,
      8 };
    const SlBmpTarget target = step > 1 ? SL_BMP_TO_BGR
        : sl_bmp_is_grey (&header)      ? SL_BMP_TO_GREY
                                        : SL_BMP_TO_INDICES;

    if (step > 1 || header.depth <= 8)
      sl_bmp_read (&plane, target, &header, data + header.pixel_offset, NULL);
  }
}

void
fuzz_palette (GBytes *input)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) colours = sl_palette_parse (input, &error);

  g_assert_true (colours ? colours->len >= 2 : error != NULL);
}

void
fuzz_zones (GBytes *input)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) zones = sl_zones_parse (input, &error);

  g_assert_true (zones || error);
  for (guint i = 0; zones && i < zones->len; i++)
    sl_zone_contains (&g_array_index (zones, SlZone, i), (SlPoint){ 10, 10 });
}

/* Any classes that parse must also survive being saved and parsed again. */
void
fuzz_classes (GBytes *input)
{
  g_autoptr (GError) error = NULL;
  SlClass classes[SL_N_CLASSES] = { 0 }, again[SL_N_CLASSES] = { 0 };

  if (!sl_classes_parse (classes, input, &error)) {
    g_assert_nonnull (error);
    return;
  }

  g_autofree char *text = sl_classes_format (classes);
  g_autoptr (GBytes) saved = g_bytes_new (text, strlen (text));

  sl_classes_parse (again, saved, &error);
  g_assert_no_error (error);
  for (int k = 0; k < SL_N_CLASSES; k++) {
    g_assert_cmpmem (&classes[k].box, sizeof (SlClassBox), &again[k].box, sizeof (SlClassBox));
    g_free (classes[k].name);
    g_free (again[k].name);
  }
}

void
fuzz_table (GBytes *input)
{
  g_autoptr (GError) error = NULL;
  SlTransfer transfer = { .steps = SL_TRANSFER_TABLE };
  guint8 levels[256];

  if (!sl_transfer_table_parse (&transfer.table, input, &error)) {
    g_assert_nonnull (error);
    return;
  }
  sl_transfer_tabulate (&transfer, levels, 255, NULL);
  g_array_unref (transfer.table.points);
}

/* Writes the input beside a.tbc in the current folder: as an SQLite sidecar if the input starts
 * with 'S', and otherwise as a JSON sidecar. */
void
fuzz_sidecar (GBytes *input)
{
  gsize size;
  const char *data = g_bytes_get_data (input, &size);
  const char *name = size > 0 && data[0] == 'S' ? "a.tbc.db" : "a.tbc.json";
  g_autoptr (GPtrArray) warnings = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GError) error = NULL;

  g_assert_true (g_file_test ("a.tbc", G_FILE_TEST_EXISTS));
  g_assert_true (
      g_file_set_contents_full (name, data, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0666, NULL));

  g_autoptr (SlTbcReader) reader = sl_tbc_reader_open ("a.tbc", warnings, &error);
  g_autofree guint8 *field =
      reader ? g_malloc (sl_stored_size (sl_tbc_reader_format (reader))) : NULL;

  g_assert_true (reader || error);
  for (gint64 i = 0; reader && i < sl_tbc_reader_n_fields (reader); i++)
    g_assert_true (sl_tbc_reader_read (reader, i, field, NULL));
  g_unlink (name);
}
