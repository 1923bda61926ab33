/* Histograms and statistics of a picture's bands. */
#include "bands/histogram.h"

#include <math.h>
#include <string.h>

/* In a flat area, each increment of a bin would wait for the previous one, so successive pixels go
 * to separate partial histograms. The padding puts each partial's bin for a code in a different
 * cache set. */
#define N_PARTIALS 8
#define PARTIAL_SIZE (256 + 8)

/* In pixels. A run is short enough for prefetching to overlap with counting. */
#define PAIR_RUN 64
#define CACHE_LINE 64

static void
count_bytes (const SlPlane *plane, SlRect area, guint32 *counts)
{
  const gssize step = plane->step;
  guint32 partials[N_PARTIALS][PARTIAL_SIZE] = { 0 };

  for (int y = area.y; y < area.y + area.height; y++) {
    const guint8 *at = sl_plane_at (plane, area.x, y);
    int x = 0;

    for (; x + N_PARTIALS <= area.width; x += N_PARTIALS, at += N_PARTIALS * step) {
#pragma GCC unroll 8
      for (int k = 0; k < N_PARTIALS; k++)
        partials[k][at[k * step]]++;
    }
    for (; x < area.width; x++, at += step)
      counts[*at]++;
  }
  for (int k = 0; k < N_PARTIALS; k++) {
    for (int code = 0; code < 256; code++)
      counts[code] += partials[k][code];
  }
}

static void
count_band (const SlBands *self, int band, SlRect area, guint32 *counts)
{
  guint16 run[SL_RUN];

  memset (counts, 0, (self->max_code + 1) * sizeof (guint32));
  if (self->max_code == 255 && sl_bands_have (self, band)) {
    count_bytes (sl_bands_plane (self, band), area, counts);
    return;
  }
  for (int y = area.y; y < area.y + area.height; y++) {
    for (int x = 0; x < area.width; x += SL_RUN) {
      const int count = MIN (area.width - x, SL_RUN);

      sl_bands_read (self, band, run, area.x + x, y, count);
      for (int i = 0; i < count; i++)
        counts[run[i]]++;
    }
  }
}

static inline void
tally (SlHistogram *histogram, guint key)
{
  if (G_UNLIKELY (++histogram->pairs[key] == 0)) {
    histogram->counts[key & 0xff] += 256;
    histogram->counts[(key + (key >> 8)) & 0xff] += 256;
  }
}

static void
add_tallies (SlHistogram *histogram)
{
  guint16 uppers[256] = { 0 }, lowers[2 * 256] = { 0 };

  for (int delta = 0; delta < 256; delta++) {
    const guint8 *tallies = histogram->pairs + 256L * delta;

    for (int code = 0; code < 256; code++) {
      uppers[code] += tallies[code];
      lowers[code + delta] += tallies[code];
    }
  }
  for (int code = 0; code < 256; code++)
    histogram->counts[code] += uppers[code] + lowers[code] + lowers[256 + code];
}

/* A core manages about one increment per cycle, so each increment here counts two vertically
 * adjacent pixels. The key is the upper pixel's code and the difference to the lower pixel. That
 * difference is usually small, so the keys in use stay in the cache. */
static void
count_three_packed (
    const SlBands *self, const int bands[3], SlHistogram *const histograms[SL_N_BANDS])
{
  SlHistogram *const each[] = { histograms[bands[0]], histograms[bands[1]], histograms[bands[2]] };
  const gssize stride = self->image.planes[0].stride;
  guint16 keys[4 * PAIR_RUN];
  const guint16 *const keys_of[] = { keys + self->offsets[bands[0]], keys + self->offsets[bands[1]],
    keys + self->offsets[bands[2]] };

  for (int i = 0; i < 3; i++) {
    memset (each[i]->pairs, 0, sizeof each[i]->pairs);
    count_band (self, bands[i], (SlRect){ 0, self->height - 1, self->width, self->height % 2 },
        each[i]->counts);
  }
  for (int y = 0; y + 1 < self->height; y += 2) {
    for (int x = 0; x < self->width; x += PAIR_RUN) {
      const gssize n_bytes = 4L * MIN (self->width - x, PAIR_RUN);
      const guint8 *upper = sl_bands_packed_at (self, x, y),
                   *lower = sl_bands_packed_at (self, x, y + 1);

      for (gssize at = 0; at < n_bytes; at += CACHE_LINE) {
        __builtin_prefetch (upper + at + 2 * stride);
        __builtin_prefetch (lower + at + 2 * stride);
      }
      self->kernels->pair (keys, upper, lower, (int) n_bytes);
#pragma GCC unroll 4
      for (gssize at = 0; at < n_bytes; at += 4) {
        tally (each[0], keys_of[0][at]);
        tally (each[1], keys_of[1][at]);
        tally (each[2], keys_of[2][at]);
      }
    }
  }
  for (int i = 0; i < 3; i++)
    add_tallies (each[i]);
}

void
sl_bands_count (const SlBands *self, SlHistogram *const histograms[SL_N_BANDS])
{
  gboolean are_packed = self->packed != NULL;
  int wanted[SL_N_BANDS], n_wanted = 0;

  for (int band = 0; band < SL_N_BANDS; band++) {
    if (histograms[band]) {
      wanted[n_wanted++] = band;
      are_packed &= sl_bands_have (self, band);
    }
  }
  if (are_packed && n_wanted == 3) {
    count_three_packed (self, wanted, histograms);
    return;
  }
  for (int i = 0; i < n_wanted; i++)
    count_band (self, wanted[i], (SlRect){ 0, 0, self->width, self->height },
        histograms[wanted[i]]->counts);
}

SlBandSummary
sl_bands_summarize (const SlBands *self, int band, SlRect area, SlHistogram *scratch)
{
  const double total = (double) area.width * area.height;
  guint32 *counts = scratch->counts;
  SlBandSummary summary = { .min = self->max_code };
  double sum = 0, squares = 0;

  count_band (self, band, area, counts);
  for (int code = 0; code <= self->max_code; code++) {
    if (counts[code] > 0) {
      summary.min = MIN (summary.min, code);
      summary.max = code;
      summary.bins[code * SL_SUMMARY_BINS / (self->max_code + 1)] += counts[code];
      sum += (double) code * counts[code];
    }
  }
  summary.mean = sum / total;
  for (int code = summary.min; code <= summary.max; code++)
    squares += pow (code - summary.mean, 2) * counts[code];
  summary.deviation = sqrt (squares / total);
  return summary;
}
