/* Divides a shape among bodies that touch, by expectation maximization.
 *
 * Each body is an ellipse of known size and brightness, whose position and angle are fitted. One
 * body can lie over another, so a cell inside both ellipses belongs to both. */
#include "track/blob/blob-private.h"
#include "track/blob/moments.h"

#define ITERATIONS 6

/* Radii are normalized so that an ellipse's edge is at 1. Within this squared radius, a cell
 * belongs to the body whatever other bodies cover it. */
#define OWN_SQUARED_RADIUS 0.8

/* Beyond this squared radius, a cell is taken for a tail or a tether, and hardly affects the
 * fit. */
#define FAR_SQUARED_RADIUS 3.0

/* The standard deviation of a cell's brightness about its body's, as a share of the body's
 * excess. */
#define LEVEL_DEVIATION 0.4

/* A shape of more cells than this is subsampled for the fit. */
#define MAX_SAMPLES 1024

/* A body gets no share of a cell if its cost exceeds the best body's by this much. */
#define MAX_EXTRA_COST 20

/* A body's minimum share of a cell that lies within OWN_SQUARED_RADIUS. */
#define MIN_OWN_SHARE 0.6

/* The weight of a cell beyond FAR_SQUARED_RADIUS, in the first iteration and in later ones. */
#define FIRST_FAR_WEIGHT 0.2
#define FAR_WEIGHT 0.01

/* One body of the mixture. Positions and lengths are in cells. */
typedef struct {
  SlPoint at, axis;
  double half_length, half_width;
  double level, level_deviation;
} Component;

typedef struct {
  const SlBlobFinder *finder;
  const SlPatch *shape;
  int count;
  Component components[SL_MAX_TARGETS];
} Mixture;

static double
squared_radius (const Component *c, int x, int y)
{
  const double dx = x - c->at.x, dy = y - c->at.y;
  const double along = (dx * c->axis.x + dy * c->axis.y) / c->half_length,
               across = (dy * c->axis.x - dx * c->axis.y) / c->half_width;

  return along * along + across * across;
}

/* Returns twice the negative log likelihood. An ellipse's edge is two standard deviations from its
 * centre. */
static double
cell_cost (const Mixture *self, const Component *c, double radius, int x, int y)
{
  const double level = sl_grid_row (&self->finder->picture, y)[x] / self->finder->gain;
  const double level_error = (level - c->level) / c->level_deviation;

  return 4 * radius + level_error * level_error;
}

/* The E step: computes each body's share of a cell, and the cell's squared radius in each body. */
static void
share_cell (const Mixture *self, int x, int y, double *shares, double *radii)
{
  double min_cost = INFINITY, total = 0;

  for (int i = 0; i < self->count; i++) {
    radii[i] = squared_radius (&self->components[i], x, y);
    shares[i] = cell_cost (self, &self->components[i], radii[i], x, y);
    min_cost = MIN (min_cost, shares[i]);
  }
  for (int i = 0; i < self->count; i++) {
    shares[i] = shares[i] - min_cost < MAX_EXTRA_COST ? exp ((min_cost - shares[i]) / 2) : 0;
    total += shares[i];
  }
  for (int i = 0; i < self->count; i++)
    shares[i] =
        radii[i] < OWN_SQUARED_RADIUS ? MAX (shares[i] / total, MIN_OWN_SHARE) : shares[i] / total;
}

static void
refit (Mixture *self, gboolean is_first)
{
  const int step = (int) ceil (sqrt ((double) self->shape->count / MAX_SAMPLES));
  SlMoments moments[SL_MAX_TARGETS];
  double shares[SL_MAX_TARGETS], radii[SL_MAX_TARGETS];

  memset (moments, 0, self->count * sizeof *moments);
  SL_FOR_EACH_CELL (self->shape, x, y) {
    if (x % step || y % step)
      continue;
    share_cell (self, x, y, shares, radii);
    /* The prediction may be far off, so distant cells weigh more in the first iteration. */
    for (int i = 0; i < self->count; i++)
      sl_moments_add (&moments[i], x, y,
          shares[i] *
              (radii[i] < FAR_SQUARED_RADIUS ? 1
                      : is_first             ? FIRST_FAR_WEIGHT
                                             : FAR_WEIGHT));
  }
  for (int i = 0; i < self->count; i++) {
    if (moments[i].weight < 1e-3)
      continue;

    const double angle = sl_moments_ellipse (&moments[i], 1).angle;

    self->components[i].at = sl_moments_centre (&moments[i]);
    self->components[i].axis = (SlPoint){ cos (angle), sin (angle) };
  }
}

