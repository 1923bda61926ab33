/* Estimates motion between two pictures by hierarchical block matching.
 *
 * The pyramid's coarsest level is searched over the whole range. On each finer level, a cell tries
 * the vectors of the nearby cells on the coarser level, and descends from the best of them to a
 * local minimum. A Lucas-Kanade step on the finest level then gives the fraction of a sample. */
#include "flow/flow.h"

#include <math.h>

#define TOP (SL_PYRAMID_LEVELS - 1)
/* The search range on the coarsest level, in that level's samples. */
#define SEARCH_X 8
#define SEARCH_Y 2
#define MAX_STEPS 6

/* The penalty that is added to the SAD for each sample of deviation from the predicted vector, and
 * its maximum. The penalty keeps noise from choosing the vector in flat areas. */
#define DEVIATION_COST 12
#define MAX_DEVIATION_COST 72
/* A vector that is neither the predicted one nor zero also pays SAD / NOISE_DIVISOR, which is about
 * how much noise alone varies the SAD. */
#define NOISE_DIVISOR 5

/* A fractional shift is dropped unless the energy that it explains is at least this share of the
 * residual energy. Noise seldom reaches that share. */
#define MIN_EXPLAINED_RATIO 0.15F

/* The energy of a gradient of a quarter of a code per sample. Adding this energy to the measured
 * ones pulls the fractional shift towards zero in flatter windows. */
#define MIN_GRADIENT_ENERGY (SL_WINDOW_WIDTH * SL_WINDOW_HEIGHT)

/* The share of the gradient energy that is added to the diagonal of the normal equations. */
#define DAMPING 0.01F

typedef struct {
  SlFlow *const *flows;
  const SlPyramid *from, *const *to;
} Job;

typedef struct {
  const SlFlowKernels *kernels;
  const guint8 *from, *to; /* the window, and the same place in the other picture */
  gssize stride;
  SlVector min_vector, max_vector, predicted;
  SlVector best;
  int cost;
} Search;

SlFlow *
sl_flow_new (int width, int height)
{
  SlFlow *self = g_new0 (SlFlow, 1);

  for (int i = 0; i < SL_PYRAMID_LEVELS; i++, width = (width + 1) / 2, height = (height + 1) / 2) {
    SlVectorGrid *grid = &self->levels[i];
    /* A coarse level has few windows, each covering much of the picture, so there they overlap. */
    const int parts = i > 1 ? 2 : 1;

    grid->cell_width = SL_WINDOW_WIDTH / parts;
    grid->cell_height = SL_WINDOW_HEIGHT / parts;
    grid->columns = (width + grid->cell_width - 1) / grid->cell_width;
    grid->rows = (height + grid->cell_height - 1) / grid->cell_height;
    grid->vectors = g_new0 (SlVector, (gsize) grid->columns * grid->rows);
  }
  return self;
}

void
sl_flow_free (SlFlow *self)
{
  for (int i = 0; i < SL_PYRAMID_LEVELS; i++)
    g_free (self->levels[i].vectors);
  g_free (self);
}

static inline gboolean
is_same (SlVector a, SlVector b)
{
  return a.x == b.x && a.y == b.y;
}

static inline void
try_vector (Search *search, SlVector v)
{
  v.x = CLAMP (v.x, search->min_vector.x, search->max_vector.x);
  v.y = CLAMP (v.y, search->min_vector.y, search->max_vector.y);
  if (is_same (v, search->best))
    return;

  const int deviation = ABS (v.x - search->predicted.x) + 2 * ABS (v.y - search->predicted.y);
  const int penalty = MIN (DEVIATION_COST * deviation, MAX_DEVIATION_COST);

  if (penalty >= search->cost)
    return;

  const int distance = search->kernels->distance (
      search->from, search->to + v.y * search->stride + v.x, search->stride);
  const int cost = penalty + distance +
      (deviation > 0 && !is_same (v, (SlVector){ 0, 0 }) ? distance / NOISE_DIVISOR : 0);

  if (cost < search->cost) {
    search->cost = cost;
    search->best = v;
  }
}

static void
descend (Search *search)
{
  for (int step = 0; step < MAX_STEPS; step++) {
    const SlVector start = search->best;

    try_vector (search, (SlVector){ start.x - 1, start.y });
    try_vector (search, (SlVector){ start.x + 1, start.y });
    try_vector (search, (SlVector){ search->best.x, start.y - 1 });
    try_vector (search, (SlVector){ search->best.x, start.y + 1 });
    if (is_same (search->best, start))
      return;
  }
}

static SlVector
inherit (const SlVectorGrid *grid, int column, int row)
{
  const SlVector v = grid->vectors[CLAMP (row, 0, grid->rows - 1) * grid->columns +
      CLAMP (column, 0, grid->columns - 1)];

  return (SlVector){ 2 * v.x, 2 * v.y };
}

