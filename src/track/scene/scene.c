/* Loads, masks, measures and downsamples the picture that the detectors work on. */
#include "track/scene/scene.h"

#include <math.h>
#include <string.h>

#include "image/bt601.h"
#include "track/quantile.h"

/* The level and the noise are estimated on a lattice of SAMPLES x SAMPLES pixels. */
#define SAMPLES 20

/* The median of abs (a - b), for independent normal variables of unit standard deviation. */
#define MEDIAN_DIFFERENCE 0.954F

/* The weight of chroma at right angles to the wanted hue. The score falls to 0 at 34 degrees. */
#define OFF_HUE_PENALTY 1.5F

static int
padded (int size)
{
  return (size + 3) / 4 * 4;
}

SlScene
sl_scene_new (SlPool *pool, int width, int height, int n_fields, int parity)
{
  const int rows = n_fields == 2 ? sl_field_rows (height, parity) : height;
  const gsize stride = (gsize) (width + 15) / 16 * 16;

  return (SlScene){ sl_image_kernels (sl_cpu_level ()), sl_track_kernels (sl_cpu_level ()), width,
    rows, n_fields, parity, stride, SL_POOL_NEW (pool, guint16, stride * padded (rows)), G_MAXUINT8,
    { 0 } };
}

/* The conversion is in single precision, since it runs for every pixel. */
static void
to_chroma (float red, float green, float blue, float *cb, float *cr)
{
  const float luma =
      (float) SL_RED_SHARE * red + (float) SL_GREEN_SHARE * green + (float) SL_BLUE_SHARE * blue;

  *cb = (blue - luma) / (float) SL_BLUE_SPAN;
  *cr = (red - luma) / (float) SL_RED_SPAN;
}

/* score = 2 * (along - OFF_HUE_PENALTY * abs (across)), where `along` and `across` are the
 * components of the pixel's chroma parallel and perpendicular to the colour's. */
static void
read_hue_score (const SlScene *self, guint16 *out, const SlImage *frame, guint32 colour, int x,
    int y, int count)
{
  const float middle = (float) (self->max_value + 1) / 2;
  guint16 c[3][SL_RUN];
  float along_cb, along_cr;

  to_chroma (colour >> 16 & 0xff, colour >> 8 & 0xff, colour & 0xff, &along_cb, &along_cr);

  const float length = hypotf (along_cb, along_cr);

  for (int plane = frame->kind == SL_IMAGE_YUV; plane < 3; plane++)
    sl_image_read_full_size (frame, plane, self->pixels, c[plane], x, y, count);
  for (int i = 0; i < count; i++) {
    float cb = c[1][i] - middle, cr = c[2][i] - middle;

    if (frame->kind != SL_IMAGE_YUV)
      to_chroma (c[0][i], c[1][i], c[2][i], &cb, &cr);

    const float hue_score =
        (cb * along_cb + cr * along_cr - OFF_HUE_PENALTY * fabsf (cb * along_cr - cr * along_cb)) *
        2 / length;

    out[i] = (guint16) CLAMP (hue_score, 0, self->max_value);
  }
}

void
sl_scene_load (SlScene *self, const SlImage *frame, guint32 colour)
{
  self->borrowed.data = NULL;
  self->max_value = sl_plane_max (&frame->planes[0]);
  for (int y = 0; y < self->height; y++) {
    guint16 *row = sl_scene_row (self, y);

    for (int x = 0; x < self->width; x += SL_RUN) {
      const int count = MIN (SL_RUN, self->width - x), frame_y = y * self->row_step + self->parity;

      if (colour)
        read_hue_score (self, row + x, frame, colour, x, frame_y, count);
      else
        sl_image_read_luma (frame, self->pixels, row + x, x, frame_y, count);
    }
  }
}

gboolean
sl_scene_borrow (SlScene *self, const SlImage *frame)
{
  const SlPlane *luma = &frame->planes[0];

  if (frame->kind == SL_IMAGE_RGB || luma->step != 1 || padded (self->width) != self->width ||
      padded (self->height) != self->height)
    return FALSE;
  self->borrowed = self->row_step == 2 ? sl_plane_field (*luma, self->parity) : *luma;
  self->max_value = G_MAXUINT8;
  return TRUE;
}

void
sl_scene_invert (const SlScene *self)
{
  const guint16 max_value = (guint16) self->max_value;
  const gsize count = self->stride * self->height;
  guint16 *values = self->values;

  for (gsize i = 0; i < count; i++)
    values[i] = max_value - values[i];
}