/* A body with no predicted position starts at the cell farthest from the bodies already placed, or
 * from the shape's centroid if none is placed. */
static SlPoint
farthest_cell (const Mixture *self, const gboolean *is_placed, SlPoint middle)
{
  SlPoint farthest = middle;
  double max_distance = 0;

  SL_FOR_EACH_CELL (self->shape, x, y) {
    double nearest = INFINITY;

    for (int i = 0; i < self->count; i++)
      nearest = is_placed[i] ? MIN (nearest, squared_radius (&self->components[i], x, y)) : nearest;
    nearest = isinf (nearest) ? sl_distance (middle, (SlPoint){ x, y }) : nearest;
    if (nearest > max_distance) {
      max_distance = nearest;
      farthest = (SlPoint){ x, y };
    }
  }
  return farthest;
}

static void
start_mixture (Mixture *self, const SlBody *whole, const SlBodyPrior *priors)
{
  const SlBlobFinder *finder = self->finder;
  const SlPoint middle = sl_scene_to_cells (finder->scene, finder->cell, whole->target.at);
  gboolean is_placed[SL_MAX_TARGETS];

  for (int i = 0; i < self->count; i++) {
    const SlBodyPrior *prior = &priors[i];
    const double angle = prior->is_placed ? prior->ellipse.angle : whole->target.ellipse.angle;

    is_placed[i] = prior->is_placed;
    self->components[i] = (Component){ sl_scene_to_cells (finder->scene, finder->cell, prior->at),
      { cos (angle), sin (angle) }, prior->ellipse.length / 2 / finder->cell,
      prior->ellipse.width / 2 / finder->cell, prior->level, LEVEL_DEVIATION * prior->excess };
  }
  for (int i = 0; i < self->count; i++) {
    if (!is_placed[i])
      self->components[i].at = farthest_cell (self, is_placed, middle);
    is_placed[i] = TRUE;
  }
}

static gboolean
belongs_to (const Mixture *self, int index, int x, int y)
{
  const Component *own = &self->components[index];
  const double radius = squared_radius (own, x, y), cost = cell_cost (self, own, radius, x, y);

  for (const Component *c = self->components; c < self->components + self->count; c++) {
    if (radius >= OWN_SQUARED_RADIUS && cell_cost (self, c, squared_radius (c, x, y), x, y) < cost)
      return FALSE;
  }
  return radius < 2 * FAR_SQUARED_RADIUS;
}

static void
cut_piece (const Mixture *self, int index, SlPatch *piece)
{
  const SlPatch *shape = self->shape;

  sl_patch_empty (piece);
  for (const SlSpan *span = shape->spans; span < shape->spans + shape->n_spans; span++) {
    for (int x = span->x; x < span->end; x++) {
      const int start = x;

      while (x < span->end && belongs_to (self, index, x, span->y))
        x++;
      if (x > start)
        sl_patch_add_span (piece, start, x, span->y);
    }
  }
  sl_patch_unmark (piece);
}

void
sl_blob_finder_split (
    SlBlobFinder *self, const SlBody *whole, const SlBodyPrior *priors, int count, SlBody *pieces)
{
  Mixture mixture = { self, &whole->shape, .count = count };
  float floor_level;

  start_mixture (&mixture, whole, priors);
  for (int i = 0; i < ITERATIONS; i++)
    refit (&mixture, i == 0);
  for (int i = 0; i < count; i++) {
    pieces[i] = (SlBody){ 0 };
    cut_piece (&mixture, i, &self->scratch);
    if (self->scratch.count < MIN_CELLS)
      continue;
    self->level = sl_blob_edge_level (self, &self->scratch);
    sl_blob_measure (self, &self->scratch, &pieces[i], &floor_level);
    pieces[i].target.shape = whole->target.shape;
    pieces[i].shape = whole->shape;
  }
}
