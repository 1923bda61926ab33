/* Reads the key file that describes zones, arenas and grids of them. */
#include "track/measure/zonefile.h"

#include <math.h>
#include <string.h>

#include "text/keyfile.h"

/* Circles drawn by eye may overlap by this share, and still be separate arenas. */
#define MAX_ARENA_OVERLAP 0.1

#define MAX_GRID_POINTS 64

/* One [section], which is one zone or the first of a grid. */
typedef struct {
  SlZone *zone;
  int rows, columns; /* 0 if not given */
  SlPoint last, top_right; /* the centres of the last and top right members, or NaN */
} Section;

/* Whether all of a polygon's points are collinear, which can happen when decimal commas split each
 * number into an x and a y. */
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
parse_shape (SlZone *zone, const char *shape, const GArray *numbers, GError **error)
{
  const double *n = (const double *) numbers->data;

  if (g_str_equal (shape, "circle")) {
    if (numbers->len != 3 || n[2] <= 0)
      return SL_TEXT_FAIL (error, "[%s] needs circle=x;y;radius, with a radius over 0", zone->name);
    zone->radius = n[2];
    zone->n_points = 1;
    zone->points = g_memdup2 (n, sizeof (SlPoint));
  } else if (g_str_equal (shape, "rectangle")) {
    if (numbers->len != 4 || n[2] <= 0 || n[3] <= 0)
      return SL_TEXT_FAIL (
          error, "[%s] needs rectangle=x;y;width;height, with a size over 0", zone->name);

    const SlPoint corners[] = { { n[0], n[1] }, { n[0] + n[2], n[1] }, { n[0] + n[2], n[1] + n[3] },
      { n[0], n[1] + n[3] } };

    zone->n_points = 4;
    zone->points = g_memdup2 (corners, sizeof corners);
  } else {
    if (numbers->len < 6 || numbers->len % 2)
      return SL_TEXT_FAIL (
          error, "[%s] needs polygon=x;y;x;y;x;y, with three points or more", zone->name);
    zone->n_points = (int) numbers->len / 2;
    zone->points = g_memdup2 (n, numbers->len * sizeof (double));
    if (is_straight (zone))
      return SL_TEXT_FAIL (error,
          "[%s] has all its points on one line. If a comma is a decimal mark, make it a dot",
          zone->name);
  }
  return TRUE;
}

static gboolean
is_shape (const char *key)
{
  return g_strv_contains ((const char *[]){ "circle", "rectangle", "polygon", NULL }, key);
}

static gboolean
parse_flag (gboolean *flag, const char *name, const char *key, const char *value, GError **error)
{
  *flag = g_regex_match_simple ("^\"?(true|yes|on|1)\"?\\s*([#;].*)?$", value, G_REGEX_CASELESS, 0);
  return *flag ||
      g_regex_match_simple ("^\"?(false|no|off|0)\"?\\s*([#;].*)?$", value, G_REGEX_CASELESS, 0) ||
      SL_TEXT_FAIL (error, "[%s] has %s=%s, which must be true or false", name, key, value);
}

static gboolean
parse_count (int *count, int max_count, const char *name, const char *key, const GArray *numbers,
    GError **error)
{
  const double number = numbers->len == 1 ? g_array_index (numbers, double, 0) : 0;

  *count = (int) number;
  return (number >= 1 && number <= max_count && number == *count) ||
      SL_TEXT_FAIL (error, "[%s] needs a whole number from 1 to %d for %s", name, max_count, key);
}

/* A length is one number, so a decimal comma in it is an error and never a second number. */
static gboolean
parse_length (
    double *length, const char *name, const char *key, const GArray *numbers, GError **error)
{
  *length = numbers->len == 1 ? g_array_index (numbers, double, 0) : 0;
  return *length > 0 ||
      SL_TEXT_FAIL (
          error, "[%s] needs one number over 0 for %s, with a dot as the decimal mark", name, key);
}

static gboolean
parse_point (
    SlPoint *point, const char *name, const char *key, const GArray *numbers, GError **error)
{
  if (numbers->len != 2)
    return SL_TEXT_FAIL (error, "[%s] needs %s=x;y", name, key);
  memcpy (point, numbers->data, sizeof *point);
  return TRUE;
}

/* Quotes around the whole value are removed. */
static char *
parse_subject (const char *value)
{
  g_autofree char *text = g_strstrip (g_utf8_normalize (value, -1, G_NORMALIZE_NFC));
  const gsize length = strlen (text);
  const gboolean is_quoted = length >= 2 && (*text == '"' || *text == '\'') &&
      strchr (text + 1, *text) == text + length - 1;

  return is_quoted ? g_strndup (text + 1, length - 2) : g_steal_pointer (&text);
}

