/* Draws with Cairo onto video of any format, one colour at a time. */
#pragma once

#include <cairo.h>

#include "image/image.h"

typedef struct SlPen SlPen;

/* Fails if there is no memory for a frame of that size. */
SlPen *sl_pen_new (int width, int height, GError **error);
void sl_pen_free (SlPen *pen);

/* Returns the context for building paths. (0, 0) is the centre of the top left pixel. */
cairo_t *sl_pen_context (SlPen *pen);

/* These functions draw and then clear the current path. Colours are 0xRRGGBB. A dark outline keeps
 * the shape visible on any picture. */
void sl_pen_stroke (SlPen *pen, const SlImage *image, guint32 colour, double line_width);
void sl_pen_fill (SlPen *pen, const SlImage *image, guint32 colour);