void
sl_scene_subtract (const SlScene *self, const SlScene *background)
{
  const gsize count = self->stride * self->height;
  guint16 *restrict values = self->values;
  const guint16 *behind = background->values;

  for (gsize i = 0; i < count; i++)
    values[i] = MAX (values[i], behind[i]) - behind[i];
}

static const guint8 *
allowed_row (const SlScene *self, const guint8 *allowed, int y)
{
  return allowed + (gsize) (y * self->row_step + self->parity) * self->width;
}

void
sl_scene_hide (const SlScene *self, const guint8 *allowed, int value)
{
  const int width = self->width;

  for (int y = 0; y < self->height && allowed; y++) {
    const guint8 *open = allowed_row (self, allowed, y);
    guint16 *restrict row = sl_scene_row (self, y);

    for (int x = 0; x < width; x++)
      row[x] = open[x] ? row[x] : (guint16) value;
  }
}

void
sl_scene_measure (const SlScene *self, const guint8 *allowed, float *median, float *noise)
{
  float levels[SAMPLES * SAMPLES], steps[SAMPLES * SAMPLES];
  int count = 0;

  /* If the mask leaves too few samples, the lattice is made denser. */
  for (int density = 1; count < SAMPLES && density <= 16; density *= 4) {
    const int side = SAMPLES * density;

    count = 0;
    for (int i = 0; i < side; i++) {
      const int y = (2 * i + 1) * self->height / (2 * side);

      for (int j = 0; j < side && count < SAMPLES * SAMPLES; j++) {
        const int x = (2 * j + 1) * self->width / (2 * side), level = sl_scene_at (self, x, y);

        if (allowed && !allowed_row (self, allowed, y)[x])
          continue;
        levels[count] = (float) level;
        /* Adjacent pixels have correlated noise, so the difference is taken two pixels apart. */
        steps[count++] = (float) abs (level - sl_scene_at (self, MIN (x + 2, self->width - 1), y));
      }
    }
  }
  *median = sl_quantile (levels, count, 0.5);
  *noise = sl_quantile (steps, count, 0.5) / MEDIAN_DIFFERENCE;
}

SlGrid
sl_scene_grid_new (SlPool *pool, const SlScene *self, int cell)
{
  const int rows = cell / self->row_step;

  return sl_grid_new (pool, (self->width + cell - 1) / cell, (self->height + rows - 1) / rows);
}

static void
fill_padding (const SlScene *self)
{
  for (int y = 0; y < padded (self->height); y++) {
    guint16 *row = sl_scene_row (self, y);

    if (y >= self->height)
      memcpy (row, row - self->stride, self->stride * sizeof *row);
    for (int x = self->width; x < padded (self->width); x++)
      row[x] = row[x - 1];
  }
}

void
sl_scene_reduce (const SlScene *self, const SlGrid *grid, int cell, float scale)
{
  const SlPlane *bytes = &self->borrowed;
  const int rows = cell / self->row_step;

  if (!bytes->data)
    fill_padding (self);
  for (int y = 0; y < grid->height; y++) {
    if (bytes->data)
      self->kernels->reduce_bytes (sl_grid_row (grid, y), sl_plane_at (bytes, 0, y * rows),
          bytes->stride, grid->width, cell, rows, scale / (cell * rows));
    else
      self->kernels->reduce (sl_grid_row (grid, y), sl_scene_row (self, y * rows), self->stride,
          grid->width, cell, rows, scale / (cell * rows));
    sl_grid_extend (grid, y);
  }
}

SlPoint
sl_scene_to_frame (const SlScene *self, int cell, double x, double y)
{
  const double columns = cell ? cell : 1,
               rows = cell ? cell / self->row_step : 1; /* NOLINT(bugprone-integer-division) */

  return (SlPoint){ (x + 0.5) * columns - 0.5,
    ((y + 0.5) * rows - 0.5) * self->row_step + self->parity };
}

SlPoint
sl_scene_to_cells (const SlScene *self, int cell, SlPoint at)
{
  return (SlPoint){ (at.x + 0.5) / cell - 0.5,
    (at.y - self->parity + 0.5 * self->row_step) / cell - 0.5 };
}

SlRect
sl_scene_box (const SlScene *self, int cell, const SlPatch *patch)
{
  const int columns = cell ? cell : 1, rows = cell ? cell : self->row_step;
  const int right = MIN ((patch->right + 1) * columns, self->width);
  const int bottom =
      MIN ((patch->bottom + 1) * rows, (self->height - 1) * self->row_step + self->parity + 1);

  return (SlRect){ patch->left * columns, patch->top * rows, right - patch->left * columns,
    bottom - patch->top * rows };
}
