/* What the programs that fit weights share: footage, and the search. */
#pragma once

#include <gst/gst.h>

#include "image/image.h"

/* The first frames of a file, as Y, Cb and Cr of equal size. A photograph is repeated. */
typedef struct {
  char *name;
  int n_frames;
  SlPlanes *frames;
} Clip;

/* `size` is fields of the caps, or "" to keep the file's. It ends the program on failure. */
Clip clip_load (const char *path, int n_frames, const char *size);

/* Lower is better. If `verbose`, it prints its parts. */
typedef double (*CostFunc) (gpointer data, gboolean verbose);

/* Scales each weight up and down in turn, in ever smaller steps, and prints the best. */
void fit (float *weights, const char *const *names, int count, CostFunc cost, gpointer data);