/* (x, y) is the cell's centre on the coarser level. */
static void
try_inherited (Search *search, const SlVectorGrid *smaller, int x, int y)
{
  const int column = x / smaller->cell_width, row = y / smaller->cell_height;
  const SlVector others[] = { inherit (smaller, column - 1, row),
    inherit (smaller, column + 1, row), inherit (smaller, column, row - 1),
    inherit (smaller, column, row + 1), { 0, 0 } };

  search->predicted = inherit (smaller, column, row);
  try_vector (search, search->predicted);
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++) {
    if (!is_same (others[i], search->predicted))
      try_vector (search, others[i]);
  }
}

/* Adds the least-squares fractional shift (Lucas-Kanade) to the best whole-sample vector. The
 * result is in 1 / SL_FLOW_UNIT samples. */
static SlVector
refine (const Search *search)
{
  const SlVector whole = search->best;
  const SlGradientSums sums = search->kernels->gradient_sums (
      search->from, search->to + whole.y * search->stride + whole.x, search->stride);
  const float xx = (float) sums.xx + MIN_GRADIENT_ENERGY,
              yy = (float) sums.yy + MIN_GRADIENT_ENERGY;
  const float xy = (float) sums.xy, xe = (float) sums.xe, ye = (float) sums.ye;
  /* Motion along a straight edge cannot be seen (the aperture problem). Damping holds it at
   * zero. */
  const float damping = DAMPING * (xx + yy);
  const float scale = 1 / ((xx + damping) * (yy + damping) - xy * xy);
  const float x = ((yy + damping) * xe - xy * ye) * scale;
  const float y = ((xx + damping) * ye - xy * xe) * scale;
  const float explained = x * xe + y * ye;
  const float noise_ratio = MIN_EXPLAINED_RATIO * ((float) sums.ee - explained) / (explained + 1);
  const float gain = 4 * SL_FLOW_UNIT * MAX (1 - noise_ratio * noise_ratio, 0);

  return (SlVector){ whole.x * SL_FLOW_UNIT +
        (int) lrintf (CLAMP (gain * x, -SL_FLOW_UNIT, SL_FLOW_UNIT)),
    whole.y * SL_FLOW_UNIT + (int) lrintf (CLAMP (gain * y, -SL_FLOW_UNIT, SL_FLOW_UNIT)) };
}

static void
estimate_level (SlFlow *flow, const SlPyramid *const pictures[2], int level)
{
  const SlVectorGrid *grid = &flow->levels[level];
  const SlPlane *from = &pictures[0]->levels[level], *to = &pictures[1]->levels[level];

  for (int row = 0; row < grid->rows; row++) {
    SlVector left = { 0, 0 };

    for (int column = 0; column < grid->columns; column++) {
      const int centre_x = column * grid->cell_width + grid->cell_width / 2;
      const int centre_y = row * grid->cell_height + grid->cell_height / 2;
      const int x = centre_x - SL_WINDOW_WIDTH / 2, y = centre_y - SL_WINDOW_HEIGHT / 2;
      /* The limits leave two samples spare: one for the gradients, and one for the fractional
       * shift. */
      Search search = { pictures[0]->kernels, sl_plane_at (from, x, y), sl_plane_at (to, x, y),
        from->stride, .min_vector = { 2 - SL_PYRAMID_MARGIN_X - x, 2 - SL_PYRAMID_MARGIN_Y - y },
        .max_vector = { to->width + SL_PYRAMID_MARGIN_X - 2 - SL_WINDOW_WIDTH - x,
            to->height + SL_PYRAMID_MARGIN_Y - 2 - SL_WINDOW_HEIGHT - y },
        .best = { G_MAXINT, 0 }, .cost = G_MAXINT };

      if (level == TOP) {
        try_vector (&search, search.predicted);
        for (int dy = -SEARCH_Y; dy <= SEARCH_Y; dy++) {
          for (int dx = -SEARCH_X; dx <= SEARCH_X; dx += 2)
            try_vector (&search, (SlVector){ dx, dy });
        }
      } else {
        try_inherited (&search, grid + 1, centre_x / 2, centre_y / 2);
        try_vector (&search, left);
      }
      descend (&search);
      left = search.best;
      grid->vectors[row * grid->columns + column] = level == 0 ? refine (&search) : left;
    }
  }
}

void
sl_flow_estimate (SlFlow *flow, const SlPyramid *from, const SlPyramid *to)
{
  for (int level = TOP; level >= 0; level--)
    estimate_level (flow, (const SlPyramid *[]){ from, to }, level);
}

static void
estimate_sides (gpointer data, int first, int end)
{
  const Job *job = data;

  for (int side = first; side < end; side++)
    sl_flow_estimate (job->flows[side], job->from, job->to[side]);
}

void
sl_flow_estimate_both (
    SlFlow *const flows[2], const SlPyramid *from, const SlPyramid *const to[2], SlSlices *slices)
{
  sl_slices_run (slices, estimate_sides, &(Job){ flows, from, to }, 2);
}
