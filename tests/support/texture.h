/* A test texture that has detail at every scale, like a photograph, and can be sampled at
 * fractional positions. */
#pragma once

/* Returns a value from about -1 to 1. `finest` is the highest frequency, in cycles per pixel. */
float texture_at (int seed, double finest, double x, double y);
