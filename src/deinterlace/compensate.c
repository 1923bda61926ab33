/* Motion-compensated deinterlacing: aligns the previous and next fields with the current one.
 *
 * Those two fields hold exactly the rows that the current field lacks. Motion is therefore
 * estimated from a spatial interpolation of the missing rows to each of the two. This follows
 * camera shake better than one estimate from the previous field to the next. */
#include "deinterlace/compensate.h"

#include "flow/flow.h"

#define NOW SL_FIELD_REACH
#define N_FIELDS (2 * NOW + 1)

/* Room for the longest vector and the cubic's reach, and for cells that overhang the picture. */
#define MARGIN_X (SL_PYRAMID_MARGIN_X + SL_WINDOW_WIDTH / 2)
#define MARGIN_Y (SL_PYRAMID_MARGIN_Y + 2)

const SlCompensateWeights sl_compensate_weights = {
  .slope = 0.060F,
  .still_detail = 0.42F,
  .moved_detail = 0.36F,
  .spatial_floor = 0.20F,
  .change = 0.38F,
  .known_change = 0.24F,
  .aliasing = 1.1F,
  .misfit = 1.2F,
  .disagreement = 0.58F,
  .moved_floor = 0.54F,
  .correction = 0.25F,
  .between_correction = 0.56F,
  .between_boost = 2.4F,
};

/* Indices of the working planes, which hold floats and all have the same size. */
enum {
  FIELD,
  SPATIAL = FIELD + N_FIELDS,
  MOVED,
  N_PLANES = MOVED + 2
};

struct SlCompensator {
  const SlCompensateKernels *kernels;
  const SlImageKernels *image;
  const SlCompensateWeights *weights;
  int width, n_rows; /* of the larger field */
  gssize stride;
  float *planes[N_PLANES];
  float *between[2]; /* row offsets, with one row for each row of cells */
  SlPyramid *pyramids[3]; /* before, after and now */
  SlFlow *flows[2];

  /* The state for the current field. Missing row y lies below known row y - parity. */
  SlPlane out, fields[N_FIELDS];
  int parity;
};

static float *
row_of (const SlCompensator *self, int plane, int y)
{
  return self->planes[plane] + (y + MARGIN_Y) * self->stride + MARGIN_X;
}

static int
adjacent (int side)
{
  return FIELD + (side ? NOW + 1 : NOW - 1);
}

SlCompensator *
sl_compensator_new (int width, int height, const SlCompensateWeights *weights, SlCpuLevel level)
{
  SlCompensator *self = g_new0 (SlCompensator, 1);

  self->kernels = sl_compensate_kernels (level);
  self->image = sl_image_kernels (level);
  self->weights = weights;
  self->width = width;
  self->n_rows = sl_field_rows (height, 0);
  self->stride = (width + 2 * MARGIN_X + 15) / 16 * 16L;
  for (int i = 0; i < N_PLANES; i++)
    self->planes[i] =
        g_aligned_alloc0 (self->n_rows + 2 * MARGIN_Y, self->stride * sizeof (float), 64);
  for (int i = 0; i < 3; i++)
    self->pyramids[i] = sl_pyramid_new (width, self->n_rows, level);
  for (int side = 0; side < 2; side++) {
    self->flows[side] = sl_flow_new (width, self->n_rows);
    self->between[side] = g_new0 (float, self->flows[side]->levels[0].rows * self->stride);
  }
  return self;
}

void
sl_compensator_free (SlCompensator *self)
{
  for (int side = 0; side < 2; side++) {
    g_free (self->between[side]);
    sl_flow_free (self->flows[side]);
  }
  for (int i = 0; i < 3; i++)
    sl_pyramid_free (self->pyramids[i]);
  for (int i = 0; i < N_PLANES; i++)
    g_aligned_free (self->planes[i]);
  g_free (self);
}

