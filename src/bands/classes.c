/* Box (parallelepiped) classification: each class has a lower and an upper limit on every band. */
#include "bands/classes.h"

#include <math.h>
#include <string.h>

#include "bands/histogram.h"

static int
limit_of (const GArray *limits, guint band, double (*to_code) (double), int otherwise)
{
  const guint index = limits && limits->len == 1 ? 0 : band;

  if (!limits || index >= limits->len || isnan (g_array_index (limits, double, index)))
    return otherwise;
  return (int) to_code (CLAMP (g_array_index (limits, double, index), -1, G_MAXUINT16 + 1));
}

SlClassBox
sl_class_box (const GArray *min, const GArray *max)
{
  SlClassBox box = { .is_used = min || max };

  for (guint band = 0; band < SL_N_BANDS; band++) {
    box.min[band] = MAX (limit_of (min, band, ceil, 0), 0);
    box.max[band] = MIN (limit_of (max, band, floor, G_MAXUINT16), G_MAXUINT16);
  }
  return box;
}

SlClassBox
sl_class_box_train (const SlBands *bands, SlRect area, double spread)
{
  g_autofree SlHistogram *scratch = g_new (SlHistogram, 1);
  SlClassBox box = { .is_used = TRUE };

  for (int band = 0; band < SL_N_BANDS; band++) {
    const SlBandSummary summary = sl_bands_summarize (bands, band, area, scratch);
    const double margin = spread * summary.deviation;

    box.min[band] = spread > 0 ? (int) MAX (round (summary.mean - margin), 0) : summary.min;
    box.max[band] = !sl_bands_have (bands, band) ? bands->max_code
        : spread > 0 ? (int) MIN (round (summary.mean + margin), bands->max_code)
                     : summary.max;
  }
  return box;
}

/* The class limits, arranged for the planar and the packed kernels. */
typedef struct {
  guint16 min[SL_N_BANDS][SL_N_CLASSES], max[SL_N_BANDS][SL_N_CLASSES];
  SlPackedBoxes packed;
} Limits;

static Limits
prepare_limits (const SlBands *bands, const SlClassBox boxes[SL_N_CLASSES])
{
  Limits limits = { 0 };

  for (int k = 0; k < SL_N_CLASSES; k++) {
    SlPackedBox packed = { .bit = (guint8) (1 << k) };

    for (int band = 0; band < SL_N_BANDS; band++) {
      const gboolean applies = sl_bands_have (bands, band);
      const int min = applies ? boxes[k].min[band] : 0,
                max = applies ? MIN (boxes[k].max[band], bands->max_code) : bands->max_code;
      const gboolean is_empty = !boxes[k].is_used || min > max;

      limits.min[band][k] = (guint16) (is_empty ? 1 : min);
      limits.max[band][k] = (guint16) (is_empty ? 0 : max);
      packed.min[bands->offsets[band]] = (guint8) min;
      packed.span[bands->offsets[band]] = (guint8) (max - min);
      packed.bit = is_empty ? 0 : packed.bit;
    }
    if (packed.bit)
      limits.packed.at[limits.packed.count++] = packed;
  }
  return limits;
}

static void
classify_run (guint8 *out, const SlBands *bands, const Limits *limits, int x, int y, int count)
{
  guint16 run[SL_RUN];

  if (bands->packed) {
    bands->class_kernels->classify (out, sl_bands_packed_at (bands, x, y), count, &limits->packed);
    return;
  }
  memset (out, (1 << SL_N_CLASSES) - 1, count);
  for (int band = 0; band < SL_N_BANDS; band++) {
    sl_bands_read (bands, band, run, x, y, count);
    bands->class_kernels->narrow (out, run, count, limits->min[band], limits->max[band]);
  }
}

static void
paint_run (guint32 *out, const guint8 *classes, int count, const SlClassView *view,
    const SlClassKernels *kernels)
{
  guint8 present = 0, shown = 0;

  for (int i = 0; i < count && view->is_mask; i++)
    out[i] = sl_screen_pixel (0, 0, 0);
  for (int i = 0; i < count; i++)
    present |= classes[i];
  for (int k = 0; k < SL_N_CLASSES; k++)
    shown |= (view->paint.opacities[k] > 0) << k;
  if (present & shown)
    kernels->paint (out, classes, count, &view->paint);
}

void
sl_classify (const SlPlane *classes, guint64 totals[SL_N_CLASSES], const SlBands *original,
    const SlClassBox boxes[SL_N_CLASSES], const SlPlane *screen, const SlBands *picture,
    const SlClassView *view)
{
  const Limits limits = prepare_limits (original, boxes);

  memset (totals, 0, SL_N_CLASSES * sizeof (guint64));
  for (int y = 0; y < original->height; y++) {
    for (int x = 0; x < original->width; x += SL_RUN) {
      const int count = MIN (original->width - x, SL_RUN);
      guint8 *run = sl_plane_at (classes, x, y);

      classify_run (run, original, &limits, x, y, count);
      original->class_kernels->count (totals, run, count);
      if (!view->is_mask)
        sl_screen_show_run (sl_screen_at (screen, x, y), picture, x, y, count);
      paint_run (sl_screen_at (screen, x, y), run, count, view, original->class_kernels);
    }
  }
}

void
sl_classes_paint (const SlPlane *screen, const SlPlane *classes, const SlClassView *view,
    const SlClassKernels *kernels)
{
  for (int y = 0; y < screen->height; y++) {
    for (int x = 0; x < screen->width; x += SL_RUN)
      paint_run (sl_screen_at (screen, x, y), sl_plane_at (classes, x, y),
          MIN (screen->width - x, SL_RUN), view, kernels);
  }
}
