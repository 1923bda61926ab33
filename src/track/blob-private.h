/* What the finding of bodies and the learning of their background share.
 *
 * Levels are on the 8-bit scale. "Excess" is the difference in the target's direction: positive
 * where a dark target is darker, or a bright one brighter. Where it is negative the target has
 * left, and what shows now is the true background. */
#pragma once

#include "track/blob.h"
#include "track/body.h"
#include "track/patch.h"

/* The least excess of a body: in noise deviations, and in codes. */
#define LEAST_DEVIATIONS 6
#define LEAST_CODES 20
#define LEAST_CELLS 4

/* Shade multiplies the floor's level, so a dark body goes by the share that it takes away. This
 * keeps that share from growing without bound where the floor is dark too. */
#define DARK_OFFSET 30

/* A cell of the background that holds a guess at the floor, for one picture. */
typedef struct {
  SlCell cell;
  float seen;
} Guess;

struct SlBlobFinder {
  int cell;
  float sign; /* of the target's difference */
  gboolean learns, has_background;
  SlGrid picture, first, background, raw, excess;
  GArray *guesses;
  float *row_peaks;
  SlPatch area, shape, hidden;
  SlBodyMap body;

  /* The picture in hand. */
  float gain; /* of the light, against the background's */
  float least, level;
};

/* Sets the gain of the light, and returns the noise. */
float sl_blob_measure_light (SlBlobFinder *finder);

/* Both change the background under the shape in hand. */
void sl_blob_absorb_ghost (const SlBlobFinder *finder);
void sl_blob_uncover (SlBlobFinder *finder, float body_level, float floor_level);
