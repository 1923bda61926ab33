/* Marks a run's zones, trails and targets on the video. */
#include "draw/overlay.h"

#include <math.h>

#define ZONE_COLOUR 0xffe14d

guint32
sl_target_colour (int number)
{
  static const guint32 colours[] = { 0x2fb8ff, 0xff7a2f, 0x3ddc84, 0xe667e6, 0xff5470, 0xb8c400 };

  return colours[number % G_N_ELEMENTS (colours)];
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

static void
draw_zone (SlPen *pen, const SlImage *image, const SlZone *zone, double scale)
{
  cairo_t *cr = sl_pen_context (pen);
  const SlPoint middle = sl_zone_middle (zone);
  cairo_text_extents_t size;

  sl_zone_path (cr, zone);
  sl_pen_stroke (pen, image, ZONE_COLOUR, 1.2 * scale);
  cairo_text_extents (cr, zone->name, &size);
  cairo_move_to (cr, middle.x - size.x_advance / 2, middle.y + 5 * scale);
  cairo_text_path (cr, zone->name);
  sl_pen_fill (pen, image, ZONE_COLOUR);
}

static void
trail_path (cairo_t *cr, const SlTrace *trace)
{
  for (guint64 i = trace->n_seen - MIN (trace->n_seen, SL_TRAIL_SAMPLES); i < trace->n_seen; i++) {
    const SlPoint at = trace->trail[i % SL_TRAIL_SAMPLES];

    if (isnan (at.x))
      cairo_new_sub_path (cr);
    else
      cairo_line_to (cr, at.x, at.y);
  }
}

/* Open in the middle, so that the target itself still shows. */
static void
cross_path (cairo_t *cr, SlPoint at, double scale)
{
  for (int arm = 0; arm < 4; arm++) {
    const double dx = scale * ((arm == 0) - (arm == 1)), dy = scale * ((arm == 2) - (arm == 3));

    cairo_move_to (cr, at.x + 5 * dx, at.y + 5 * dy);
    cairo_line_to (cr, at.x + 16 * dx, at.y + 16 * dy);
  }
}

void
sl_overlay_draw (SlPen *pen, const SlImage *image, const SlReport *report, const SlSighting *latest)
{
  const GArray *zones = sl_report_settings (report)->zones;
  const double scale = MAX (1, image->planes[0].height / 480.0);
  cairo_t *cr = sl_pen_context (pen);

  cairo_set_font_size (cr, 14 * scale);
  for (guint i = 0; i < zones->len; i++)
    draw_zone (pen, image, &g_array_index (zones, SlZone, i), scale);
  for (int number = 0; number < latest->n_targets; number++) {
    trail_path (cr, sl_report_trace (report, number));
    sl_pen_stroke (pen, image, sl_target_colour (number), 1.2 * scale);
    if (latest->targets[number].found) {
      cross_path (cr, latest->targets[number].at, scale);
      sl_pen_stroke (pen, image, sl_target_colour (number), 2 * scale);
    }
  }
}
