/* Finds the median or another quantile of an array. */
#include "track/quantile.h"

#include <glib.h>

/* This is Hoare's quickselect. qsort() would allocate, and take several times as long. */
float
sl_quantile (float *values, int count, double share)
{
  const int wanted = MIN ((int) (share * count), count - 1);

  for (int low = 0, high = count - 1; low < high;) {
    const float pivot = values[wanted];
    int i = low, j = high;

    while (i <= j) {
      while (values[i] < pivot)
        i++;
      while (values[j] > pivot)
        j--;
      if (i <= j) {
        const float swapped = values[i];

        values[i++] = values[j];
        values[j--] = swapped;
      }
    }
    low = j < wanted ? i : low;
    high = wanted < i ? j : high;
  }
  return count > 0 ? values[wanted] : 0;
}
