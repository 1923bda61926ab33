/* Marks a run's zones, trails and targets on the video. */
#pragma once

#include "draw/track/pen.h"
#include "track/measure/report.h"

void sl_overlay_draw (
    SlPen *pen, const SlImage *image, const SlReport *report, const SlSighting *latest);

/* The plot shares these. */
guint32 sl_target_colour (int number);
void sl_zone_path (cairo_t *cr, const SlZone *zone);
SlPoint sl_zone_label_position (const SlZone *zone);

/* The usual size, or less to fit a small zone that is drawn at this scale. */
double sl_zone_font_size (const SlZone *zone, double scale, double usual);
