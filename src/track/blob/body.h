/* A thing that differs from the background, as the finder measures it. */
#pragma once

#include "track/scene/patch.h"
#include "track/target.h"

typedef struct {
  SlTarget target; /* without its thin parts */
  double thickness; /* pixels across its thickest part */
  double level; /* its own brightness on the 8-bit scale, in the background's light */
  double excess; /* how many codes it differs from the floor */
  gboolean is_clipped; /* It runs off the picture, as an arm does. */
  gboolean is_speck; /* It is so small that it may be noise. */
  gboolean is_part; /* It belongs to something larger, as a tail or a wall's shifted edge does. */

  /* With its thin parts. The cells last until the next search. */
  SlPatch shape;
  double shape_area;

  /* Its contrast summed over every pixel that it shades at all; 0 unless it is whole and alone. */
  double mass;
} SlBody;

static inline gboolean
sl_body_is_suspect (const SlBody *body)
{
  return body->is_speck || body->is_part;
}

typedef struct {
  int count;
  SlBody items[SL_MAX_CANDIDATES];
} SlBodies;

/* What is expected of one of several bodies that make up a shape. */
typedef struct {
  gboolean is_placed; /* If it is not, `at` and the angle are unknown. */
  SlPoint at;
  SlEllipse ellipse;
  double level, excess;
} SlBodyPrior;
