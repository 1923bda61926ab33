/* Plots a tracking run: its trajectory, an occupancy map, x against time with the swings marked,
 * and a legend. */
#include "draw/track/plot.h"

#include <math.h>

#include "draw/canvas.h"
#include "draw/track/overlay.h"
#include "file/output.h"
#include "palettes/palette.h"

#define PAGE_WIDTH 1200
#define PAGE_HEIGHT 860
#define MAP_WIDTH 480
#define MAP_HEIGHT 380

/* The swings of more targets than this would shade the whole panel. */
#define MAX_SHADED_TARGETS 2

#define LEGEND_LEFT 70
#define LEGEND_ROW 20
#define MAX_LEGEND_CHARACTERS 24

#define INK 0x222222
#define FAINT 0xe2e2e2
#define ZONE_INK 0x8a8a8a

typedef struct {
  double from, to;
} Range;

/* A rectangle of the page. y.from is at its top. */
typedef struct {
  double left, top, width, height;
  Range x, y;
} Panel;

static SlPoint
to_pixels (const Panel *panel, double x, double y)
{
  return (
      SlPoint){ panel->left + panel->width * (x - panel->x.from) / (panel->x.to - panel->x.from),
    panel->top + panel->height * (y - panel->y.from) / (panel->y.to - panel->y.from) };
}

/* `align` is the fraction of the text that lies left of x. */
static void
put_text (cairo_t *cr, const char *text, double x, double y, double size, double align)
{
  cairo_set_font_size (cr, size);
  sl_canvas_text (cr, x, y, align, "%s", text);
}

/* Labels an axis at round values, roughly 70 pixels apart, with optional grid lines. */
static void
draw_ticks (cairo_t *cr, const Panel *panel, gboolean is_x_axis, gboolean with_lines)
{
  const Range range = is_x_axis ? panel->x : panel->y;
  const double rough =
      fabs (range.to - range.from) * 70 / MAX (is_x_axis ? panel->width : panel->height, 70);
  const double power = pow (10, floor (log10 (rough))),
               step = power *
      (rough > 5 * power          ? 10
              : rough > 2 * power ? 5
                                  : 2);
  const double first = ceil (MIN (range.from, range.to) / step);

  for (int i = 0; i < 40 && (first + i) * step <= MAX (range.from, range.to); i++) {
    const double value = (first + i) * step + 0.0;
    const SlPoint at =
        is_x_axis ? to_pixels (panel, value, panel->y.to) : to_pixels (panel, panel->x.from, value);
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    sl_canvas_set_colour (cr, FAINT, with_lines);
    cairo_rectangle (cr, is_x_axis ? round (at.x) : panel->left,
        is_x_axis ? panel->top : round (at.y), is_x_axis ? 1 : panel->width,
        is_x_axis ? panel->height : 1);
    cairo_fill (cr);
    sl_canvas_set_colour (cr, INK, 1);
    put_text (cr, g_ascii_formatd (text, sizeof text, "%.6g", value), is_x_axis ? at.x : at.x - 7,
        is_x_axis ? at.y + 14 : at.y, 12, is_x_axis ? 0.5 : 1);
  }
}

static void
draw_frame (
    cairo_t *cr, const Panel *panel, const char *title, const char *x_name, gboolean with_lines)
{
  draw_ticks (cr, panel, TRUE, with_lines);
  draw_ticks (cr, panel, FALSE, with_lines);
  sl_canvas_set_colour (cr, INK, 1);
  cairo_set_line_width (cr, 1);
  cairo_rectangle (cr, panel->left - 0.5, panel->top - 0.5, panel->width + 1, panel->height + 1);
  cairo_stroke (cr);
  put_text (cr, title, panel->left, panel->top - 18, 16, 0);
  put_text (cr, x_name, panel->left + panel->width / 2, panel->top + panel->height + 34, 13, 0.5);
}

