/* Named areas of the picture, and the key file that holds them. */
#include "measure/zones.h"

#include <math.h>
#include <string.h>

#include "text/keyfile.h"

static void
zone_clear (gpointer data)
{
  SlZone *zone = data;

  g_free (zone->name);
  g_free (zone->points);
}

GArray *
sl_zones_new (void)
{
  GArray *zones = g_array_new (FALSE, TRUE, sizeof (SlZone));

  g_array_set_clear_func (zones, zone_clear);
  return zones;
}

/* As when decimal commas make each number a point. */
static gboolean
is_straight (const SlZone *zone)
{
  const SlPoint origin = zone->points[0];
  SlPoint along = { 0 };

  for (int i = 1; i < zone->n_points; i++) {
    const SlPoint to = { zone->points[i].x - origin.x, zone->points[i].y - origin.y };

    if (fabs (along.x * to.y - along.y * to.x) > 1e-9)
      return FALSE;
    along = along.x == 0 && along.y == 0 ? to : along;
  }
  return TRUE;
}

static gboolean
parse_shape (SlZone *zone, const char *shape, const char *value, GError **error)
{
  g_autoptr (GArray) numbers = sl_parse_numbers (value);

  if (!numbers)
    return SL_TEXT_FAIL (error,
        "[%s] has \"%s\", which is not a list of numbers with a dot as the decimal mark",
        zone->name, value);

  const double *n = (const double *) numbers->data;

  if (g_ascii_strcasecmp (shape, "circle") == 0) {
    if (numbers->len != 3 || n[2] <= 0)
      return SL_TEXT_FAIL (error, "[%s] needs circle=x;y;radius, with a radius over 0", zone->name);
    zone->radius = n[2];
    zone->n_points = 1;
    zone->points = g_memdup2 (n, sizeof (SlPoint));
  } else if (g_ascii_strcasecmp (shape, "rectangle") == 0) {
    if (numbers->len != 4 || n[2] <= 0 || n[3] <= 0)
      return SL_TEXT_FAIL (
          error, "[%s] needs rectangle=x;y;width;height, with a size over 0", zone->name);

    const SlPoint corners[] = { { n[0], n[1] }, { n[0] + n[2], n[1] }, { n[0] + n[2], n[1] + n[3] },
      { n[0], n[1] + n[3] } };

    zone->n_points = 4;
    zone->points = g_memdup2 (corners, sizeof corners);
  } else if (g_ascii_strcasecmp (shape, "polygon") == 0) {
    if (numbers->len < 6 || numbers->len % 2)
      return SL_TEXT_FAIL (
          error, "[%s] needs polygon=x;y;x;y;x;y, with three points or more", zone->name);
    zone->n_points = (int) numbers->len / 2;
    zone->points = g_memdup2 (n, numbers->len * sizeof (double));
    if (is_straight (zone))
      return SL_TEXT_FAIL (error,
          "[%s] has all its points on one line. If a comma is a decimal mark, make it a dot",
          zone->name);
  } else {
    return SL_TEXT_FAIL (error, "[%s] has \"%s\", and a zone is a rectangle, a circle or a polygon",
        zone->name, shape);
  }
  return TRUE;
}

/* GKeyFile would let a repeated name or key replace the first without a word. */
static gboolean
check_lines (const char *text, GError **error)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  int shapes = 0;

  for (int i = 0; lines[i]; i++) {
    const char *line = g_strstrip (lines[i]);

    if (*line == '[' && strstr (line, "\xef\xbf\xbd"))
      return SL_TEXT_FAIL (
          error, "the name on line %d is not in UTF-8; save the file as UTF-8", i + 1);
    if (*line == '[' && !g_hash_table_add (names, lines[i]))
      return SL_TEXT_FAIL (error, "line %d names %s again", i + 1, line);
    shapes = *line == '[' ? 0 : shapes + (*line != '#' && strchr (line, '=') != NULL);
    if (shapes > 1)
      return SL_TEXT_FAIL (
          error, "line %d gives a zone a second shape; start a new zone with [name]", i + 1);
  }
  return g_hash_table_size (names) <= SL_MAX_ZONES ||
      SL_TEXT_FAIL (error, "it has more than %d zones", SL_MAX_ZONES);
}

static gboolean
parse_text (GArray *zones, const char *text, GError **error)
{
  g_autoptr (GKeyFile) file = g_key_file_new ();

  if (!text)
    return SL_TEXT_FAIL (error, "it is not text");
  if (!check_lines (text, error) ||
      !g_key_file_load_from_data (file, text, -1, G_KEY_FILE_NONE, error))
    return FALSE;

  g_auto (GStrv) names = g_key_file_get_groups (file, NULL);

  for (char **name = names; *name; name++) {
    g_auto (GStrv) keys = g_key_file_get_keys (file, *name, NULL, NULL);
    g_autofree char *value = keys[0] ? g_key_file_get_value (file, *name, keys[0], NULL) : NULL;

    g_array_set_size (zones, zones->len + 1);

    SlZone *zone = &g_array_index (zones, SlZone, zones->len - 1);

    zone->name = g_utf8_normalize (*name, -1, G_NORMALIZE_NFC);
    if (!value)
      return SL_TEXT_FAIL (error, "[%s] has no rectangle, circle or polygon", *name);
    if (!parse_shape (zone, keys[0], value, error))
      return FALSE;
  }
  return zones->len > 0 || SL_TEXT_FAIL (error, "it has no zones");
}

GArray *
sl_zones_parse (GBytes *contents, GError **error)
{
  g_autofree char *text = sl_key_file_decode (contents);
  g_autoptr (GArray) zones = sl_zones_new ();

  return parse_text (zones, text, error) ? g_steal_pointer (&zones) : NULL;
}

/* Left and top edges are inside and the others are not, so zones that touch do not overlap. */
gboolean
sl_zone_contains (const SlZone *zone, SlPoint point)
{
  gboolean inside = FALSE;

  if (zone->radius > 0)
    return sl_distance (point, zone->points[0]) <= zone->radius;
  for (int i = 0; i < zone->n_points; i++) {
    const SlPoint a = zone->points[i], b = zone->points[(i + 1) % zone->n_points];

    if ((a.y > point.y) != (b.y > point.y) &&
        point.x < a.x + (point.y - a.y) * (b.x - a.x) / (b.y - a.y))
      inside = !inside;
  }
  return inside;
}

SlPoint
sl_zone_middle (const SlZone *zone)
{
  SlPoint middle = { 0 };

  for (int i = 0; i < zone->n_points; i++)
    middle = (SlPoint){ middle.x + zone->points[i].x / zone->n_points,
      middle.y + zone->points[i].y / zone->n_points };
  return middle;
}
