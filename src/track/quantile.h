/* Selects a value by its rank. */
#pragma once

/* The value that `share` of them are below. It reorders them. */
float sl_quantile (float *values, int count, double share);
