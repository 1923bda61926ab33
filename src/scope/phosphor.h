/* Simulates the phosphor of an oscilloscope tube. A pixel's brightness depends on its exposure,
 * which is the time that the beam has spent there. */
#pragma once

#include "image/image.h"

typedef struct SlPhosphor SlPhosphor;

SlPhosphor *sl_phosphor_new (int width, int height);
void sl_phosphor_free (SlPhosphor *phosphor);

/* Draws part of a left-to-right sweep of `total` evenly spaced points. `ys` holds the heights of
 * `count` points, starting at point `first`. Each pixel column receives `exposure`. */
void sl_phosphor_sweep (
    SlPhosphor *phosphor, const float *ys, int first, int count, int total, float exposure);

/* Draws a straight line, and spreads `exposure` along it. */
void sl_phosphor_stroke (
    SlPhosphor *phosphor, const float from[2], const float to[2], float exposure);

/* Adds the trace to a plane of 0xffRRGGBB words, then clears the phosphor. An exposure of 1 is
 * about full brightness. */
void sl_phosphor_show (SlPhosphor *phosphor, const SlPlane *screen, int left, int top);
