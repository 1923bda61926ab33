/* Cairo helpers for drawing text and lines on a plane of 0xffRRGGBB words. */
#pragma once

#include <cairo.h>

#include "image/image.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (cairo_t, cairo_destroy)

cairo_t *sl_canvas_new (const SlPlane *screen, double font_size);

/* `colour` is 0xRRGGBB. */
void sl_canvas_set_colour (cairo_t *cr, guint32 colour, double opacity);

/* `align` is the fraction of the text that lies left of x. `y` is the middle of a capital
 * letter. */
void sl_canvas_text (cairo_t *cr, double x, double y, double align, const char *format, ...)
    G_GNUC_PRINTF (5, 6);

/* Adds a line to the path. Its ends are snapped to pixel centres, so that it is drawn sharp. */
void sl_canvas_line (cairo_t *cr, double x0, double y0, double x1, double y1);