static void
repeat_ends (const SlCompensator *self, float *row, int count)
{
  for (int i = 1; i <= count; i++) {
    row[-i] = row[0];
    row[self->width - 1 + i] = row[self->width - 1];
  }
}

/* Returns the factor from the 8-bit scale to a plane's codes. */
static float
scale_of (const SlPlane *plane)
{
  return (float) (1 << (plane->bits - 8));
}

/* `first` and `end` count from the top of the margin. Only the two fields that are
 * motion-compensated need the whole margin. */
static void
load_rows (gpointer job, int first, int end)
{
  const SlCompensator *self = job;

  for (int i = 0; i < N_FIELDS; i++) {
    const SlPlane *field = &self->fields[i];
    const gboolean is_moved = ABS (i - NOW) == 1;
    const int spare = is_moved ? MARGIN_Y : 4;

    for (int y = MAX (first - MARGIN_Y, -spare); y < MIN (end - MARGIN_Y, self->n_rows + spare);
         y++) {
      float *row = row_of (self, FIELD + i, y);

      self->image->gather_floats (row, sl_plane_at (field, 0, CLAMP (y, 0, field->height - 1)),
          self->width, field->step, field->bits);
      repeat_ends (self, row, is_moved ? MARGIN_X : SL_ERROR_REACH);
    }
  }
}

/* `first` and `end` count from one row above the picture. */
static void
interpolate_rows (gpointer job, int first, int end)
{
  const SlCompensator *self = job;

  for (int y = first - 1; y < end - 1; y++) {
    const float *known[4];

    for (int i = 0; i < 4; i++)
      known[i] = row_of (self, FIELD + NOW, y - self->parity - 1 + i) - SL_ERROR_REACH;
    self->kernels->interpolate (
        row_of (self, SPATIAL, y) - SL_ERROR_REACH, known, self->width + 2 * SL_ERROR_REACH);
  }
}

/* The pyramids are blurred vertically, because a field's finest detail is aliased and does not move
 * with the picture. */
static void
make_pyramids (gpointer job, int first, int end)
{
  const SlCompensator *self = job;

  for (int i = first; i < end; i++) {
    const int plane = i < 2 ? adjacent (i) : SPATIAL;

    for (int y = 0; y < self->n_rows; y++)
      self->kernels->blur (sl_plane_at (&self->pyramids[i]->levels[0], 0, y),
          row_of (self, plane, y - 1), row_of (self, plane, y), row_of (self, plane, y + 1),
          self->width);
    sl_pyramid_complete (self->pyramids[i]);
  }
}

static float *
between_row (const SlCompensator *self, int side, int y)
{
  return self->between[side] + y / SL_WINDOW_HEIGHT * self->stride + MARGIN_X;
}

static void
move_cells (gpointer job, int first, int end)
{
  const SlCompensator *self = job;

  for (int y = first * SL_WINDOW_HEIGHT; y < end * SL_WINDOW_HEIGHT; y += SL_WINDOW_HEIGHT) {
    for (int side = 0; side < 2; side++) {
      float *between = between_row (self, side, y);

      for (int x = 0; x < self->width; x += SL_WINDOW_WIDTH) {
        const SlVector v =
            sl_flow_at (self->flows[side], x / SL_WINDOW_WIDTH, y / SL_WINDOW_HEIGHT);
        const float across = (float) (v.x & (SL_FLOW_UNIT - 1)) / SL_FLOW_UNIT;
        const float down = (float) (v.y & (SL_FLOW_UNIT - 1)) / SL_FLOW_UNIT;

        self->kernels->move (row_of (self, MOVED + side, y) + x,
            row_of (self, adjacent (side), y + (v.y >> SL_FLOW_BITS)) + x + (v.x >> SL_FLOW_BITS),
            self->stride, across, down);
        for (int i = 0; i < SL_WINDOW_WIDTH; i++)
          between[x + i] = MIN (down, 1 - down);
      }
      for (int i = 0; i < SL_WINDOW_HEIGHT; i++)
        repeat_ends (self, row_of (self, MOVED + side, y + i), SL_ERROR_REACH);
    }
  }
}

