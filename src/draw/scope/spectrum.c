/* Draws the spectrum analyser view. */
#include "draw/scope/scope.h"

#define TOP_DB 10.0
#define BOTTOM_DB (-90.0)

static double
y_of (double db)
{
  return (TOP_DB - CLAMP (db, BOTTOM_DB, TOP_DB)) * (SL_TUBE_HEIGHT - 1) / (TOP_DB - BOTTOM_DB);
}

void
sl_scope_draw_spectrum (const SlScope *self, const float *levels, int count)
{
  const double mhz = self->record->rate * 0.5e-6, bottom = SL_TUBE_TOP + SL_TUBE_HEIGHT;
  const double subcarrier = sl_standard_subcarrier (sl_record_standard (self->record)) * 1e-6;
  const int tick_step = mhz > 21 ? 5 : 1;
  cairo_t *cr = self->cr;

  sl_scope_title (self, "Spectrum, dB of 100 IRE p-p, by MHz");
  for (int db = 0; db > BOTTOM_DB; db -= 10)
    sl_scope_horizontal_rule (self, y_of (db), db, db == 0);
  for (int tick = 0; tick < mhz; tick += tick_step)
    sl_scope_vertical_rule (self, tick / mhz * SL_TUBE_WIDTH, tick);
  if (sl_record_has_hsync (self->record) && subcarrier < mhz)
    sl_canvas_text (
        cr, SL_TUBE_LEFT + subcarrier / mhz * SL_TUBE_WIDTH, SL_TUBE_TOP + 30, 0.5, "Subcarrier");

  for (int i = 0; i < count; i++)
    cairo_line_to (cr, SL_TUBE_LEFT + (double) i * SL_TUBE_WIDTH / (count - 1),
        SL_TUBE_TOP + y_of (levels[i]));
  sl_canvas_set_colour (cr, 0x60ff90, 1);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_BEVEL);
  cairo_stroke_preserve (cr);
  cairo_line_to (cr, SL_TUBE_LEFT + SL_TUBE_WIDTH, bottom);
  cairo_line_to (cr, SL_TUBE_LEFT, bottom);
  sl_canvas_set_colour (cr, 0x20ff60, 0.16);
  cairo_fill (cr);
}
