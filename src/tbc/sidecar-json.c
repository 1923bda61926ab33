/* Reads a .tbc.json sidecar. A long tape's sidecar is hundreds of megabytes, so it is parsed as a
 * stream with YAJL. json-glib cannot stream. */
#include <gio/gio.h>
#include <math.h>
#include <string.h>
#include <yajl/yajl_parse.h>

#include "tbc/sidecar.h"
#include "text/textfile.h"

#define CHUNK 65536

/* The deepest value that is read is fields[].dropOuts.startx[]. */
#define MAX_DEPTH 5
#define MAX_KEY 31

/* No real field has nearly this many dropouts. */
#define MAX_DROPOUTS_IN_FIELD 200000
/* These limits bound YAJL's memory, since it buffers a whole token and stacks each open bracket. */
#define MAX_TOKEN (1 << 20)
#define MAX_NESTING 1000

static const char *const dropout_keys[] = { "fieldLine", "startx", "endx" };

typedef struct {
  SlSidecar *sidecar;
  int depth;
  char keys[MAX_DEPTH + 1][MAX_KEY + 1]; /* the current key at each depth */
  GArray *dropout_values[3];
  gsize bytes_since_value;

  gboolean in_string, escaped, in_word;
} Reader;

static gboolean
key_is (const Reader *self, int depth, const char *name)
{
  return g_ascii_strcasecmp (self->keys[depth], name) == 0;
}

static gboolean
is_in_field (const Reader *self)
{
  return self->depth >= 3 && key_is (self, 1, "fields") && self->sidecar->fields->len > 0;
}

static void
take_parameter (Reader *self, double value)
{
  static const struct {
    const char *key;
    gsize offset;
  } parameters[] = {
    { "fieldWidth", G_STRUCT_OFFSET (SlSidecar, width) },
    { "fieldHeight", G_STRUCT_OFFSET (SlSidecar, height) },
    { "black16bIre", G_STRUCT_OFFSET (SlSidecar, black) },
    { "white16bIre", G_STRUCT_OFFSET (SlSidecar, white) },
    { "blanking16bIre", G_STRUCT_OFFSET (SlSidecar, blanking) },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (parameters); i++) {
    if (key_is (self, 2, parameters[i].key))
      G_STRUCT_MEMBER (double, self->sidecar, parameters[i].offset) = value;
  }
}

static int
take_value (Reader *self, double value)
{
  GArray *fields = self->sidecar->fields;

  if (self->depth == 2 && key_is (self, 1, "videoParameters"))
    take_parameter (self, value);
  if (self->depth == 3 && is_in_field (self) && key_is (self, 3, "isFirstField") && !isnan (value))
    g_array_index (fields, SlListedField, fields->len - 1).parity = (gint8) (value == 0);
  for (int i = 0; i < 3 && self->depth == 5 && is_in_field (self) && key_is (self, 3, "dropOuts");
       i++) {
    if (key_is (self, 4, dropout_keys[i]))
      return g_array_append_val (self->dropout_values[i], value)->len <= MAX_DROPOUTS_IN_FIELD;
  }
  return TRUE;
}

/* Handles strings as well as numbers, because some tools quote numbers and booleans. */
static int
on_text (void *data, const char *text, size_t length)
{
  char copy[40] = "", *end;

  ((Reader *) data)->bytes_since_value = 0;
  memcpy (copy, text, length < sizeof copy ? length : 0);
  g_strstrip (copy);
  if (g_ascii_strcasecmp (copy, "true") == 0 || g_ascii_strcasecmp (copy, "false") == 0)
    return take_value (data, g_ascii_tolower (copy[0]) == 't');

  const double value = g_ascii_strtod (copy, &end);

  return take_value (data, end > copy && *end == 0 ? value : NAN);
}

static int
on_string (void *data, const unsigned char *text, size_t length)
{
  return on_text (data, (const char *) text, length);
}

static int
on_boolean (void *data, int value)
{
  return take_value (data, value);
}

/* A null in a dropout array becomes NaN, so that the three arrays stay aligned. */
static int
on_null (void *data)
{
  return ((Reader *) data)->depth != 5 || take_value (data, NAN);
}

static int
on_key (void *data, const unsigned char *text, size_t length)
{
  Reader *self = data;

  self->bytes_since_value = 0;
  if (self->depth <= MAX_DEPTH) {
    length = MIN (length, MAX_KEY);
    memcpy (self->keys[self->depth], text, length);
    self->keys[self->depth][length] = 0;
    g_strstrip (self->keys[self->depth]);
  }
  return TRUE;
}

static int
on_open (void *data)
{
  Reader *self = data;

  if (++self->depth <= MAX_DEPTH)
    self->keys[self->depth][0] = 0;
  if (self->depth == 3 && key_is (self, 1, "fields"))
    return sl_sidecar_add_field (self->sidecar);
  return self->depth < MAX_NESTING;
}

