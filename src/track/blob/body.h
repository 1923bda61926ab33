/* Declares the measurements of a body: one foreground object that the blob finder has detected. */
#pragma once

#include "track/scene/patch.h"
#include "track/target.h"

typedef struct {
  SlTarget target; /* measured without thin parts, such as a tail */
  double thickness; /* pixels across its thickest part */
  double level; /* its brightness on the 8-bit scale, divided by the illumination gain */
  double excess; /* its mean difference from the background, in codes */
  gboolean is_clipped; /* The body touches the picture's edge, as a person's arm does. */
  gboolean is_speck; /* The body is so small that it may be noise. */
  gboolean is_part; /* The body is part of something larger, such as a tail or a shifted wall. */

  /* The shape includes the thin parts. Its spans are valid until the next search. */
  SlPatch shape;
  double shape_area;

  /* The "mass" is the contrast summed over every cell that the body affects. It is 0 unless the
   * body is alone and wholly in view, and its arena has several targets. */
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

/* The prior for one of several bodies that share a shape. */
typedef struct {
  gboolean is_placed; /* If FALSE, `at` and the ellipse's angle are unknown. */
  SlPoint at;
  SlEllipse ellipse;
  double level, excess;
} SlBodyPrior;
