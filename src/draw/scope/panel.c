/* Draws what all the scope's views share: the sync status, the measurements and the graticule
 * lines. */
#include "draw/scope/scope.h"

#include <math.h>

#define WARNING_COLOUR 0xff5848
#define CLIPPING_THRESHOLD 0.0005
#define FONT_SIZE 14

SlScope *
sl_scope_new (const SlRecord *record)
{
  SlScope *self = g_new0 (SlScope, 1);

  self->record = record;
  self->phosphor = sl_phosphor_new (SL_TUBE_WIDTH, SL_TUBE_HEIGHT);
  return self;
}

void
sl_scope_free (SlScope *self)
{
  g_clear_pointer (&self->interpolator, sl_polyphase_free);
  sl_phosphor_free (self->phosphor);
  g_free (self);
}

void
sl_scope_begin (SlScope *self, const SlPlane *screen)
{
  self->screen = *screen;
  self->cr = sl_canvas_new (screen, FONT_SIZE);
}

void
sl_scope_end (SlScope *self)
{
  g_clear_pointer (&self->cr, cairo_destroy);
}

void
sl_scope_show_trace (const SlScope *self)
{
  cairo_surface_flush (cairo_get_target (self->cr));
  sl_phosphor_show (self->phosphor, &self->screen, SL_TUBE_LEFT, SL_TUBE_TOP);
  cairo_surface_mark_dirty (cairo_get_target (self->cr));
}

gboolean
sl_scope_is_clipping (const SlRecord *record)
{
  return record->has_codes && record->range > 0 && record->clipped > CLIPPING_THRESHOLD;
}

void
sl_scope_draw_panel (const SlScope *self, const SlMeter *meter)
{
  const SlRecord *record = self->record;
  const SlField *field = record->fields[1];
  const double right = SL_TUBE_LEFT + SL_TUBE_WIDTH, top = SL_TUBE_TOP / 2.0;
  const double bottom = SL_SCOPE_HEIGHT - 16;
  cairo_t *cr = self->cr;
  char name[16];

  g_strlcpy (name, field->info.standard->name, sizeof name);
  for (char *letter = name; *letter; letter++)
    *letter = g_ascii_toupper (*letter);
  sl_canvas_set_colour (cr, 0x1c1e22, 1);
  cairo_paint (cr);
  sl_canvas_set_colour (cr, 0x040806, 1);
  cairo_rectangle (cr, SL_TUBE_LEFT, SL_TUBE_TOP, SL_TUBE_WIDTH, SL_TUBE_HEIGHT);
  cairo_fill (cr);

  sl_canvas_set_colour (cr, 0xffffff, 1);
  if (meter) {
    char snr[16] = "unknown";

    if (!isnan (meter->snr_db))
      g_snprintf (snr, sizeof snr, "%.0f dB", meter->snr_db);
    sl_canvas_text (cr, right, top, 1, "%s%s%s, %.3f MS/s", name,
        field->info.mode == SL_PROGRESSIVE ? ", progressive" : "",
        field->levels.is_inverted ? ", inverted" : "", record->rate * 1e-6);
    sl_canvas_text (cr, SL_TUBE_LEFT, bottom, 0,
        "Sync %.1f IRE, %.2f µs     Burst %.1f IRE     White %.1f IRE     Lines %.1f Hz     S/N %s",
        meter->sync, meter->sync_width_us, meter->burst, meter->white, meter->line_rate, snr);
  }
  if (record->has_codes)
    sl_canvas_text (cr, right, bottom, 1, "Range %.0f%%", 100 * record->range);

  sl_canvas_set_colour (cr, WARNING_COLOUR, 1);
  if (!meter || !field->info.is_locked)
    sl_canvas_text (cr, meter ? right - 260 : right, top, 1, meter ? "NO FIELD SYNC" : "NO SYNC");
  if (sl_scope_is_clipping (record))
    sl_canvas_text (cr, right - 400, top, 1, "CLIPPING %.1f%%", 100 * record->clipped);
}

void
sl_scope_horizontal_rule (const SlScope *self, double y, double value, gboolean is_strong)
{
  sl_canvas_set_colour (self->cr, SL_SCOPE_RULE_COLOUR, is_strong ? 0.6 : 0.22);
  sl_canvas_line (
      self->cr, SL_TUBE_LEFT, SL_TUBE_TOP + y, SL_TUBE_LEFT + SL_TUBE_WIDTH - 1, SL_TUBE_TOP + y);
  cairo_stroke (self->cr);
  sl_canvas_set_colour (self->cr, SL_SCOPE_LABEL_COLOUR, 1);
  sl_canvas_text (self->cr, SL_TUBE_LEFT - 8, SL_TUBE_TOP + y, 1, "%g", value);
}

void
sl_scope_vertical_rule (const SlScope *self, double x, double value)
{
  const double bottom = SL_TUBE_TOP + SL_TUBE_HEIGHT;

  sl_canvas_set_colour (self->cr, SL_SCOPE_RULE_COLOUR, 0.22);
  sl_canvas_line (self->cr, SL_TUBE_LEFT + x, SL_TUBE_TOP, SL_TUBE_LEFT + x, bottom + 3);
  cairo_stroke (self->cr);
  sl_canvas_set_colour (self->cr, SL_SCOPE_LABEL_COLOUR, 1);
  sl_canvas_text (self->cr, SL_TUBE_LEFT + x, bottom + 13, 0.5, "%g", value);
}
