/* Box (parallelepiped) classification: each class has a lower and an upper limit on every band. */
#pragma once

#include "bands/screen.h"

/* The limits are codes, and are inclusive. */
typedef struct {
  gboolean is_used;
  int min[SL_N_BANDS], max[SL_N_BANDS];
} SlClassBox;

/* Makes a box from lists of limits. A NULL or short list leaves the missing bands unlimited, but a
 * list of one number applies to every band. */
SlClassBox sl_class_box (const GArray *min, const GArray *max);

/* Trains a box on an area. The limits are mean +/- spread * standard deviation, or the area's
 * minimum and maximum if `spread` is 0. */
SlClassBox sl_class_box_train (const SlBands *bands, SlRect area, double spread);

/* How the classes are painted. */
typedef struct {
  SlClassPaint paint;
  gboolean is_mask; /* paint on black instead of over the picture */
} SlClassView;

/* Classifies, counts and paints in one pass. `classes` gets a byte for each pixel of `original`,
 * with bit k set if the pixel is in box k. `screen` gets `picture` with the classes painted over
 * it. Limits on a band that the image lacks are ignored. */
void sl_classify (const SlPlane *classes, guint64 totals[SL_N_CLASSES], const SlBands *original,
    const SlClassBox boxes[SL_N_CLASSES], const SlPlane *screen, const SlBands *picture,
    const SlClassView *view);

/* Paints the classes over the screen's existing contents. */
void sl_classes_paint (const SlPlane *screen, const SlPlane *classes, const SlClassView *view,
    const SlClassKernels *kernels);
