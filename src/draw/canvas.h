/* Cairo on a plane of 0xffRRGGBB words, and the few things that every instrument draws. */
#pragma once

#include <cairo.h>

#include "image/image.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (cairo_t, cairo_destroy)

cairo_t *sl_canvas_new (const SlPlane *screen, double font_size);

/* 0xRRGGBB. */
void sl_canvas_set_colour (cairo_t *cr, guint32 colour, double opacity);

/* `align` is 0 to start at x, 1 to end there, and between. `y` is the middle of a capital. */
void sl_canvas_text (cairo_t *cr, double x, double y, double align, const char *format, ...)
    G_GNUC_PRINTF (5, 6);

/* Adds one to the path, through the middle of the pixels that it is nearest. */
void sl_canvas_line (cairo_t *cr, double x0, double y0, double x1, double y1);
