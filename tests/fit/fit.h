/* Loads footage and searches for weights, for both fitting programs. */
#pragma once

#include <gst/gst.h>

#include "image/image.h"

/* The first frames of a file, as Y, Cb and Cr of equal size. A photograph is repeated. */
typedef struct {
  char *name;
  int n_frames;
  SlPlanes *frames;
} Clip;

/* `size` holds extra caps fields, or is "" to keep the file's size. A failure ends the program. */
Clip clip_load (const char *path, int n_frames, const char *size);

/* Returns the cost to minimize. With `verbose`, the function also prints each case's result. */
typedef double (*CostFunc) (gpointer data, gboolean verbose);

/* Minimizes the cost by coordinate descent, scaling each weight up and down in ever smaller steps,
 * and prints the best weights. */
void fit (float *weights, const char *const *names, int count, CostFunc cost, gpointer data);
