/* Draws with Cairo onto video of any format. Cairo renders an alpha mask, and the colour is blended
 * into each plane through that mask. */
#include "draw/track/pen.h"

#include <math.h>
#include <string.h>

#include "image/bt601.h"

#define EDGE_WIDTH 2
#define EDGE_OPACITY 0.55

struct SlPen {
  const SlImageKernels *pixels;
  cairo_surface_t *mask;
  cairo_t *cr;
};

SlPen *
sl_pen_new (int width, int height, GError **error)
{
  SlPen *self = g_new0 (SlPen, 1);

  self->pixels = sl_image_kernels (sl_cpu_level ());
  self->mask = cairo_image_surface_create (CAIRO_FORMAT_A8, width, height);
  self->cr = cairo_create (self->mask);
  cairo_translate (self->cr, 0.5, 0.5);
  cairo_set_line_join (self->cr, CAIRO_LINE_JOIN_ROUND);
  if (cairo_status (self->cr) == CAIRO_STATUS_SUCCESS)
    return self;
  g_set_error (error, G_FILE_ERROR, G_FILE_ERROR_NOMEM, "Could not draw on %dx%d video: %s", width,
      height, cairo_status_to_string (cairo_status (self->cr)));
  sl_pen_free (self);
  return NULL;
}

void
sl_pen_free (SlPen *self)
{
  cairo_destroy (self->cr);
  cairo_surface_destroy (self->mask);
  g_free (self);
}

cairo_t *
sl_pen_context (SlPen *self)
{
  return self->cr;
}

/* Returns the colour's 8-bit value in one plane. YUV is BT.601 in studio range. */
static double
component (SlImageKind kind, int plane, guint32 colour)
{
  const double rgb[] = { colour >> 16 & 0xff, colour >> 8 & 0xff, colour & 0xff };
  const SlYPbPr c = sl_ypbpr_of_rgb (rgb[0], rgb[1], rgb[2]);
  const double yuv[] = { SL_BLACK_CODE + c.y * SL_LUMA_CODES / 255,
    SL_NEUTRAL_CODE + c.pb * SL_CHROMA_CODES / 255,
    SL_NEUTRAL_CODE + c.pr * SL_CHROMA_CODES / 255 };

  return plane == 3          ? 255
      : kind == SL_IMAGE_RGB ? rgb[plane]
      : kind == SL_IMAGE_YUV ? yuv[plane]
                             : c.y;
}

static void
blend_plane (const SlPen *self, const SlImage *image, int index, guint32 colour, const int box[4])
{
  const SlPlane *plane = &image->planes[index];
  const int x_shift = plane->width < image->planes[0].width,
            y_shift = plane->height < image->planes[0].height;
  const int ink = (int) lround (component (image->kind, index, colour)) << (plane->bits - 8);
  const guint8 *mask = cairo_image_surface_get_data (self->mask);
  const gsize stride = cairo_image_surface_get_stride (self->mask);
  guint16 run[SL_RUN];

  for (int y = box[1] >> y_shift; y << y_shift < box[3]; y++) {
    const guint8 *cover = mask + (y << y_shift) * stride;

    for (int x = box[0] >> x_shift; x << x_shift < box[2]; x += SL_RUN) {
      const int count = MIN (SL_RUN, ((box[2] + x_shift) >> x_shift) - x);

      sl_plane_read (plane, self->pixels, run, x, y, count);
      for (int i = 0; i < count; i++)
        run[i] = (guint16) (run[i] + (ink - run[i]) * cover[(x + i) << x_shift] / 255);
      sl_plane_write (plane, self->pixels, run, x, y, count);
    }
  }
}

static void
paint (SlPen *self, const SlImage *image, guint32 colour, double opacity, void (*draw) (cairo_t *))
{
  const int width = image->planes[0].width, height = image->planes[0].height;
  const double spread = cairo_get_line_width (self->cr) + 2;
  double left, top, right, bottom;

  if (cairo_status (self->cr) != CAIRO_STATUS_SUCCESS)
    return;
  cairo_path_extents (self->cr, &left, &top, &right, &bottom);
  cairo_set_source_rgba (self->cr, 0, 0, 0, opacity);
  draw (self->cr);
  cairo_surface_flush (self->mask);

  const int box[4] = { (int) CLAMP (left - spread, 0, width), (int) CLAMP (top - spread, 0, height),
    (int) CLAMP (right + spread, 0, width), (int) CLAMP (bottom + spread, 0, height) };

  for (int plane = 0; plane < image->n_planes; plane++)
    blend_plane (self, image, plane, colour, box);
  for (int y = box[1]; y < box[3]; y++)
    memset (cairo_image_surface_get_data (self->mask) +
            (gsize) y * cairo_image_surface_get_stride (self->mask) + box[0],
        0, box[2] - box[0]);
  cairo_surface_mark_dirty (self->mask);
}

static void
draw_edged (
    SlPen *self, const SlImage *image, guint32 colour, double line_width, void (*draw) (cairo_t *))
{
  cairo_set_line_width (self->cr, line_width + EDGE_WIDTH);
  paint (self, image, 0x000000, EDGE_OPACITY, cairo_stroke_preserve);
  cairo_set_line_width (self->cr, line_width);
  paint (self, image, colour, 1, draw);
  cairo_new_path (self->cr);
}

void
sl_pen_stroke (SlPen *self, const SlImage *image, guint32 colour, double line_width)
{
  draw_edged (self, image, colour, line_width, cairo_stroke);
}

void
sl_pen_fill (SlPen *self, const SlImage *image, guint32 colour)
{
  draw_edged (self, image, colour, 0, cairo_fill);
}
