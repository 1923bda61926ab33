/* Draws the vectorscope view. */
#include "draw/scope/scope.h"
#include "scope/vectors.h"

/* The graticule's radius is large enough for 100% bars. */
#define RADIUS_IRE 60.0
#define PIXELS_PER_IRE 4.8

/* The tolerance boxes extend this far on each side of the nominal vector. */
#define OUTER_TARGET_FRACTION 0.2
#define OUTER_TARGET_DEGREES 10
#define INNER_TARGET_IRE 2.5
#define INNER_TARGET_DEGREES 2.5
#define BURST_TARGET_DEGREES 5

/* Phosphor exposure for each subcarrier cycle. */
#define ONE_LINE_EXPOSURE 2
#define ALL_LINES_EXPOSURE 0.006F

static const struct {
  const char *name;
  int red, green, blue;
} bars[] = { { "Yl", 1, 1, 0 }, { "Cy", 0, 1, 1 }, { "G", 0, 1, 0 }, { "Mg", 1, 0, 1 },
  { "R", 1, 0, 0 }, { "B", 0, 0, 1 } };

/* Converts U + iV in IRE to a position in the tube, with V upwards. */
static double complex
to_pixels (double complex vector)
{
  return SL_TUBE_WIDTH / 2.0 + I * SL_TUBE_HEIGHT / 2.0 + conj (vector) * PIXELS_PER_IRE;
}

static void
add_point (cairo_t *cr, double complex vector)
{
  cairo_line_to (
      cr, SL_TUBE_LEFT + creal (to_pixels (vector)), SL_TUBE_TOP + cimag (to_pixels (vector)));
}

static void
label (cairo_t *cr, double complex vector, const char *text)
{
  sl_canvas_set_colour (cr, SL_SCOPE_LABEL_COLOUR, 1);
  sl_canvas_text (cr, SL_TUBE_LEFT + creal (to_pixels (vector)),
      SL_TUBE_TOP + cimag (to_pixels (vector)), 0.5, "%s", text);
}

static void
draw_target (cairo_t *cr, double complex vector, double ire, double degrees, double opacity)
{
  for (int side = -1; side <= 1; side += 2) {
    for (int i = -4; i <= 4; i++)
      add_point (cr,
          (vector + side * ire * sl_phasor_unit (vector)) *
              sl_phasor_at (side * i * degrees * G_PI / 720));
  }
  cairo_close_path (cr);
  sl_canvas_set_colour (cr, SL_SCOPE_RULE_COLOUR, opacity);
  cairo_stroke (cr);
}

static void
draw_graticule (cairo_t *cr, const SlStandard *standard)
{
  const double complex burst = sl_vector_of_burst (standard);

  for (int degrees = 0; degrees <= 360; degrees++)
    add_point (cr, RADIUS_IRE * sl_phasor_at (degrees * G_PI / 180));
  for (int degrees = 0; degrees < 360; degrees += 2) {
    const double complex direction = sl_phasor_at (degrees * G_PI / 180);

    cairo_new_sub_path (cr);
    add_point (cr, RADIUS_IRE * direction);
    add_point (cr,
        (degrees % 90 == 0          ? 0
                : degrees % 10 == 0 ? RADIUS_IRE - 2.2
                                    : RADIUS_IRE - 1) *
            direction);
  }
  sl_canvas_set_colour (cr, SL_SCOPE_RULE_COLOUR, 0.45);
  cairo_stroke (cr);
  label (cr, RADIUS_IRE + 3, "U");
  label (cr, I * (RADIUS_IRE + 2.6), "V");

  /* The tolerances are those of SMPTE 170M's graticule. Its 2.5 IRE applies to peak-to-peak chroma,
   * and is halved here because a vector is a peak amplitude. */
  for (gsize i = 0; i < G_N_ELEMENTS (bars); i++) {
    const double complex bar =
        sl_vector_of_bar (standard, bars[i].red, bars[i].green, bars[i].blue);

    draw_target (
        cr, bar, OUTER_TARGET_FRACTION * sl_phasor_magnitude (bar), OUTER_TARGET_DEGREES, 0.45);
    draw_target (cr, bar, INNER_TARGET_IRE / 2, INNER_TARGET_DEGREES, 1);
    label (cr, 1.2 * bar + 2.8 * sl_phasor_unit (bar), bars[i].name);
  }
  draw_target (cr, burst, INNER_TARGET_IRE / 2, BURST_TARGET_DEGREES, 1);
  label (cr, burst - 4 * I, "Burst");
}

static void
trace_row (const SlScope *self, const SlField *field, const SlSubcarrier *subcarrier, int row,
    float exposure)
{
  double complex vectors[SL_MAX_VECTORS];
  const int count = sl_vectors_of_row (vectors, field, subcarrier, row);
  float points[2][2];

  for (int i = 0; i < count; i++) {
    points[i % 2][0] = (float) creal (to_pixels (vectors[i]));
    points[i % 2][1] = (float) cimag (to_pixels (vectors[i]));
    if (i > 0)
      sl_phosphor_stroke (self->phosphor, points[(i - 1) % 2], points[i % 2], exposure);
  }
}

void
sl_scope_draw_vectors (const SlScope *self, int line)
{
  const SlRecord *record = self->record;

  draw_graticule (self->cr, sl_record_standard (record));
  if (line > 0)
    sl_scope_title (self, "Vectors, line %d, 75%% targets", line);
  else
    sl_scope_title (self, "Vectors, 75%% targets");
  for (int i = 0; i < 2; i++) {
    const SlField *field = record->fields[i];
    SlSubcarrier subcarrier;

    sl_subcarrier_regenerate (&subcarrier, field);
    for (int row = 0; row < sl_field_n_rows (field); row++) {
      if (line == 0 || line - 1 == i * record->second_field + sl_field_line_of (field, row))
        trace_row (
            self, field, &subcarrier, row, line > 0 ? ONE_LINE_EXPOSURE : ALL_LINES_EXPOSURE);
    }
  }
  sl_scope_show_trace (self);
}
