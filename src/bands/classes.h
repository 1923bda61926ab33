/* Classes of pixel, each a box with limits on every band. */
#pragma once

#include "bands/screen.h"

/* Limits are codes, and are inside the box. */
typedef struct {
  gboolean is_used;
  int min[SL_N_BANDS], max[SL_N_BANDS];
} SlClassBox;

/* From lists of limits, either of which may be NULL or short: what is missing is no limit. One
 * number holds for every band. */
SlClassBox sl_class_box (const GArray *min, const GArray *max);

/* From the least and the greatest values in an area, or if `spread` is not 0, from so many
 * deviations about their mean. */
SlClassBox sl_class_box_train (const SlBands *bands, SlRect area, double spread);

/* What a screen shows of the classes. */
typedef struct {
  SlClassPaint paint;
  gboolean is_mask; /* on black, and not over the picture */
} SlClassView;

/* In one pass: gives each pixel of `original` a byte, in which bit k says that it is in box k;
 * counts those; and shows them on the screen, over `picture`. A band that is missing sets no limit.
 */
void sl_classify (const SlPlane *classes, guint64 totals[SL_N_CLASSES], const SlBands *original,
    const SlClassBox boxes[SL_N_CLASSES], const SlPlane *screen, const SlBands *picture,
    const SlClassView *view);

/* Shows them over what the screen has. */
void sl_classes_paint (const SlPlane *screen, const SlPlane *classes, const SlClassView *view,
    const SlClassKernels *kernels);
