/* Draws a tracking run's zones, trails and targets on the video. */
#include "draw/track/overlay.h"

#include <math.h>

#define ZONE_COLOUR 0xffe14d
#define GOLDEN_ANGLE_TURNS 0.381966

/* Hue is in turns. */
static guint32
colour_of_hue (double hue, double saturation, double value)
{
  guint32 colour = 0;

  for (int channel = 0; channel < 3; channel++) {
    const double k = fmod (5 - 2 * channel + 6 * hue, 6);

    colour = colour << 8 |
        (guint32) lround (255 * value * (1 - saturation * CLAMP (MIN (k, 4 - k), 0, 1)));
  }
  return colour;
}

/* The first colours are chosen to be told apart at a glance. Later hues advance by the golden
 * angle, which keeps consecutive hues far apart. Three shades separate the hues that still end up
 * close. */
guint32
sl_target_colour (int number)
{
  static const guint32 colours[] = { 0x2fb8ff, 0xff7a2f, 0x3ddc84, 0xe667e6, 0xff5470, 0xb8c400,
    0x2d4bd6, 0x8c5a2b, 0x0b7a4b, 0x7b2fbf, 0xb3122e, 0x00a5a5, 0xf2c200, 0x6b7280, 0xffa8c8,
    0xa79bff };
  static const double shades[][2] = { { 0.9, 0.9 }, { 0.9, 0.55 }, { 0.45, 0.8 } };

  if (number < (int) G_N_ELEMENTS (colours))
    return colours[number];
  return colour_of_hue (
      fmod (number * GOLDEN_ANGLE_TURNS, 1), shades[number % 3][0], shades[number % 3][1]);
}

void
sl_zone_path (cairo_t *cr, const SlZone *zone)
{
  cairo_new_sub_path (cr);
  if (zone->radius > 0)
    cairo_arc (cr, zone->points[0].x, zone->points[0].y, zone->radius, 0, 2 * G_PI);
  for (int i = 0; i < zone->n_points && zone->radius == 0; i++)
    cairo_line_to (cr, zone->points[i].x, zone->points[i].y);
  cairo_close_path (cr);
}

/* An arena's name goes near its top, where the text hides less of the animal and of the inner
 * zones. */
SlPoint
sl_zone_label_position (const SlZone *zone)
{
  const SlPoint middle = sl_zone_middle (zone);

  return (SlPoint){ middle.x,
    zone->is_arena ? 0.3 * middle.y + 0.7 * sl_zone_bounds (zone).top : middle.y };
}

double
sl_zone_font_size (const SlZone *zone, double scale, double usual)
{
  const SlBounds bounds = sl_zone_bounds (zone);

  return CLAMP (scale * (bounds.right - bounds.left) / 4, 7, usual);
}

static void
draw_zone (SlPen *pen, const SlImage *image, const SlZone *zone, double scale)
{
  cairo_t *cr = sl_pen_context (pen);
  const SlPoint middle = sl_zone_label_position (zone);
  cairo_text_extents_t size;

  sl_zone_path (cr, zone);
  sl_pen_stroke (pen, image, ZONE_COLOUR, 1.2 * scale);
  cairo_set_font_size (cr, sl_zone_font_size (zone, 1, 14 * scale));
  cairo_text_extents (cr, zone->name, &size);
  cairo_move_to (cr, middle.x - size.x_advance / 2, middle.y + size.height / 2);
  cairo_text_path (cr, zone->name);
  sl_pen_fill (pen, image, ZONE_COLOUR);
}

static void
trail_path (cairo_t *cr, const SlTrace *trace)
{
  for (guint64 i = trace->n_trailed - MIN (trace->n_trailed, SL_TRAIL_SAMPLES);
       i < trace->n_trailed; i++) {
    const SlPoint at = trace->trail[i % SL_TRAIL_SAMPLES];

    if (isnan (at.x))
      cairo_new_sub_path (cr);
    else
      cairo_line_to (cr, at.x, at.y);
  }
}

/* The cross is open in the middle, so that the target still shows. */
static void
cross_path (cairo_t *cr, SlPoint at, double scale)
{
  for (int arm = 0; arm < 4; arm++) {
    const double dx = scale * ((arm == 0) - (arm == 1)), dy = scale * ((arm == 2) - (arm == 3));

    cairo_move_to (cr, at.x + 5 * dx, at.y + 5 * dy);
    cairo_line_to (cr, at.x + 16 * dx, at.y + 16 * dy);
  }
}

/* The cross shrinks to fit a small arena, such as a well. It is numbered if the arena holds several
 * targets. */
static void
draw_target (
    SlPen *pen, const SlImage *image, const SlArena *arena, int number, SlPoint at, double scale)
{
  const SlBounds bounds =
      arena->zone ? sl_zone_bounds (arena->zone) : (SlBounds){ 0, 0, INFINITY, 0 };
  cairo_t *cr = sl_pen_context (pen);
  char text[16];

  scale = CLAMP ((bounds.right - bounds.left) / 100, 0.4, scale);
  cross_path (cr, at, scale);
  sl_pen_stroke (pen, image, sl_target_colour (number), 2 * scale);
  if (arena->n_targets == 1)
    return;
  g_snprintf (text, sizeof text, "%d", number);
  cairo_set_font_size (cr, MAX (13 * scale, 8));
  cairo_move_to (cr, at.x + 6 * scale, at.y - 6 * scale);
  cairo_text_path (cr, text);
  sl_pen_fill (pen, image, sl_target_colour (number));
}

void
sl_overlay_draw (SlPen *pen, const SlImage *image, const SlReport *report, const SlSighting *latest)
{
  const GArray *zones = sl_report_settings (report)->zones;
  const double scale = MAX (1, image->planes[0].height / 480.0);
  cairo_t *cr = sl_pen_context (pen);

  for (guint i = 0; i < zones->len; i++)
    draw_zone (pen, image, &g_array_index (zones, SlZone, i), scale);
  for (int number = 0; number < latest->n_targets; number++) {
    trail_path (cr, sl_report_trace (report, number));
    sl_pen_stroke (pen, image, sl_target_colour (number), 1.2 * scale);
    if (latest->targets[number].found) {
      draw_target (
          pen, image, sl_report_arena (report, number), number, latest->targets[number].at, scale);
    }
  }
}