static void
line_to (cairo_t *cr, SlPoint at)
{
  if (isfinite (at.x) && isfinite (at.y))
    cairo_line_to (cr, at.x, at.y);
  else
    cairo_new_sub_path (cr);
}

static void
draw_zones (cairo_t *cr, const Panel *panel, const GArray *zones, guint32 colour)
{
  const SlPoint origin = to_pixels (panel, 0, 0);
  const double scale = to_pixels (panel, 1, 0).x - origin.x;

  cairo_save (cr);
  cairo_rectangle (cr, panel->left, panel->top, panel->width, panel->height);
  cairo_clip (cr);
  sl_canvas_set_colour (cr, colour, 1);
  for (guint i = 0; i < zones->len; i++) {
    const SlZone *zone = &g_array_index (zones, SlZone, i);
    const SlPoint middle =
        to_pixels (panel, sl_zone_label_position (zone).x, sl_zone_label_position (zone).y);

    cairo_save (cr);
    cairo_translate (cr, origin.x, origin.y);
    cairo_scale (cr, scale, scale);
    sl_zone_path (cr, zone);
    cairo_restore (cr);
    cairo_stroke (cr);
    put_text (cr, zone->name, middle.x, middle.y, sl_zone_font_size (zone, scale, 12), 0.5);
  }
  cairo_restore (cr);
}

static void
draw_trajectory (cairo_t *cr, const Panel *panel, const SlReport *report)
{
  draw_frame (cr, panel, "Trajectory", "pixels", TRUE);
  for (int number = 0; number < sl_report_count_targets (report); number++) {
    const SlTrace *trace = sl_report_trace (report, number);

    for (int i = 0; i < trace->n_samples; i++)
      line_to (cr, to_pixels (panel, trace->samples[i].at.x, trace->samples[i].at.y));
    sl_canvas_set_colour (cr, sl_target_colour (number), 0.9);
    cairo_stroke (cr);
  }
  draw_zones (cr, panel, sl_report_settings (report)->zones, ZONE_INK);
}

/* Colour follows the square root of time. Otherwise one long rest would hide everything else. */
static void
draw_occupancy (cairo_t *cr, const Panel *panel, const SlReport *report)
{
  const SlPalette palette = sl_palette_builtin (SL_PALETTE_INFERNO);
  const double cell = MAX (panel->width, panel->height) / SL_OCCUPANCY_COLUMNS,
               bar = panel->left + panel->width + 14;
  const SlOccupancy *occupancy = sl_report_occupancy (report);
  double seconds[SL_OCCUPANCY_COLUMNS * SL_OCCUPANCY_COLUMNS], max_seconds = 1e-3;
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  for (gsize i = 0; i < G_N_ELEMENTS (seconds); i++) {
    seconds[i] = occupancy->seconds[i / SL_OCCUPANCY_COLUMNS][i % SL_OCCUPANCY_COLUMNS];
    max_seconds = MAX (max_seconds, seconds[i]);
  }
  for (gsize i = 0; i < G_N_ELEMENTS (seconds); i++) {
    const double x = floor ((double) (i % SL_OCCUPANCY_COLUMNS) * cell),
                 y = floor (floor ((double) i / SL_OCCUPANCY_COLUMNS) * cell);

    sl_canvas_set_colour (cr, sl_palette_colour (&palette, sqrt (seconds[i] / max_seconds)), 1);
    cairo_rectangle (cr, panel->left + x, panel->top + y, CLAMP (panel->width - x, 0, ceil (cell)),
        CLAMP (panel->height - y, 0, ceil (cell)));
    cairo_fill (cr);
  }
  for (int y = 0; y < panel->height; y++) {
    sl_canvas_set_colour (cr, sl_palette_colour (&palette, 1 - y / panel->height), 1);
    cairo_rectangle (cr, bar, panel->top + y, 14, 1);
    cairo_fill (cr);
  }
  draw_frame (cr, panel, "Occupancy, seconds", "pixels", FALSE);
  for (int i = 0; i <= 4; i++)
    put_text (cr, g_ascii_formatd (text, sizeof text, "%.3g", max_seconds * i * i / 16), bar + 20,
        panel->top + panel->height * (4 - i) / 4, 12, 0);
  draw_zones (cr, panel, sl_report_settings (report)->zones, FAINT);
}

