/* Draws with Cairo onto video of any format, one colour at a time. */
#pragma once

#include <cairo.h>

#include "image/image.h"

typedef struct SlPen SlPen;

/* Fails if there is no memory for a frame of that size. */
SlPen *sl_pen_new (int width, int height, GError **error);
void sl_pen_free (SlPen *pen);

/* For making paths, in which (0, 0) is the centre of the top left pixel. */
cairo_t *sl_pen_context (SlPen *pen);

/* Each uses up the current path. Colours are 0xRRGGBB. A dark edge keeps it visible on any picture.
 */
void sl_pen_stroke (SlPen *pen, const SlImage *image, guint32 colour, double line_width);
void sl_pen_fill (SlPen *pen, const SlImage *image, guint32 colour);