static int
on_close (void *data)
{
  Reader *self = data;
  GArray **values = self->dropout_values;
  gboolean fits = TRUE;

  if (self->depth-- != 3)
    return TRUE;
  for (guint i = 0; i < MIN (values[0]->len, MIN (values[1]->len, values[2]->len)); i++)
    fits &= sl_sidecar_add_dropout (self->sidecar, g_array_index (values[0], double, i),
        g_array_index (values[1], double, i), g_array_index (values[2], double, i));
  for (int i = 0; i < 3; i++)
    g_array_set_size (values[i], 0);
  return fits;
}

/* Repairs the text in place. NaN and Infinity, which Python writes but JSON lacks, become 0.
 * No-break spaces and end-of-file marks, which editors leave, become spaces. */
static void
sanitize (Reader *self, guint8 *text, gsize size)
{
  for (guint8 *c = text; c < text + size; c++) {
    if (self->in_string) {
      self->in_string = self->escaped || *c != '"';
      self->escaped = !self->escaped && *c == '\\';
    } else if (self->in_word && g_ascii_islower (*c | 0x20)) {
      *c = ' ';
    } else {
      self->in_string = *c == '"';
      self->in_word = *c == 'N' || *c == 'I';
      *c = self->in_word ? '0' : *c >= 0x80 || *c < ' ' ? ' ' : *c;
    }
  }
}

/* Opens the file as a UTF-8 stream, converting from UTF-16 if necessary. */
static GInputStream *
open_text (const char *path, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GInputStream) stream = (GInputStream *) g_file_read (file, NULL, error);
  guint8 head[4];
  gsize size;

  if (!stream || !g_input_stream_read_all (stream, head, sizeof head, &size, NULL, error) ||
      !g_seekable_seek (G_SEEKABLE (stream), 0, G_SEEK_SET, NULL, error))
    return NULL;

  const char *utf16 = sl_text_find_utf16 (head, size);
  g_autoptr (GCharsetConverter) converter =
      utf16 ? g_charset_converter_new ("UTF-8", utf16, NULL) : NULL;

  return converter ? g_converter_input_stream_new (stream, G_CONVERTER (converter))
                   : g_steal_pointer (&stream);
}

static gboolean
parse (Reader *self, yajl_handle parser, GInputStream *stream, GError **error)
{
  g_autofree guint8 *chunk = g_malloc (CHUNK);
  gssize size;

  for (guint64 done = 0; (size = g_input_stream_read (stream, chunk, CHUNK, NULL, error)) > 0;
       done += size) {
    sanitize (self, chunk, size);
    self->bytes_since_value += size;

    const yajl_status status = yajl_parse (parser, chunk, size);

    if (status == yajl_status_error) {
      g_set_error (error, SL_TBC_ERROR, 0, "It is not JSON from byte %" G_GUINT64_FORMAT " on.",
          done + yajl_get_bytes_consumed (parser));
      return FALSE;
    }
    if (status != yajl_status_ok || self->bytes_since_value > MAX_TOKEN) {
      g_set_error (error, SL_TBC_ERROR, 0,
          "It is over the limit of %d fields, %d dropouts or %d in one field, or is no sidecar.",
          SL_MAX_TBC_FIELDS, SL_MAX_TBC_DROPOUTS, MAX_DROPOUTS_IN_FIELD);
      return FALSE;
    }
  }
  self->sidecar->is_cut_short = self->depth > 0;
  return size == 0;
}

SlSidecar *
sl_sidecar_read_json (const char *path, GError **error)
{
  static const yajl_callbacks callbacks = { .yajl_null = on_null,
    .yajl_boolean = on_boolean,
    .yajl_number = on_text,
    .yajl_string = on_string,
    .yajl_start_map = on_open,
    .yajl_map_key = on_key,
    .yajl_end_map = on_close,
    .yajl_start_array = on_open,
    .yajl_end_array = on_close };
  g_autoptr (GInputStream) stream = open_text (path, error);
  g_autoptr (SlSidecar) sidecar = sl_sidecar_new ();
  Reader reader = { .sidecar = sidecar };

  if (!stream)
    return NULL;

  yajl_handle parser = yajl_alloc (&callbacks, NULL, &reader);

  yajl_config (parser, yajl_dont_validate_strings, 1);
  for (int i = 0; i < 3; i++)
    reader.dropout_values[i] = g_array_new (FALSE, FALSE, sizeof (double));

  const gboolean parsed = parse (&reader, parser, stream, error);

  for (int i = 0; i < 3; i++)
    g_array_unref (reader.dropout_values[i]);
  yajl_free (parser);
  return parsed ? g_steal_pointer (&sidecar) : NULL;
}