static SlPoint
sample_to_pixels (const Panel *panel, const SlReport *report, int number, SlTimedPoint sample)
{
  return to_pixels (
      panel, sample.time, sl_calibrate (sl_report_calibration (report, number), sample.at).x);
}

/* fmin() and fmax() ignore the NaN position of a lost target. */
static void
fit_ranges (Panel *panel, const SlReport *report)
{
  Range times = { NAN, NAN }, xs = { NAN, NAN };

  for (int number = 0; number < sl_report_count_targets (report); number++) {
    const SlTrace *trace = sl_report_trace (report, number);

    for (const SlTimedPoint *sample = trace->samples; sample < trace->samples + trace->n_samples;
         sample++) {
      const double x = sl_calibrate (sl_report_calibration (report, number), sample->at).x;

      times = (Range){ fmin (times.from, sample->time), fmax (times.to, sample->time) };
      xs = (Range){ fmin (xs.from, x), fmax (xs.to, x) };
    }
  }

  const double spare = xs.to > xs.from ? (xs.to - xs.from) / 12 : 1;

  panel->x = times.to > times.from ? times : (Range){ 0, 1 };
  panel->y =
      isfinite (xs.from + xs.to) ? (Range){ xs.to + spare, xs.from - spare } : (Range){ 1, 0 };
}

static void
draw_swings (cairo_t *cr, const Panel *panel, const SlReport *report, int number)
{
  const SlTrace *trace = sl_report_trace (report, number);

  for (int i = 0; i < trace->n_swings; i++) {
    const SlPoint ends[2] = { sample_to_pixels (panel, report, number, trace->swings[i][0]),
      sample_to_pixels (panel, report, number, trace->swings[i][1]) };

    sl_canvas_set_colour (cr, sl_target_colour (number), ends[1].y < ends[0].y ? 0.2 : 0.07);
    cairo_rectangle (cr, ends[0].x, panel->top, ends[1].x - ends[0].x, panel->height);
    cairo_fill (cr);
    sl_canvas_set_colour (cr, INK, 1);
    for (int end = 0; end < 2; end++) {
      cairo_arc (cr, ends[end].x, ends[end].y, trace->n_swings < 100 ? 3 : 1.2, 0, 2 * G_PI);
      cairo_fill (cr);
    }
  }
}

static void
draw_time_course (cairo_t *cr, Panel panel, const SlReport *report)
{
  const SlReportSettings *settings = sl_report_settings (report);
  const gboolean shades = sl_report_count_targets (report) <= MAX_SHADED_TARGETS;
  g_autofree char *unit = g_utf8_make_valid (settings->unit, -1);
  g_autofree char *title = g_strdup_printf (
      "x%s%s%s", *unit ? " in " : "", unit, shades ? ", with the swings shaded" : "");

  fit_ranges (&panel, report);
  draw_frame (cr, &panel, title, "seconds", TRUE);
  cairo_set_line_width (cr, shades ? 1.6 : 1);
  for (int number = 0; number < sl_report_count_targets (report); number++) {
    const SlTrace *trace = sl_report_trace (report, number);

    for (int i = 0; i < trace->n_samples; i++)
      line_to (cr, sample_to_pixels (&panel, report, number, trace->samples[i]));
    sl_canvas_set_colour (cr, sl_target_colour (number), 1);
    cairo_stroke (cr);
    if (shades)
      draw_swings (cr, &panel, report, number);
  }
}

