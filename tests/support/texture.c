/* A test texture with detail at every scale: a sum of sine waves, each with an amplitude
 * proportional to 1 / sqrt (frequency). */
#include "support/texture.h"

#include <glib.h>
#include <math.h>

#define N_WAVES 24

/* The angle between successive waves, in radians. With the golden angle, no direction repeats. */
#define TURN 2.399963F

float
texture_at (int seed, double finest, double x, double y)
{
  static float across[N_WAVES], down[N_WAVES], sizes[N_WAVES];
  float sum = 0;

  for (int i = 0; i < N_WAVES && sizes[i] == 0; i++) {
    const float frequency = powf (0.87F, (float) i);

    across[i] = 2 * (float) G_PI * frequency * cosf (TURN * (float) i);
    down[i] = 2 * (float) G_PI * frequency * sinf (TURN * (float) i);
    sizes[i] = 0.04F / sqrtf (frequency);
  }
  for (int i = 0; i < N_WAVES; i++)
    sum += sizes[i] *
        sinf (across[i] * (float) (finest * x) + down[i] * (float) (finest * y) +
            (float) (i * i * (seed + 1)));
  return sum;
}
