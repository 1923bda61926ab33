/* A picture with detail at every scale, as photographs have, that can be read between its pixels.
 */
#pragma once

/* About -1 to 1. `finest` is its highest frequency, in cycles for each pixel. */
float texture_at (int seed, double finest, double x, double y);
