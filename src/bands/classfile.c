/* Reads and writes the key file that holds class definitions. */
#include "bands/classfile.h"

#include <string.h>

#include "text/keyfile.h"

#define GROUP_START "class"

/* U+FFFD, which sl_text_decode() puts in place of invalid UTF-8. */
#define REPLACEMENT_CHARACTER "\xef\xbf\xbd"

static gboolean
parse_limits (
    GArray **limits, const char *group, const char *key, const char *value, GError **error)
{
  g_clear_pointer (limits, g_array_unref);
  *limits = sl_parse_numbers (value);
  return (*limits && (*limits)->len >= 1 && (*limits)->len <= SL_N_BANDS) ||
      SL_TEXT_FAIL (error,
          "[%s] needs %s=red;green;blue;infrared, in whole numbers, and has \"%s\"", group, key,
          value);
}

static gboolean
parse_colour (guint32 *colour, const char *group, const char *value, GError **error)
{
  if (!g_regex_match_simple (
          "^\"?(#|0x)?[[:xdigit:]]{6}\"?\\s*(#.*)?$", value, G_REGEX_CASELESS, 0))
    return SL_TEXT_FAIL (error, "[%s] needs a colour like #ff8000, and has \"%s\"", group, value);
  *colour = (guint32) g_ascii_strtoull (value + strspn (value, "\"#"), NULL, 16);
  return TRUE;
}

static gboolean
parse_opacity (double *opacity, const char *group, const char *value, GError **error)
{
  g_autofree char *dotted = g_strdelimit (g_strdup (value), ",", '.');
  g_autoptr (GArray) numbers = sl_parse_numbers (dotted);

  *opacity = numbers && numbers->len == 1 ? g_array_index (numbers, double, 0) : -1;
  return (*opacity >= 0 && *opacity <= 1) ||
      SL_TEXT_FAIL (error, "[%s] needs an opacity from 0 to 1, and has \"%s\"", group, value);
}

/* Only surrounding spaces are stripped from a name, because a saved name may contain quotes and
 * #. */
static char *
parse_name (GKeyFile *file, const char *group, const char *key, const char *stripped)
{
  /* A name with an invalid escape was typed by hand, and is taken literally. GLib would log a
   * warning if it met two invalid escapes. */
  for (const char *at = strchr (stripped, '\\'); at; at = strchr (at + 2, '\\')) {
    if (!at[1] || !strchr ("sntr\\", at[1]))
      return g_strdup (stripped);
  }
  g_key_file_set_value (file, group, key, stripped);
  return g_key_file_get_string (file, group, key, NULL);
}

static gboolean
parse_group (SlClass *class, GKeyFile *file, const char *group, GError **error)
{
  g_auto (GStrv) keys = g_key_file_get_keys (file, group, NULL, NULL);
  g_autoptr (GArray) min = NULL;
  g_autoptr (GArray) max = NULL;
  gboolean is_good = TRUE;

  for (char **key = keys; *key && is_good; key++) {
    g_autofree char *value = g_strstrip (g_key_file_get_value (file, group, *key, NULL));
    g_autofree char *name = g_ascii_strdown (*key, -1);

    if (key[1] && g_strv_contains ((const char **) key + 1, *key)) {
      is_good = SL_TEXT_FAIL (error, "[%s] has %s twice", group, *key);
    } else if (g_str_equal (name, "min") || g_str_equal (name, "max")) {
      is_good = parse_limits (name[1] == 'i' ? &min : &max, group, name, value, error);
    } else if (g_str_equal (name, "colour") || g_str_equal (name, "color")) {
      is_good = parse_colour (&class->colour, group, value, error);
    } else if (g_str_equal (name, "opacity")) {
      is_good = parse_opacity (&class->opacity, group, value, error);
    } else if (g_str_equal (name, "name")) {
      g_free (class->name);
      class->name = parse_name (file, group, *key, value);
    } else {
      is_good = SL_TEXT_FAIL (error,
          "[%s] has \"%s\", and a class has a name, min, max, colour and opacity", group, *key);
    }
  }
  class->box = sl_class_box (min, max);
  if (is_good && class->name && strstr (class->name, REPLACEMENT_CHARACTER))
    return SL_TEXT_FAIL (error, "a name is not in UTF-8; save the file as UTF-8");
  return is_good && (class->box.is_used || SL_TEXT_FAIL (error, "[%s] has no min or max", group));
}