static SlCompensateRows
rows_around (const SlCompensator *self, int x, int y)
{
  SlCompensateRows rows;

  for (int i = 0; i < 3; i++) {
    const int near = CLAMP (y - 1 + i, 0, self->n_rows - 1);

    rows.spatial[i] = row_of (self, SPATIAL, near) + x;
    for (int side = 0; side < 2; side++) {
      rows.adjacent[side][i] = row_of (self, adjacent (side), near) + x;
      rows.moved[side][i] = row_of (self, MOVED + side, near) + x;
    }
  }
  for (int i = 0; i < 2; i++) {
    rows.known[i] = row_of (self, FIELD + NOW, y - self->parity + i) + x;
    rows.between[i] = between_row (self, i, y) + x;
    for (int side = 0; side < 2; side++)
      rows.distant[side][i] = row_of (self, FIELD + 2 * NOW * side, y - self->parity + i) + x;
  }
  return rows;
}

/* Blending runs one row behind, because it needs the expected errors of the row below. */
static void
blend_strip (const SlCompensator *self, int x, int count, int first, int end)
{
  _Alignas(64) float ring[3][SL_N_ESTIMATES][SL_RUN];
  guint16 values[SL_RUN];

  for (int y = first - 1; y <= end; y++) {
    const SlCompensateRows below = rows_around (self, x, CLAMP (y, 0, self->n_rows - 1));
    const float *errors[3][SL_N_ESTIMATES];
    float *newest[SL_N_ESTIMATES];

    for (int k = 0; k < SL_N_ESTIMATES; k++) {
      newest[k] = ring[(y + 3) % 3][k];
      for (int i = 0; i < 3; i++)
        errors[i][k] = ring[(y + 1 + i) % 3][k];
    }
    self->kernels->estimate_errors (newest, &below, self->weights, count);
    if (y > first) {
      const SlCompensateRows rows = rows_around (self, x, y - 1);

      self->kernels->blend (values, &rows, errors, self->weights, count, scale_of (&self->out),
          (float) sl_plane_max (&self->out));
      sl_plane_write (&self->out, self->image, values, x, 2 * (y - 1) + !self->parity, count);
    }
  }
}

static void
blend_rows (gpointer job, int first, int end)
{
  const SlCompensator *self = job;

  for (int x = 0; x < self->width; x += SL_RUN)
    blend_strip (self, x, MIN (self->width - x, SL_RUN), first, end);
}

static void
run_component (SlCompensator *self, gboolean is_first, SlSlices *slices)
{
  sl_slices_run (slices, load_rows, self, self->n_rows + 2 * MARGIN_Y);
  sl_slices_run (slices, interpolate_rows, self, self->n_rows + 2);
  if (is_first) {
    sl_slices_run (slices, make_pyramids, self, 3);
    sl_flow_estimate_both (self->flows, self->pyramids[2],
        (const SlPyramid *[]){ self->pyramids[0], self->pyramids[1] }, slices);
  }
  sl_slices_run (slices, move_cells, self, self->flows[0]->levels[0].rows);
  sl_slices_run (slices, blend_rows, self, sl_field_rows (self->out.height, !self->parity));
}

void
sl_compensator_run (SlCompensator *self, const SlPlanes *out, const SlFieldWindow *window,
    const SlComponent *components, int n_components, SlSlices *slices)
{
  SlFieldWindow whole = *window;

  if (!sl_field_window_complete (&whole) || out->planes[0].height < 2)
    return;
  self->parity = window->parity;
  for (int c = 0; c < n_components; c++) {
    self->out = sl_planes_component (out, components[c], self->width);
    for (int i = 0; i < N_FIELDS; i++)
      self->fields[i] = sl_planes_component (whole.fields[i], components[c], self->width);
    run_component (self, c == 0, slices);
  }
}
