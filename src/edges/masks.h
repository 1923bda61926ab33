/* The edge operators, as the masks that they apply. */
#pragma once

#include <glib.h>

#define SL_MAX_MASK_SIZE 5

typedef enum {
  SL_EDGE_PREWITT,
  SL_EDGE_SOBEL,
  SL_EDGE_PREWITT_COMPASS,
  SL_EDGE_KIRSCH,
  SL_EDGE_ROBINSON,
  SL_EDGE_LAPLACIAN,
  SL_EDGE_LAPLACIAN4,
  SL_EDGE_SHARPEN,
  SL_EDGE_SHIFT_DIFFERENCE,
  SL_EDGE_LINE,
  SL_EDGE_BOX,
  SL_EDGE_CUSTOM,
} SlEdgeOperator;

/* Clockwise, with north at the top. */
typedef enum {
  SL_NORTH,
  SL_NORTH_EAST,
  SL_EAST,
  SL_SOUTH_EAST,
  SL_SOUTH,
  SL_SOUTH_WEST,
  SL_WEST,
  SL_NORTH_WEST,
  SL_ALL_DIRECTIONS,
} SlDirection;

typedef struct {
  int size; /* 3 or 5 */
  int count;
  /* If set, the response is the magnitude of two masks' outputs. Otherwise it is the maximum
   * output. */
  gboolean is_gradient;
  float weights[SL_ALL_DIRECTIONS][SL_MAX_MASK_SIZE * SL_MAX_MASK_SIZE]; /* row by row */
  float scale;
} SlMasks;

/* For any operator but SL_EDGE_CUSTOM. */
SlMasks sl_masks_for (SlEdgeOperator op, SlDirection direction, double amount);

/* Fails unless there are 9 or 25 weights, none beyond SL_MAX_WEIGHT. */
#define SL_MAX_WEIGHT 1000000
gboolean sl_masks_custom (SlMasks *masks, const double *weights, guint count);

/* Returns whether the DC gain is positive, so that the result is a picture and not an edge map. */
gboolean sl_masks_keep_picture (const SlMasks *masks);
