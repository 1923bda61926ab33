/* Makes a rotated or mirrored view of a picture, without moving its pixels. */
#include "image/turn.h"

static SlPlane
turn_plane (SlPlane plane, SlTurn turn)
{
  if (turn.transposes)
    plane = (SlPlane){ plane.data, plane.step, (int) plane.stride, plane.height, plane.width,
      plane.bits };
  plane.data =
      sl_plane_at (&plane, turn.flips_x ? plane.width - 1 : 0, turn.flips_y ? plane.height - 1 : 0);
  plane.step *= turn.flips_x ? -1 : 1;
  plane.stride *= turn.flips_y ? -1 : 1;
  return plane;
}

SlImage
sl_image_turn (const SlImage *image, SlTurn turn)
{
  SlImage turned = *image;

  turned.interlaced &= !turn.transposes;
  for (int i = 0; i < image->n_planes; i++)
    turned.planes[i] = turn_plane (image->planes[i], turn);
  return turned;
}

SlRect
sl_rect_turn_back (SlRect rect, SlTurn turn, int width, int height)
{
  rect.x = turn.flips_x ? width - rect.x - rect.width : rect.x;
  rect.y = turn.flips_y ? height - rect.y - rect.height : rect.y;
  return turn.transposes ? (SlRect){ rect.y, rect.x, rect.height, rect.width } : rect;
}
