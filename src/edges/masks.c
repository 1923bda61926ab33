/* The edge operators, as the masks that they apply. */
#include "edges/masks.h"

#include <math.h>

/* A sum of weights below this share of their absolute sum is rounding error, and counts as zero. */
#define MIN_DC_GAIN_SHARE 1e-5

/* A 3x3 mask as its centre and its outer ring, clockwise from north. Shifting the ring by one place
 * rotates the mask by 45 degrees. */
typedef struct {
  float centre;
  float ring[8];
  gboolean is_directional;
} Shape;

static const Shape shapes[] = {
  [SL_EDGE_PREWITT] = { 0, { 1, 1, 0, -1, -1, -1, 0, 1 }, .is_directional = FALSE },
  [SL_EDGE_SOBEL] = { 0, { 2, 1, 0, -1, -2, -1, 0, 1 }, .is_directional = FALSE },
  [SL_EDGE_PREWITT_COMPASS] = { -2, { 1, 1, 1, -1, -1, -1, 1, 1 }, .is_directional = TRUE },
  [SL_EDGE_KIRSCH] = { 0, { 5, 5, -3, -3, -3, -3, -3, 5 }, .is_directional = TRUE },
  [SL_EDGE_ROBINSON] = { 0, { 2, 1, 0, -1, -2, -1, 0, 1 }, .is_directional = TRUE },
  [SL_EDGE_LAPLACIAN] = { 8, { -1, -1, -1, -1, -1, -1, -1, -1 }, .is_directional = FALSE },
  [SL_EDGE_LAPLACIAN4] = { 4, { -1, 0, -1, 0, -1, 0, -1, 0 }, .is_directional = FALSE },
  [SL_EDGE_SHIFT_DIFFERENCE] = { 1, { 0, 0, 0, 0, -1, 0, 0, 0 }, .is_directional = TRUE },
  [SL_EDGE_LINE] = { 2, { -1, -1, 2, -1, -1, -1, 2, -1 }, .is_directional = TRUE },
  [SL_EDGE_BOX] = { 1, { 1, 1, 1, 1, 1, 1, 1, 1 }, .is_directional = FALSE },
};

static void
add_mask (SlMasks *masks, const Shape *shape, SlDirection direction)
{
  static const int ring_places[8] = { 1, 2, 5, 8, 7, 6, 3, 0 };
  float *weights = masks->weights[masks->count++];

  weights[4] = shape->centre;
  for (int i = 0; i < 8; i++)
    weights[ring_places[(i + direction) % 8]] = shape->ring[i];
}

SlMasks
sl_masks_for (SlEdgeOperator op, SlDirection direction, double amount)
{
  const Shape *shape = &shapes[op == SL_EDGE_SHARPEN ? SL_EDGE_LAPLACIAN : op];
  SlMasks masks = {
    .size = 3,
    .is_gradient = op == SL_EDGE_PREWITT || op == SL_EDGE_SOBEL,
    .scale = op == SL_EDGE_BOX ? 1 / 9.0F : 1,
  };

  if (!shape->is_directional) {
    add_mask (&masks, shape, SL_NORTH);
  } else {
    for (SlDirection each = SL_NORTH; each < SL_ALL_DIRECTIONS; each++) {
      if (direction == each || direction == SL_ALL_DIRECTIONS)
        add_mask (&masks, shape, each);
    }
  }
  if (masks.is_gradient)
    add_mask (&masks, shape, SL_EAST);
  for (int i = 0; i < 9 && op == SL_EDGE_SHARPEN; i++)
    masks.weights[0][i] = (float) ((i == 4) + amount * masks.weights[0][i]);
  return masks;
}

gboolean
sl_masks_custom (SlMasks *masks, const double *weights, guint count)
{
  if (count != 9 && count != 25)
    return FALSE;
  *masks = (SlMasks){ .size = count == 9 ? 3 : 5, .count = 1, .scale = 1 };
  for (guint i = 0; i < count; i++) {
    if (!(fabs (weights[i]) <= SL_MAX_WEIGHT))
      return FALSE;
    masks->weights[0][i] = (float) weights[i];
  }
  return TRUE;
}

gboolean
sl_masks_keep_picture (const SlMasks *masks)
{
  double sum = 0, size = 0;

  for (int i = 0; i < masks->size * masks->size; i++) {
    sum += masks->weights[0][i];
    size += fabsf (masks->weights[0][i]);
  }
  return sum > MIN_DC_GAIN_SHARE * size;
}