static gboolean
parse_key (Section *section, const char *key, const char *value, GError **error)
{
  static const char *const numeric_keys[] = { "targets", "rows", "columns", "real-width",
    "real-height", "last", "top-right", NULL };
  SlZone *zone = section->zone;
  const char *name = zone->name;

  if (g_str_equal (key, "arena"))
    return parse_flag (&zone->is_arena, name, key, value, error);
  if (g_str_equal (key, "hidden"))
    return parse_flag (&zone->is_shelter, name, key, value, error);
  if (g_str_equal (key, "subject")) {
    zone->subject = parse_subject (value);
    return !strstr (value, "\xef\xbf\xbd") ||
        SL_TEXT_FAIL (error, "the subject of [%s] is not in UTF-8; save the file as UTF-8", name);
  }
  if (!is_shape (key) && !g_strv_contains (numeric_keys, key))
    return SL_TEXT_FAIL (error,
        "[%s] has \"%s\". A zone is a rectangle, a circle or a polygon, and may have hidden, "
        "arena, targets, subject, real-width, real-height, rows, columns, last and top-right",
        name, key);

  g_autoptr (GArray) numbers = sl_parse_numbers (value);

  if (!numbers)
    return SL_TEXT_FAIL (error,
        "[%s] has \"%s\", which is not a list of numbers with a dot as the decimal mark", name,
        value);
  if (is_shape (key))
    return parse_shape (zone, key, numbers, error);
  if (g_str_equal (key, "targets"))
    return parse_count (&zone->n_targets, SL_MAX_TARGETS, name, key, numbers, error);
  if (g_str_equal (key, "rows"))
    return parse_count (&section->rows, SL_MAX_ZONES, name, key, numbers, error);
  if (g_str_equal (key, "columns"))
    return parse_count (&section->columns, SL_MAX_ZONES, name, key, numbers, error);
  if (g_str_equal (key, "real-width"))
    return parse_length (&zone->real_width, name, key, numbers, error);
  if (g_str_equal (key, "real-height"))
    return parse_length (&zone->real_height, name, key, numbers, error);
  return parse_point (
      g_str_equal (key, "last") ? &section->last : &section->top_right, name, key, numbers, error);
}

static gboolean
is_grid (const Section *section)
{
  return section->rows > 0 || section->columns > 0;
}

static gboolean
check_section (const Section *section, GError **error)
{
  const SlZone *zone = section->zone;

  if (zone->n_points == 0)
    return SL_TEXT_FAIL (error, "[%s] has no rectangle, circle or polygon", zone->name);
  if (zone->is_arena && zone->is_shelter)
    return SL_TEXT_FAIL (error, "[%s] cannot be both an arena and hidden", zone->name);
  if (!zone->is_arena &&
      (zone->n_targets || zone->subject || zone->real_width > 0 || zone->real_height > 0))
    return SL_TEXT_FAIL (error,
        "[%s] needs arena=true for its targets, subject, real-width or real-height", zone->name);
  if (is_grid (section) == !!isnan (section->last.x) ||
      (!is_grid (section) && !isnan (section->top_right.x)))
    return SL_TEXT_FAIL (error,
        "[%s] needs rows or columns, and last=x;y for the middle of the last one, to be a grid",
        zone->name);
  if (is_grid (section) && zone->n_points > MAX_GRID_POINTS)
    return SL_TEXT_FAIL (
        error, "[%s] is a grid of polygons with over %d points", zone->name, MAX_GRID_POINTS);
  return TRUE;
}

/* The result is in lower case, with - for _. */
static char *
plain_key (const char *key, gssize length)
{
  return g_strdelimit (g_strstrip (g_ascii_strdown (key, length)), "_ ", '-');
}

static gboolean
parse_section (Section *section, GKeyFile *file, const char *name, GError **error)
{
  g_auto (GStrv) keys = g_key_file_get_keys (file, name, NULL, NULL);

  section->zone->name = g_utf8_normalize (name, -1, G_NORMALIZE_NFC);
  for (char **key = keys; *key; key++) {
    g_autofree char *value = g_key_file_get_value (file, name, *key, NULL);
    g_autofree char *plain = plain_key (*key, -1);

    if (!parse_key (section, plain, value, error))
      return FALSE;
  }
  return check_section (section, error);
}

/* Rows are lettered as on a microplate: A to Z, then AA. */
static char *
member_name (const char *prefix, int row, int column)
{
  GString *name = g_string_new (NULL);

  for (int rest = row + 1; rest > 0; rest = (rest - 1) / 26)
    g_string_prepend_c (name, (char) ('A' + (rest - 1) % 26));
  if (prefix)
    g_string_prepend (g_string_prepend_c (name, ' '), prefix);
  g_string_append_printf (name, "%d", column + 1);
  return g_string_free (name, FALSE);
}

