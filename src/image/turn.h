/* Makes a rotated or mirrored view of a picture, without moving its pixels. */
#pragma once

#include "image/image.h"

/* Rows and columns are exchanged first, and then the result is mirrored. */
typedef struct {
  gboolean transposes, flips_x, flips_y;
} SlTurn;

/* The view's steps and strides may be negative. A transposed view is never interlaced. */
SlImage sl_image_turn (const SlImage *image, SlTurn turn);

/* Maps a rectangle from the view to the stored picture. `width` and `height` are the view's. */
SlRect sl_rect_turn_back (SlRect rect, SlTurn turn, int width, int height);
