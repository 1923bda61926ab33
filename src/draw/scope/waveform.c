/* Draws the scope's time-domain views: the waveform and the raster. */
#include <math.h>

#include "draw/scope/scope.h"

#define TOP_IRE 140.0
#define BOTTOM_IRE (-55.0)
#define PIXELS_PER_IRE (SL_TUBE_HEIGHT / (TOP_IRE - BOTTOM_IRE))

/* A sweep is extended by this fraction of its length at each end, so that both sync edges show. */
#define SWEEP_MARGIN 0.05

/* Three points per pixel column sample the subcarrier finely enough to draw a flat envelope. */
#define N_POINTS (3 * SL_TUBE_WIDTH)

/* The total phosphor exposure of each column, for each kind of sweep. */
#define ONE_LINE_EXPOSURE 1.5F
#define OVERLAID_EXPOSURE 3.0F
#define FIELD_EXPOSURE 3

#define OFF_SCREEN_Y (-1e6F)

/* The raster shows -45 IRE as black and 105 IRE as white, so that sync is visible. */
#define RASTER_OFFSET_IRE 45
#define RASTER_SPAN_IRE 150.0

/* The interpolator is a Kaiser-windowed sinc: 8 taps, -6 dB at 0.45 cycles per sample, beta 5. */
static const SlLowpass lowpass = { 8, 0.45, 5 };

static double
y_of (double ire)
{
  return (TOP_IRE - ire) * PIXELS_PER_IRE;
}

static double
line_us (const SlRecord *record)
{
  return 1e6 / sl_scan_line_rate (sl_record_standard (record)->scan);
}

static double
span_us (const SlRecord *record, SlSweep sweep)
{
  return line_us (record) * (sweep == SL_SWEEP_FIELD ? record->second_field : 1 + (int) sweep);
}

static double
x_of (double us, double span)
{
  return (us / span + SWEEP_MARGIN) / (1 + 2 * SWEEP_MARGIN) * SL_TUBE_WIDTH;
}

/* Returns the line that the cursor reads, counted from 0. With all lines shown, this is the middle
 * line of the first field. */
static int
chosen_line (const SlRecord *record, const SlWaveformSettings *settings)
{
  if (settings->sweep == SL_SWEEP_FIELD)
    return settings->line > record->second_field ? record->second_field : 0;
  return settings->line > 0 ? MIN (settings->line, record->n_lines) - 1 : record->second_field / 2;
}

int
sl_scope_cursor (const SlRecord *record, const SlWaveformSettings *settings)
{
  const double position = record->starts[chosen_line (record, settings)] +
      settings->cursor_us * sl_record_samples_per_us (record);

  return settings->cursor_us >= 0 && position < record->count - 1 ? (int) lround (position) : -1;
}

static const SlPolyphase *
interpolator_for (SlScope *self, double step)
{
  if (step != self->interpolator_step) {
    g_clear_pointer (&self->interpolator, sl_polyphase_free);
    self->interpolator = sl_polyphase_new (&lowpass, step);
    self->interpolator_step = step;
  }
  return self->interpolator;
}

static void
sweep_lines (SlScope *self, int first, int end, double span)
{
  const SlRecord *record = self->record;
  const double length = span * sl_record_samples_per_us (record),
               step = length * (1 + 2 * SWEEP_MARGIN) / N_POINTS;
  const SlPolyphase *polyphase = interpolator_for (self, step);
  float ys[N_POINTS + SL_POLYPHASE_OUT_GROUP];

  for (int line = first; line < end; line++) {
    sl_polyphase_run (polyphase, ys, sl_polyphase_round_count (N_POINTS), record->ire,
        record->starts[line] - SWEEP_MARGIN * length, step, (float) -PIXELS_PER_IRE,
        (float) y_of (0));
    sl_phosphor_sweep (self->phosphor, ys, 0, N_POINTS, N_POINTS,
        (end - first > 1 ? OVERLAID_EXPOSURE : ONE_LINE_EXPOSURE) / (float) (end - first));
  }
}

/* Samples outside the record are drawn off the screen. */
static void
sweep_field (const SlScope *self, int line, double span)
{
  const SlRecord *record = self->record;
  const double length = span * sl_record_samples_per_us (record);
  const int first = (int) (record->starts[line] - SWEEP_MARGIN * length),
            count = (int) (length * (1 + 2 * SWEEP_MARGIN));
  float ys[SL_RUN];

  for (int done = 0; done + 1 < count; done += SL_RUN - 1) {
    const int n = MIN (count - done, SL_RUN);

    for (int i = 0, at = first + done; i < n; i++, at++)
      ys[i] = at >= 0 && at < record->count ? (float) y_of (record->ire[at]) : OFF_SCREEN_Y;
    sl_phosphor_sweep (self->phosphor, ys, done, n, count, FIELD_EXPOSURE);
  }
}

static void
draw_mark (const SlScope *self, double ire, guint32 colour)
{
  if (ire < BOTTOM_IRE || ire > TOP_IRE)
    return;
  cairo_set_dash (self->cr, (const double[]){ 5, 5 }, 2, 0);
  sl_canvas_set_colour (self->cr, colour, 0.6);
  sl_canvas_line (self->cr, SL_TUBE_LEFT, SL_TUBE_TOP + y_of (ire), SL_TUBE_LEFT + SL_TUBE_WIDTH,
      SL_TUBE_TOP + y_of (ire));
  cairo_stroke (self->cr);
  cairo_set_dash (self->cr, NULL, 0, 0);
}