/* The label is the target's number, then its arena's name and subject if it has them. */
static char *
legend_label (const SlReport *report, int number)
{
  const SlZone *zone = sl_report_arena (report, number)->zone;
  g_autofree char *label = !zone
      ? g_strdup_printf ("Target %d", number)
      : g_strdup_printf ("%d: %s %s", number, zone->name, zone->subject ? zone->subject : "");

  return g_utf8_substring (label, 0, MIN (g_utf8_strlen (label, -1), MAX_LEGEND_CHARACTERS));
}

static int
count_legend_columns (const SlReport *report)
{
  glong longest = 0;

  for (int number = 0; number < sl_report_count_targets (report); number++) {
    g_autofree char *label = legend_label (report, number);

    longest = MAX (longest, g_utf8_strlen (label, -1));
  }
  return (int) ((PAGE_WIDTH - 2 * LEGEND_LEFT) / (36 + 7 * longest));
}

/* One target needs no legend. */
static int
legend_height (const SlReport *report)
{
  const int count = sl_report_count_targets (report);

  return count > 1 ? ((count - 1) / count_legend_columns (report) + 2) * LEGEND_ROW : 0;
}

static void
draw_legend (cairo_t *cr, const SlReport *report)
{
  const int columns = count_legend_columns (report),
            width = (PAGE_WIDTH - 2 * LEGEND_LEFT) / columns;

  for (int number = 0; number < sl_report_count_targets (report); number++) {
    const int x = LEGEND_LEFT + number % columns * width,
              y = PAGE_HEIGHT + (number / columns + 1) * LEGEND_ROW - 6;
    g_autofree char *label = legend_label (report, number);

    sl_canvas_set_colour (cr, sl_target_colour (number), 1);
    cairo_rectangle (cr, x, y - 4, 18, 8);
    cairo_fill (cr);
    sl_canvas_set_colour (cr, INK, 1);
    put_text (cr, label, x + 24, y, 12, 0);
  }
}

static cairo_status_t
append_bytes (void *closure, const unsigned char *data, unsigned int length)
{
  g_byte_array_append (closure, data, length);
  return CAIRO_STATUS_SUCCESS;
}

gboolean
sl_plot_write (const char *path, const SlReport *report, int width, int height, GError **error)
{
  const double scale = MIN ((double) MAP_WIDTH / width, (double) MAP_HEIGHT / height);
  Panel map = { 70, 50, ceil (width * scale), ceil (height * scale), { -0.5, width - 0.5 },
    { -0.5, height - 0.5 } };
  cairo_surface_t *page = cairo_image_surface_create (
      CAIRO_FORMAT_RGB24, PAGE_WIDTH, PAGE_HEIGHT + legend_height (report));
  cairo_t *cr = cairo_create (page);
  g_autoptr (GByteArray) png = g_byte_array_new ();

  sl_canvas_set_colour (cr, 0xffffff, 1);
  cairo_paint (cr);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  draw_trajectory (cr, &map, report);
  map.left += MAP_WIDTH + 80;
  draw_occupancy (cr, &map, report);
  draw_time_course (cr, (Panel){ 70, 520, PAGE_WIDTH - 110, 285, .x = { 0 } }, report);
  if (legend_height (report) > 0)
    draw_legend (cr, report);
  cairo_destroy (cr);

  const cairo_status_t status = cairo_surface_write_to_png_stream (page, append_bytes, png);

  cairo_surface_destroy (page);
  if (status != CAIRO_STATUS_SUCCESS) {
    g_set_error (error, G_FILE_ERROR, G_FILE_ERROR_FAILED, "Could not draw \"%s\": %s", path,
        cairo_status_to_string (status));
    return FALSE;
  }

  g_autoptr (SlOutput) output = sl_output_open (path, FALSE, error);

  /* The plot is written as the run ends, so it must not wait for a pipe's reader. */
  if (output)
    sl_output_stop_waiting (output);
  return output && sl_output_write (output, (const char *) png->data, png->len, error);
}
