/* Draws a colour bar with its values. The legend is stored as LUT indices, so it works with every
 * pixel layout. */
#include "draw/palettes/legend.h"

#include <cairo.h>
#include <math.h>

#define N_LABELS 5

/* Sizes in text heights. The labels have room for five digits. */
#define PAD 0.7
#define BAR_WIDTH 1.3
#define TICK_LENGTH 0.35
#define PANEL_WIDTH 6.6

struct SlLegend {
  double em;
  int left, top, width, height;
  int bar_top, bar_bottom;
  cairo_surface_t *ink;
  guint16 *lut_indices;
  int range[2];
};

SlLegend *
sl_legend_new (int width, int height)
{
  SlLegend *self = g_new0 (SlLegend, 1);

  self->em = CLAMP (round (height / 36.0), 9, 60);
  self->width = (int) (PANEL_WIDTH * self->em);
  self->height = (int) MIN (20 * self->em, height - 2 * self->em);
  self->left = (int) (width - self->em) - self->width;
  self->top = (height - self->height) / 2;
  self->bar_top = (int) self->em;
  self->bar_bottom = self->height - 1 - self->bar_top;
  self->range[0] = -1;
  if (self->left >= 0 && self->height >= (N_LABELS + 1) * self->em) {
    self->ink = cairo_image_surface_create (CAIRO_FORMAT_A8, self->width, self->height);
    self->lut_indices = g_new (guint16, (gsize) self->width * self->height);
  }
  return self;
}

void
sl_legend_free (SlLegend *self)
{
  g_clear_pointer (&self->ink, cairo_surface_destroy);
  g_free (self->lut_indices);
  g_free (self);
}

static void
draw_labels (const SlLegend *self)
{
  cairo_t *cr = cairo_create (self->ink);
  cairo_font_options_t *options = cairo_font_options_create ();
  const double tick = floor ((PAD + BAR_WIDTH) * self->em), span = self->range[1] - self->range[0];

  cairo_set_operator (cr, CAIRO_OPERATOR_CLEAR);
  cairo_paint (cr);
  cairo_set_operator (cr, CAIRO_OPERATOR_OVER);
  /* The legend has only black and white for text, so it cannot be antialiased. */
  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_NONE);
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_FULL);
  cairo_set_font_options (cr, options);
  cairo_set_font_size (cr, self->em);

  for (int i = 0; i < N_LABELS; i++) {
    /* The tick goes where the rounded value is. */
    const int rise = (int) lround (span * i / (N_LABELS - 1));
    const double y =
        round (self->bar_bottom - (span ? rise / span : 0) * (self->bar_bottom - self->bar_top));
    char text[16];

    g_snprintf (text, sizeof text, "%d", self->range[0] + rise);
    cairo_rectangle (cr, tick, y, ceil (TICK_LENGTH * self->em), 1);
    cairo_fill (cr);
    cairo_move_to (cr, round (tick + 2 * TICK_LENGTH * self->em), round (y + 0.4 * self->em));
    cairo_show_text (cr, text);
  }
  cairo_font_options_destroy (options);
  cairo_destroy (cr);
  cairo_surface_flush (self->ink);
}

static void
draw (SlLegend *self)
{
  draw_labels (self);

  const guint8 *ink = cairo_image_surface_get_data (self->ink);
  const int stride = cairo_image_surface_get_stride (self->ink);

  for (int y = 0; y < self->height; y++) {
    for (int x = 0; x < self->width; x++) {
      const gboolean in_bar = y >= self->bar_top && y <= self->bar_bottom && x >= PAD * self->em &&
          x + 1 <= (PAD + BAR_WIDTH) * self->em;

      self->lut_indices[y * self->width + x] = in_bar
          ? (self->bar_bottom - y) * SL_MAX_LUT_INDEX / (self->bar_bottom - self->bar_top)
          : ink && ink[y * stride + x] >= 128 ? SL_LUT_WHITE
                                              : SL_LUT_BLACK;
    }
  }
}

void
sl_legend_paint (SlLegend *self, const SlColourMap *map, const SlPlane *out, const int range[2])
{
  if (!self->lut_indices)
    return;
  if (range[0] != self->range[0] || range[1] != self->range[1]) {
    self->range[0] = range[0];
    self->range[1] = range[1];
    draw (self);
  }
  for (int y = 0; y < self->height; y++)
    sl_colour_map_paint_indices (map, sl_plane_at (out, self->left, self->top + y),
        self->lut_indices + y * self->width, self->width);
}
