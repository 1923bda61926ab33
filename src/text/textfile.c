/* Decodes text as editors and spreadsheets save it. */
#include "text/textfile.h"

#define DOS_END_OF_FILE 0x1a

/* UTF-16 is recognized by its byte-order mark, or by the zero bytes of two leading ASCII
 * characters. */
const char *
sl_text_find_utf16 (const guint8 *data, gsize size)
{
  if (size < 4)
    return NULL;
  if ((data[0] == 0xff && data[1] == 0xfe) || (data[0] && !data[1] && data[2] && !data[3]))
    return "UTF-16LE";
  if ((data[0] == 0xfe && data[1] == 0xff) || (!data[0] && data[1] && !data[2] && data[3]))
    return "UTF-16BE";
  return NULL;
}

char *
sl_text_decode (GBytes *bytes)
{
  gsize size;
  const char *data = g_bytes_get_data (bytes, &size);
  const char *utf16 = sl_text_find_utf16 ((const guint8 *) data, size);
  g_autofree char *converted =
      utf16 ? g_convert (data, (gssize) size, "UTF-8", utf16, NULL, &size, NULL) : NULL;
  g_autoptr (GString) text = g_string_new (NULL);

  if (utf16 && !converted)
    return NULL;
  data = utf16 ? converted : data;
  while (size > 0 && (data[size - 1] == DOS_END_OF_FILE || data[size - 1] == 0))
    size--;
  for (gsize i = 0; i < size; i++) {
    if ((guchar) data[i] < ' ' && !g_ascii_isspace (data[i]))
      return NULL;
    if (data[i] != '\n' || i == 0 || data[i - 1] != '\r')
      g_string_append_c (text, data[i] == '\r' ? '\n' : data[i]);
  }
  g_string_replace (text, "\xef\xbb\xbf", "", 0);
  /* Text pasted from a web page or a word processor has no-break spaces. */
  g_string_replace (text, "\xc2\xa0", " ", 0);
  return g_utf8_make_valid (text->str, (gssize) text->len);
}
