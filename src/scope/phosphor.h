/* A tube's face, which glows by how long the beam has dwelt on each spot. */
#pragma once

#include "image/image.h"

typedef struct SlPhosphor SlPhosphor;

SlPhosphor *sl_phosphor_new (int width, int height);
void sl_phosphor_free (SlPhosphor *phosphor);

/* Part of a pass of the beam from left to right, through `total` heights at even steps: `count` of
 * them, from number `first`. `dose` is for each column. */
void sl_phosphor_sweep (
    SlPhosphor *phosphor, const float *ys, int first, int count, int total, float exposure);

/* The beam moves between two points. */
void sl_phosphor_stroke (
    SlPhosphor *phosphor, const float from[2], const float to[2], float exposure);

/* Adds the glow to a plane of 0xffRRGGBB, and goes dark. A dose of 1 is about full brightness. */
void sl_phosphor_show (SlPhosphor *phosphor, const SlPlane *screen, int left, int top);