/* The group [class3] defines class 3. Any other heading is a class name, and takes the first free
 * class. */
static gboolean
parse_groups (SlClass classes[SL_N_CLASSES], GKeyFile *file, GError **error)
{
  g_auto (GStrv) groups = g_key_file_get_groups (file, NULL);

  for (int pass = 0; pass < 2; pass++) {
    for (char **group = groups; *group; group++) {
      const gboolean is_numbered =
          g_regex_match_simple ("^" GROUP_START "[1-4]$", *group, G_REGEX_CASELESS, 0);
      int k = is_numbered ? (*group)[strlen (GROUP_START)] - '1' : 0;

      if (is_numbered != (pass == 0))
        continue;
      while (k < SL_N_CLASSES && classes[k].box.is_used)
        k++;
      if (k == SL_N_CLASSES)
        return SL_TEXT_FAIL (error, "it has more than %d classes", SL_N_CLASSES);
      classes[k].name = is_numbered ? NULL : g_strdup (*group);
      if (!parse_group (&classes[k], file, *group, error))
        return FALSE;
    }
  }
  return TRUE;
}

gboolean
sl_classes_parse (SlClass classes[SL_N_CLASSES], GBytes *contents, GError **error)
{
  g_autofree char *text = sl_key_file_decode (contents);
  g_autoptr (GKeyFile) file = g_key_file_new ();
  SlClass parsed[SL_N_CLASSES];

  if (!text)
    return SL_TEXT_FAIL (error, "it is not text");
  if (!*g_strchug (text))
    return SL_TEXT_FAIL (error, "it is empty");
  for (int k = 0; k < SL_N_CLASSES; k++)
    parsed[k] = (SlClass){ .colour = classes[k].colour, .opacity = classes[k].opacity };

  const gboolean is_good = g_key_file_load_from_data (file, text, -1, G_KEY_FILE_NONE, error) &&
      parse_groups (parsed, file, error);

  for (int k = 0; k < SL_N_CLASSES; k++) {
    g_free (is_good ? classes[k].name : parsed[k].name);
    if (is_good)
      classes[k] = parsed[k];
  }
  return is_good;
}

/* GLib escapes only leading spaces. A trailing space needs an escape too, or reading would strip
 * it. */
static void
set_name (GKeyFile *file, const char *group, const char *name)
{
  g_key_file_set_string (file, group, "name", name);

  g_autofree char *value = g_key_file_get_value (file, group, "name", NULL);
  const int last = (int) strlen (value) - 1;

  if (last >= 0 && (value[last] == ' ' || value[last] == '\t')) {
    g_autofree char *escaped =
        g_strdup_printf ("%.*s\\%c", last, value, value[last] == ' ' ? 's' : 't');

    g_key_file_set_value (file, group, "name", escaped);
  }
}

char *
sl_classes_format (const SlClass classes[SL_N_CLASSES])
{
  g_autoptr (GKeyFile) file = g_key_file_new ();

  g_key_file_set_comment (
      file, NULL, NULL, " Classes for bandclassify. Limits are red;green;blue;infrared.", NULL);
  for (int k = 0; k < SL_N_CLASSES; k++) {
    SlClassBox box = classes[k].box;
    char group[16], colour[16], opacity[G_ASCII_DTOSTR_BUF_SIZE];

    if (!box.is_used)
      continue;
    g_snprintf (group, sizeof group, GROUP_START "%d", k + 1);
    g_snprintf (colour, sizeof colour, "#%06x", classes[k].colour);
    if (classes[k].name)
      set_name (file, group, classes[k].name);
    g_key_file_set_integer_list (file, group, "min", box.min, SL_N_BANDS);
    g_key_file_set_integer_list (file, group, "max", box.max, SL_N_BANDS);
    g_key_file_set_value (file, group, "colour", colour);
    g_key_file_set_value (file, group, "opacity",
        g_ascii_formatd (opacity, sizeof opacity, "%g", classes[k].opacity));
  }
  return g_key_file_to_data (file, NULL, NULL);
}
