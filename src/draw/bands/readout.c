/* Draws the pixel probe's cursor, rectangle and panel of readings. */
#include "draw/bands/readout.h"

#include <math.h>

#include "draw/canvas.h"

/* Sizes in text heights. */
#define PAD 0.8
#define ROW 1.45
#define NARROW 9.5
#define WIDE 19.0
#define CHART 4.5

static const guint32 band_colours[SL_N_BANDS] = { 0xff6b6b, 0x69db7c, 0x74a7ff, 0xe599f7 };

static guint32
colour_of (const SlReading *reading, int band)
{
  return reading->n_bands == 1 ? 0xe8e8e8 : band_colours[band];
}

/* White marks with a dark outline show on any picture. The probed pixel is left uncovered. */
static void
draw_marks (cairo_t *cr, const SlReading *reading, double em)
{
  const SlRect *area = &reading->area;

  for (int side = -1; side <= 1; side += 2) {
    sl_canvas_line (cr, reading->x + 3 * side, reading->y, reading->x + em * side, reading->y);
    sl_canvas_line (cr, reading->x, reading->y + 3 * side, reading->x, reading->y + em * side);
  }
  if (area->width > 0)
    cairo_rectangle (cr, area->x - 0.5, area->y - 0.5, area->width + 1, area->height + 1);
  sl_canvas_set_colour (cr, 0x000000, 0.6);
  cairo_set_line_width (cr, 3);
  cairo_stroke_preserve (cr);
  sl_canvas_set_colour (cr, 0xffffff, 1);
  cairo_set_line_width (cr, 1);
  cairo_stroke (cr);
}

/* Each histogram is scaled to its own peak, so that one tall peak does not flatten the others. */
static void
draw_histograms (
    cairo_t *cr, const SlReading *reading, double left, double bottom, double width, double height)
{
  for (int band = 0; band < reading->n_bands; band++) {
    const guint32 *bins = reading->summaries[band].bins;
    guint32 peak = 1;

    for (int i = 0; i < SL_SUMMARY_BINS; i++)
      peak = MAX (peak, bins[i]);
    cairo_move_to (cr, left, bottom);
    for (int i = 0; i < SL_SUMMARY_BINS; i++)
      cairo_line_to (
          cr, left + width * (i + 0.5) / SL_SUMMARY_BINS, bottom - height * bins[i] / peak);
    cairo_line_to (cr, left + width, bottom);
    sl_canvas_set_colour (cr, colour_of (reading, band), 0.6);
    cairo_fill (cr);
  }
  sl_canvas_set_colour (cr, 0xffffff, 0.4);
  sl_canvas_line (cr, left, bottom, left + width, bottom);
  cairo_stroke (cr);
}

void
sl_readout_draw (const SlPlane *screen, const SlReading *reading)
{
  const gboolean has_area = reading->area.width > 0;
  const double em = CLAMP (round (screen->height / 40.0), 11, 20);
  const double width = round ((has_area ? WIDE : NARROW) * em);
  const double height =
      round ((2 * PAD + ROW * (reading->n_bands + 1) + (has_area ? CHART : 0)) * em);
  const gboolean hides_cursor = reading->x < width + 2 * em && reading->y < height + 2 * em;
  g_autoptr (cairo_t) cr = sl_canvas_new (screen, em);

  draw_marks (cr, reading, em);
  if (screen->width < width + 2 * em || screen->height < height + 2 * em)
    return;
  cairo_translate (cr, hides_cursor ? screen->width - width - em : em, em);
  cairo_rectangle (cr, 0, 0, width, height);
  sl_canvas_set_colour (cr, 0x101418, 0.85);
  cairo_fill (cr);

  sl_canvas_set_colour (cr, 0xc8d0d8, 1);
  sl_canvas_text (cr, PAD * em, (PAD + ROW / 2) * em, 0, "%d, %d", reading->x, reading->y);
  if (has_area) {
    sl_canvas_text (cr, 13.8 * em, (PAD + ROW / 2) * em, 1, "mean");
    sl_canvas_text (cr, width - PAD * em, (PAD + ROW / 2) * em, 1, "dev.");
    draw_histograms (
        cr, reading, PAD * em, height - PAD * em, width - 2 * PAD * em, (CHART - PAD) * em);
  }
  for (int band = 0; band < reading->n_bands; band++) {
    const double y = (PAD + ROW * (band + 1.5)) * em;

    sl_canvas_set_colour (cr, colour_of (reading, band), 1);
    sl_canvas_text (cr, PAD * em, y, 0, "%s", reading->n_bands == 1 ? "grey" : sl_band_names[band]);
    sl_canvas_text (cr, (NARROW - PAD) * em, y, 1, "%d", reading->values[band]);
    if (has_area) {
      sl_canvas_text (cr, 13.8 * em, y, 1, "%.1f", reading->summaries[band].mean);
      sl_canvas_text (cr, width - PAD * em, y, 1, "%.1f", reading->summaries[band].deviation);
    }
  }
}