static void
draw_graticule (const SlScope *self, const SlWaveformSettings *settings, double span)
{
  const SlRecord *record = self->record;
  const gboolean is_field = settings->sweep == SL_SWEEP_FIELD;
  const int tick = is_field ? 2000 : 5 * (1 + (int) settings->sweep);

  for (int ire = -40; ire < TOP_IRE; ire += 20)
    sl_scope_horizontal_rule (self, y_of (ire), ire, ire == 0 || ire == SL_WHITE_IRE);
  for (int us = 0; x_of (us, span) < SL_TUBE_WIDTH; us += tick)
    sl_scope_vertical_rule (self, x_of (us, span), is_field ? us / 1000.0 : us);
  sl_canvas_text (self->cr, SL_TUBE_LEFT - 8, SL_TUBE_TOP + 10, 1, "IRE");
  sl_canvas_text (
      self->cr, SL_TUBE_LEFT + 14, SL_TUBE_TOP + SL_TUBE_HEIGHT + 13, 1, is_field ? "ms" : "µs");
  if (sl_record_standard (record)->black_ire > 0)
    draw_mark (self, sl_record_standard (record)->black_ire, SL_SCOPE_RULE_COLOUR);
  for (int i = 0; i < 2 && record->has_codes && settings->response != SL_RESPONSE_CHROMA; i++)
    draw_mark (self, record->limits[i], 0xff5848);
}

static void
draw_cursor (const SlScope *self, const SlWaveformSettings *settings, double span)
{
  const int sample = sl_scope_cursor (self->record, settings);
  const double x = SL_TUBE_LEFT + x_of (settings->cursor_us, span);
  const gboolean is_right = x > SL_SCOPE_WIDTH / 2.0;

  if (sample < 0 || x >= SL_TUBE_LEFT + SL_TUBE_WIDTH)
    return;

  const double level = self->record->ire[sample];

  sl_canvas_set_colour (self->cr, 0x70c8ff, 1);
  sl_canvas_line (self->cr, x, SL_TUBE_TOP, x, SL_TUBE_TOP + SL_TUBE_HEIGHT);
  cairo_new_sub_path (self->cr);
  cairo_arc (self->cr, floor (x) + 0.5, SL_TUBE_TOP + y_of (CLAMP (level, BOTTOM_IRE, TOP_IRE)), 5,
      0, 2 * G_PI);
  cairo_stroke (self->cr);
  sl_canvas_text (self->cr, x + (is_right ? -8 : 8), SL_TUBE_TOP + 24, is_right,
      "Sample %" G_GINT64_FORMAT ": %.1f IRE", self->record->first + sample, level);
}

void
sl_scope_draw_waveform (SlScope *self, const SlWaveformSettings *settings)
{
  static const char *const responses[] = { "flat", "luma", "chroma" };
  const SlRecord *record = self->record;
  const SlScan *scan = record->fields[0]->info.standard->scan;
  const double span = span_us (record, settings->sweep);
  const int line = chosen_line (record, settings);
  const char *response = responses[settings->response];

  draw_graticule (self, settings, span);
  if (settings->sweep == SL_SWEEP_FIELD) {
    sl_scope_title (self, "Waveform, field %d, %s", line > 0 ? 2 : 1, response);
    sweep_field (self, line, span);
  } else if (settings->line > 0) {
    sl_scope_title (self, "Waveform, line %d, %s", line + 1, response);
    sweep_lines (self, line, line + 1, span);
  } else {
    sl_scope_title (self, "Waveform, picture lines, %s", response);
    sweep_lines (self, scan->first_picture_line,
        scan->first_picture_line + sl_scan_field_rows (scan) - 2, span);
  }
  sl_scope_show_trace (self);
  draw_cursor (self, settings, span);
}

/* The two fields are interleaved, as on a monitor that is set to show its blanking. */
void
sl_scope_draw_raster (SlScope *self)
{
  const SlRecord *record = self->record;
  const double span = line_us (record), length = span * sl_record_samples_per_us (record);
  const double step = length * (1 + 2 * SWEEP_MARGIN) / SL_TUBE_WIDTH, gain = 255 / RASTER_SPAN_IRE;
  const int top = (SL_TUBE_HEIGHT - record->n_lines) / 2;
  const SlPolyphase *polyphase = interpolator_for (self, step);
  float levels[SL_TUBE_WIDTH + SL_POLYPHASE_OUT_GROUP];

  sl_scope_title (self, "Raster, by line of the first field");
  for (int us = 0; x_of (us, span) < SL_TUBE_WIDTH; us += 5)
    sl_scope_vertical_rule (self, x_of (us, span), us);
  sl_canvas_text (self->cr, SL_TUBE_LEFT + 14, SL_TUBE_TOP + SL_TUBE_HEIGHT + 13, 1, "µs");
  for (int line = 0; line < record->second_field; line += 20)
    sl_canvas_text (
        self->cr, SL_TUBE_LEFT - 8, SL_TUBE_TOP + top + 2 * line + 1, 1, "%d", line + 1);
  cairo_surface_flush (cairo_get_target (self->cr));

  for (int line = 0; line < record->n_lines; line++) {
    const int row = line < record->second_field ? 2 * line : 2 * (line - record->second_field) + 1;
    guint32 *out = (guint32 *) sl_plane_at (&self->screen, SL_TUBE_LEFT, SL_TUBE_TOP + top + row);

    sl_polyphase_run (polyphase, levels, sl_polyphase_round_count (SL_TUBE_WIDTH), record->ire,
        record->starts[line] - SWEEP_MARGIN * length, step, (float) gain,
        (float) (RASTER_OFFSET_IRE * gain));
    for (int x = 0; x < SL_TUBE_WIDTH; x++)
      out[x] = 0xff000000 | (guint32) CLAMP (levels[x], 0, 255) * 0x010101;
  }
  cairo_surface_mark_dirty (cairo_get_target (self->cr));
}
