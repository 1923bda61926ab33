/* Shows a picture turned or mirrored, without moving its pixels. */
#pragma once

#include "image/image.h"

/* Rows and columns are exchanged first, and then the result is mirrored. */
typedef struct {
  gboolean transposes, flips_x, flips_y;
} SlTurn;

/* The result's steps and strides may be negative. It is not interlaced if its rows were columns. */
SlImage sl_image_turn (const SlImage *image, SlTurn turn);

/* Where a rectangle of the turned picture, which has this size, lies in the stored one. */
SlRect sl_rect_turn_back (SlRect rect, SlTurn turn, int width, int height);