/* With no top-right, the rows are level, unless there is only one row or one column. */
static SlPoint
top_right_of (const Section *section, SlPoint first)
{
  return section->rows <= 1          ? section->last
      : section->columns <= 1        ? first
      : isnan (section->top_right.x) ? (SlPoint){ section->last.x, first.y }
                                     : section->top_right;
}

static gboolean
add_members (GArray *zones, const Section *section, gboolean has_prefix, GError **error)
{
  const SlZone *model = section->zone;
  const int rows = MAX (section->rows, 1), columns = MAX (section->columns, 1);
  const SlPoint first = sl_zone_middle (model), corner = top_right_of (section, first);

  if (zones->len + rows * columns > SL_MAX_ZONES)
    return SL_TEXT_FAIL (error, "it has more than %d zones", SL_MAX_ZONES);
  for (int i = 0; i < rows * columns; i++) {
    const int row = i / columns, column = i % columns;
    const double across = (double) column / MAX (columns - 1, 1),
                 down = (double) row / MAX (rows - 1, 1);
    SlZone zone = *model;

    zone.name = is_grid (section) ? member_name (has_prefix ? model->name : NULL, row, column)
                                  : g_strdup (model->name);
    zone.subject = g_strdup (model->subject);
    zone.points = g_memdup2 (model->points, model->n_points * sizeof (SlPoint));
    for (SlPoint *point = zone.points; i > 0 && point < zone.points + zone.n_points; point++) {
      point->x += across * (corner.x - first.x) + down * (section->last.x - corner.x);
      point->y += across * (corner.y - first.y) + down * (section->last.y - corner.y);
    }
    g_array_append_val (zones, zone);
  }
  return TRUE;
}

/* Plain names such as A1 go to the only grid, or else to the only grid of arenas. */
static gboolean
needs_prefix (const Section *section, const Section *all, guint count)
{
  for (const Section *other = all; other < all + count; other++) {
    if (other != section && is_grid (other) && (other->zone->is_arena || !section->zone->is_arena))
      return TRUE;
  }
  return FALSE;
}

static gboolean
check_arenas (const GArray *zones, GError **error)
{
  for (guint i = 0; i < zones->len; i++) {
    const SlZone *a = &g_array_index (zones, SlZone, i);

    for (guint k = 0; k < zones->len && a->is_arena; k++) {
      const SlZone *b = &g_array_index (zones, SlZone, k);

      if (k != i && b->is_arena && sl_zone_share_in (a, b) > MAX_ARENA_OVERLAP)
        return SL_TEXT_FAIL (error, "the arenas %s and %s overlap", a->name, b->name);
      if (k != i && b->is_arena && g_str_equal (a->name, b->name))
        return SL_TEXT_FAIL (error, "two arenas are named %s", a->name);
    }
  }
  return TRUE;
}

/* Rejects a repeated section or key, which GKeyFile would silently let replace the first. */
static gboolean
check_lines (const char *text, GError **error)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) keys = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (int i = 0; lines[i]; i++) {
    const char *line = g_strstrip (lines[i]), *equals = strchr (line, '=');

    if (*line == '[' && strstr (line, "\xef\xbf\xbd"))
      return SL_TEXT_FAIL (
          error, "the name on line %d is not in UTF-8; save the file as UTF-8", i + 1);
    if (*line == '[' && !g_hash_table_add (names, lines[i]))
      return SL_TEXT_FAIL (error, "line %d names %s again", i + 1, line);
    if (*line == '[')
      g_hash_table_remove_all (keys);
    if (*line == '[' || *line == '#' || !equals)
      continue;

    g_autofree char *key = plain_key (line, equals - line);
    const char *role = is_shape (key) ? "shape" : key;

    if (!g_hash_table_add (keys, g_strdup (role)))
      return SL_TEXT_FAIL (
          error, "line %d gives a zone a second %s; start a new zone with [name]", i + 1, role);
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
  g_autoptr (GArray) models = g_array_set_size (sl_zones_new (), g_strv_length (names));
  g_autofree Section *sections = g_new (Section, models->len);

  for (guint i = 0; i < models->len; i++) {
    sections[i] = (Section){ &g_array_index (models, SlZone, i), 0, 0, { NAN, NAN }, { NAN, NAN } };
    if (!parse_section (&sections[i], file, names[i], error))
      return FALSE;
  }
  for (guint i = 0; i < models->len; i++) {
    if (!add_members (
            zones, &sections[i], needs_prefix (&sections[i], sections, models->len), error))
      return FALSE;
  }
  return zones->len > 0 ? check_arenas (zones, error) : SL_TEXT_FAIL (error, "it has no zones");
}

GArray *
sl_zones_parse (GBytes *contents, GError **error)
{
  g_autofree char *text = sl_key_file_decode (contents);
  g_autoptr (GArray) zones = sl_zones_new ();

  return parse_text (zones, text, error) ? g_steal_pointer (&zones) : NULL;
}
