/* A picture as red, green, blue and infrared bands. */
#include "bands/bands.h"

#include <math.h>
#include <string.h>

const char *const sl_band_names[SL_N_BANDS] = { "red", "green", "blue", "infrared" };

SlBands
sl_bands_of (const SlImage *image, const guint8 *start, SlCpuLevel level)
{
  const SlPlane *first = &image->planes[0];
  SlBands self = { *image, first->width, first->height, sl_plane_max (first),
    sl_image_kernels (level), sl_band_kernels (level), sl_class_kernels (level), .packed = NULL };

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
    sl_plane_read (sl_bands_plane (self, band), self->pixels, out, x, y, count);
  else
    memset (out, 0, count * sizeof (guint16));
}

gboolean
sl_bands_are_opaque (const SlBands *self)
{
  int range[2] = { self->max_code, self->max_code };
  guint16 run[SL_RUN];

  if (self->image.n_planes < SL_N_BANDS)
    return FALSE;
  for (int y = 0; y < self->height && range[0] == self->max_code; y++) {
    for (int x = 0; x < self->width; x += SL_RUN) {
      const int count = MIN (self->width - x, SL_RUN);

      sl_bands_read (self, SL_INFRARED, run, x, y, count);
      self->pixels->extend_range (range, run, count);
    }
  }
  return range[0] == self->max_code;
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

SlRect
sl_bands_rectangle (const SlBands *self, const GArray *numbers)
{
  const double *n = numbers && numbers->len == 4 ? (const double *) numbers->data : NULL;

  if (!n || !isfinite (n[0] + n[1] + n[2] + n[3]))
    return (SlRect){ 0 };

  const int left = (int) CLAMP (n[0], 0, self->width),
            right = (int) CLAMP (n[0] + n[2], 0, self->width);
  const int top = (int) CLAMP (n[1], 0, self->height),
            bottom = (int) CLAMP (n[1] + n[3], 0, self->height);

  return right > left && bottom > top ? (SlRect){ left, top, right - left, bottom - top }
                                      : (SlRect){ 0 };
}
