/* Draws a tracking run's zones, trails and targets on the video. */
#pragma once

#include "draw/track/pen.h"
#include "track/measure/report.h"

void sl_overlay_draw (
    SlPen *pen, const SlImage *image, const SlReport *report, const SlSighting *latest);

/* The plot uses these functions too. */
guint32 sl_target_colour (int number);
void sl_zone_path (cairo_t *cr, const SlZone *zone);
SlPoint sl_zone_label_position (const SlZone *zone);

/* Returns the font size `usual`, or a smaller size that fits the zone when it is drawn at
 * `scale`. */
double sl_zone_font_size (const SlZone *zone, double scale, double usual);
