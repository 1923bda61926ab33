/* Marks a run's zones, trails and targets on the video. */
#pragma once

#include "draw/pen.h"
#include "measure/report.h"

void sl_overlay_draw (
    SlPen *pen, const SlImage *image, const SlReport *report, const SlSighting *latest);

/* The plot shares these. */
guint32 sl_target_colour (int number);
void sl_zone_path (cairo_t *cr, const SlZone *zone);
