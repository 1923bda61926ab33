/* Builds the lookup table for a band's transfer function. */
#include "bands/transfer.h"

#include <math.h>

/* Equal limits give a step, and swapped limits give a negative image. */
static double
stretch (int code, int low, int high)
{
  return low == high ? code > low : CLAMP ((double) (code - low) / (high - low), 0, 1);
}

static void
find_percentiles (const guint32 *histogram, int max_code, double n_clipped, int limits[2])
{
  for (int end = 0; end < 2; end++) {
    int code = end * max_code;
    double cumulative = histogram[code];

    while (cumulative <= n_clipped && code != !end * max_code) {
      code += end ? -1 : 1;
      cumulative += histogram[code];
    }
    limits[end] = code;
  }
}

static double
look_up (const SlTransferTable *table, double value, int max_code)
{
  const SlTablePoint *points = (const SlTablePoint *) table->points->data;
  const double in = table->has_codes ? value * max_code : value;
  guint low = 0, high = table->points->len - 1;

  while (high - low > 1)
    *(points[(low + high) / 2].in <= in ? &low : &high) = (low + high) / 2;
  return points[low].out +
      (points[high].out - points[low].out) *
      CLAMP ((in - points[low].in) / (points[high].in - points[low].in), 0, 1);
}

static double
shape (const SlTransfer *self, double value, int max_code)
{
  if (self->steps & SL_TRANSFER_TABLE && self->table.points)
    value = look_up (&self->table, value, max_code);
  if (self->steps & SL_TRANSFER_GAMMA)
    value = pow (value, 1 / self->gamma);
  if (self->steps & SL_TRANSFER_THRESHOLD)
    value = round (value * max_code) >= (self->threshold < 0 ? max_code / 2.0 : self->threshold);
  return self->steps & SL_TRANSFER_INVERT ? 1 - value : value;
}

void
sl_transfer_tabulate (
    const SlTransfer *self, guint8 *levels, int max_code, const guint32 *histogram)
{
  int limits[2] = { 0, max_code };
  double total = 0, first_count = 0, cumulative = 0;

  for (int code = 0; code <= max_code && self->steps & SL_TRANSFER_BY_HISTOGRAM; code++) {
    first_count = total == 0 ? histogram[code] : first_count;
    total += histogram[code];
  }
  if (self->steps & SL_TRANSFER_PERCENTILE) {
    find_percentiles (histogram, max_code, total * self->percentile / 100, limits);
  } else if (self->steps & SL_TRANSFER_LINEAR) {
    limits[0] = self->min;
    limits[1] = self->max < 0 ? max_code : self->max;
  }
  for (int code = 0; code <= max_code; code++) {
    double value = stretch (code, limits[0], limits[1]);

    /* A flat picture cannot be equalized. */
    if (self->steps & SL_TRANSFER_EQUALIZE && total > first_count) {
      cumulative += histogram[code];
      value = MAX (cumulative - first_count, 0) / (total - first_count);
    }
    levels[code] = (guint8) lround (255 * shape (self, value, max_code));
  }
}
