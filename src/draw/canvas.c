/* Cairo helpers for drawing text and lines on a plane of 0xffRRGGBB words. */
#include "draw/canvas.h"

#include <math.h>

cairo_t *
sl_canvas_new (const SlPlane *screen, double font_size)
{
  cairo_surface_t *surface = cairo_image_surface_create_for_data (
      screen->data, CAIRO_FORMAT_ARGB32, screen->width, screen->height, (int) screen->stride);
  cairo_t *cr = cairo_create (surface);

  cairo_surface_destroy (surface);
  cairo_set_font_size (cr, font_size);
  cairo_set_line_width (cr, 1);
  return cr;
}

void
sl_canvas_set_colour (cairo_t *cr, guint32 colour, double opacity)
{
  cairo_set_source_rgba (cr, (colour >> 16 & 0xff) / 255.0, (colour >> 8 & 0xff) / 255.0,
      (colour & 0xff) / 255.0, opacity);
}

void
sl_canvas_text (cairo_t *cr, double x, double y, double align, const char *format, ...)
{
  cairo_text_extents_t size, capital;
  char text[200];
  va_list args;

  va_start (args, format);
  g_vsnprintf (text, sizeof text, format, args);
  va_end (args);

  /* Truncation may split a UTF-8 character, and invalid text stops all further Cairo drawing. */
  const char *valid_end;

  g_utf8_validate (text, -1, &valid_end);
  text[valid_end - text] = '\0';
  cairo_text_extents (cr, text, &size);
  cairo_text_extents (cr, "H", &capital);
  cairo_move_to (cr, round (x - align * size.x_advance), round (y + capital.height / 2));
  cairo_show_text (cr, text);
  cairo_new_path (cr);
}

void
sl_canvas_line (cairo_t *cr, double x0, double y0, double x1, double y1)
{
  cairo_move_to (cr, floor (x0) + 0.5, floor (y0) + 0.5);
  cairo_line_to (cr, floor (x1) + 0.5, floor (y1) + 0.5);
}
