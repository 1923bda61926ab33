/* A picture as red, green, blue and infrared bands, and what is measured of them. */
#include "bands/bands.h"

#include <math.h>
#include <string.h>

#define N_SHARES 8

const char *const sl_band_names[SL_N_BANDS] = { "red", "green", "blue", "infrared" };

SlBands
sl_bands_of (const SlImage *image, const guint8 *start, SlCpuLevel level)
{
  const SlPlane *first = &image->planes[0];
  SlBands self = { *image, first->width, first->height, sl_plane_max (first),
    sl_image_kernels (level), sl_band_kernels (level), .packed = NULL };

  if (first->bits == 8 && first->step == 4) {
    self.packed = start;
    for (int band = 0; band < SL_INFRARED; band++)
      self.offsets[band] = (int) (image->planes[band].data - start);
    self.offsets[SL_INFRARED] = 0 + 1 + 2 + 3 - self.offsets[0] - self.offsets[1] - self.offsets[2];
  }
  return self;
}

void
sl_bands_read (const SlBands *self, int band, guint16 *out, int x, int y, int count)
{
  if (sl_bands_have (self, band))
    sl_plane_read (&self->image.planes[self->image.kind == SL_IMAGE_GREY ? 0 : band], self->pixels,
        out, x, y, count);
  else
    memset (out, 0, count * sizeof (guint16));
}

void
sl_band_copy (const SlPlane *out, const SlPlane *in, gboolean is_big_endian)
{
  const SlImageKernels *kernels = sl_image_kernels (sl_cpu_level ());
  const int gain = sl_plane_max (out) / sl_plane_max (in);
  guint16 run[SL_RUN];

  for (int y = 0; y < in->height; y++) {
    for (int x = 0; x < in->width; x += SL_RUN) {
      const int count = MIN (in->width - x, SL_RUN);

      sl_plane_read (in, kernels, run, x, y, count);
      for (int i = 0; i < count; i++)
        run[i] = (guint16) (is_big_endian ? run[i] << 8 | run[i] >> 8 : run[i] * gain);
      sl_plane_write (out, kernels, run, x, y, count);
    }
  }
}

int
sl_bands_parse (const char *letters, int bands[3])
{
  static const char known[] = "rgbi";
  int count = 0;

  for (; letters && *letters; letters++) {
    const char *found = strchr (known, g_ascii_tolower (*letters));

    if (!found || count == 3)
      return 0;
    bands[count++] = (int) (found - known);
  }
  return count;
}

SlRectangle
sl_bands_rectangle (const SlBands *self, const GArray *numbers)
{
  const double *n = numbers && numbers->len == 4 ? (const double *) numbers->data : NULL;

  if (!n || !isfinite (n[0] + n[1] + n[2] + n[3]))
    return (SlRectangle){ 0 };

  const int left = (int) CLAMP (n[0], 0, self->width),
            right = (int) CLAMP (n[0] + n[2], 0, self->width);
  const int top = (int) CLAMP (n[1], 0, self->height),
            bottom = (int) CLAMP (n[1] + n[3], 0, self->height);

  return right > left && bottom > top ? (SlRectangle){ left, top, right - left, bottom - top }
                                      : (SlRectangle){ 0 };
}

/* In a flat area each count would wait for the one before, so pixels take turns among several. */
static void
count_bytes (const SlPlane *plane, SlRectangle area, guint32 *counts)
{
  const gssize step = plane->step;
  guint32 shares[N_SHARES][256 + 8] = { 0 };

  for (int y = area.y; y < area.y + area.height; y++) {
    const guint8 *at = sl_plane_at (plane, area.x, y);
    int x = 0;

    for (; x + N_SHARES <= area.width; x += N_SHARES, at += N_SHARES * step) {
#pragma GCC unroll 8
      for (int k = 0; k < N_SHARES; k++)
        shares[k][at[k * step]]++;
    }
    for (; x < area.width; x++, at += step)
      counts[*at]++;
  }
  for (int k = 0; k < N_SHARES; k++) {
    for (int code = 0; code < 256; code++)
      counts[code] += shares[k][code];
  }
}

void
sl_bands_histogram (const SlBands *self, int band, SlRectangle area, guint32 *counts)
{
  guint16 run[SL_RUN];

  memset (counts, 0, (self->most + 1) * sizeof (guint32));
  if (self->most == 255 && sl_bands_have (self, band)) {
    count_bytes (&self->image.planes[self->image.kind == SL_IMAGE_GREY ? 0 : band], area, counts);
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

SlBandSummary
sl_bands_summarize (const SlBands *self, int band, SlRectangle area)
{
  const double total = (double) area.width * area.height;
  g_autofree guint32 *counts = g_new (guint32, self->most + 1);
  SlBandSummary summary = { .least = self->most };
  double sum = 0, squares = 0;

  sl_bands_histogram (self, band, area, counts);
  for (int code = 0; code <= self->most; code++) {
    if (counts[code] > 0) {
      summary.least = MIN (summary.least, code);
      summary.most = code;
      summary.bins[code * SL_SUMMARY_BINS / (self->most + 1)] += counts[code];
      sum += (double) code * counts[code];
    }
  }
  summary.mean = sum / total;
  for (int code = summary.least; code <= summary.most; code++)
    squares += pow (code - summary.mean, 2) * counts[code];
  summary.deviation = sqrt (squares / total);
  return summary;
}
