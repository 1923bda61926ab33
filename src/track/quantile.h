/* Selects a value by its rank. */
#pragma once

/* For normal noise, the standard deviation over the median of the sizes. */
#define SL_DEVIATIONS_PER_MEDIAN 1.48F

/* The value that `share` of them are below. It reorders them. */
float sl_quantile (float *values, int count, double share);
