/* Finds the median or another quantile of an array. */
#pragma once

/* For normal noise, the standard deviation over the median absolute deviation. */
#define SL_DEVIATIONS_PER_MEDIAN 1.48F

/* Returns the value below which `share` of the values lie, or 0 if there are none. The array is
 * reordered. */
float sl_quantile (float *values, int count, double share);
