/* Filters a picture's luma with an edge operator: borders, fields, colour and threads. */
#include "edges/edge.h"

#include <math.h>

/* Half the largest mask, rounded up to keep the rows aligned. */
#define MARGIN 32

/* Up to this sum of absolute weights, the response to 8-bit samples fits in 16 signed bits. */
#define MAX_SMALL_WEIGHT_SUM 127

typedef struct {
  const SlImageKernels *pixels;
  const SlEdgeKernels *kernels;
  SlEdgeFunc kernel;
  const SlMasks *masks;
  SlEdgeFinish finish;
  gboolean keeps_colour;
  SlImage in, out; /* one field */
} Job;

gboolean
sl_edge_keeps_colour (const SlEdgeSettings *settings)
{
  return settings->threshold == 0 && sl_masks_keep_picture (&settings->masks);
}

static SlEdgeFunc
choose_kernel (const SlEdgeKernels *kernels, const SlMasks *masks, float gain, int bits)
{
  float weight_sum = 0;

  if (bits > 8 || masks->size > 3)
    return kernels->general;
  if (masks->is_gradient)
    return kernels->small_gradient;
  /* The other masks are rotations of the first, so only the first is checked. */
  for (int i = 0; i < 9; i++) {
    const float weight = masks->weights[0][i];

    weight_sum += weight == rintf (weight) ? fabsf (weight) : INFINITY;
  }
  return gain == 1 && weight_sum <= MAX_SMALL_WEIGHT_SUM ? kernels->small_masks : kernels->general;
}

/* Reads a row segment of luma and its margins. The picture's edges are repeated. */
static void
read_run (const Job *job, guint16 *run, int x, int y, int count)
{
  const SlPlane *plane = &job->in.planes[0];
  const int reach = job->masks->size / 2;
  const int first = MAX (x - reach, 0) - x, end = MIN (x + count + reach, plane->width) - x;

  sl_image_read_luma (
      &job->in, job->pixels, run + first, x + first, CLAMP (y, 0, plane->height - 1), end - first);
  for (int i = -reach; i < first; i++)
    run[i] = run[first];
  for (int i = end; i < count + reach; i++)
    run[i] = run[end - 1];
}

/* Moving all three channels by the change in luma leaves the colour differences alone. */
static void
write_shifted (
    const Job *job, int plane, const guint16 *codes, const guint16 *luma, int x, int y, int count)
{
  guint16 run[SL_RUN];

  sl_plane_read (&job->in.planes[plane], job->pixels, run, x, y, count);
  for (int i = 0; i < count; i++)
    run[i] = (guint16) CLAMP (run[i] + codes[i] - luma[i], 0, job->finish.max_code);
  sl_plane_write (&job->out.planes[plane], job->pixels, run, x, y, count);
}

static void
write_run (const Job *job, const guint16 *codes, const guint16 *luma, int x, int y, int count)
{
  const gboolean is_rgb = job->in.kind == SL_IMAGE_RGB;

  for (int plane = 0; plane < (is_rgb ? 3 : 1); plane++) {
    if (is_rgb && job->keeps_colour)
      write_shifted (job, plane, codes, luma, x, y, count);
    else
      sl_plane_write (&job->out.planes[plane], job->pixels, codes, x, y, count);
  }
}

static void
filter_rows (gpointer data, int first, int end)
{
  const Job *job = data;
  const int size = job->masks->size, width = job->in.planes[0].width;
  /* With its margins, a run must not be longer than SL_RUN. */
  const int max_count = SL_RUN - MARGIN;
  _Alignas(64) guint16 store[SL_MAX_MASK_SIZE][MARGIN + SL_RUN], codes[SL_RUN];
  const guint16 *rows[SL_MAX_MASK_SIZE] = { 0 };

  for (int x = 0; x < width; x += max_count) {
    const int count = MIN (max_count, width - x);

    /* The loop starts early, to fill `rows`. */
    for (int y = first - (size - 1), slot = 0; y < end;
         y++, slot = slot + 1 < size ? slot + 1 : 0) {
      for (int r = 0; r < size - 1; r++)
        rows[r] = rows[r + 1];
      rows[size - 1] = store[slot] + MARGIN;
      read_run (job, store[slot] + MARGIN, x, y + size / 2, count);
      if (y >= first) {
        job->kernel (codes, rows, count, job->masks, &job->finish);
        write_run (job, codes, rows[size / 2], x, y, count);
      }
    }
  }
}

/* The Laplacian and sharpening can run directly on planar bytes, with no conversion to words. */
static gboolean
has_equal_outer_weights (const Job *job, const SlImage *in)
{
  const float *weights = job->masks->weights[0];
  gboolean suits = job->kernel == job->kernels->small_masks && job->masks->count == 1 &&
      job->finish.threshold == 0 && in->planes[0].step == 1;

  for (int k = 0; k < 9; k++)
    suits = suits && (k == 4 || weights[k] == weights[0]);
  return suits;
}

static void
filter_byte_rows (gpointer data, int first, int end)
{
  const Job *job = data;
  const SlPlane *in = &job->in.planes[0];

  for (int y = first; y < end; y++) {
    for (int x = 0; x < in->width; x += SL_RUN) {
      const int count = MIN (SL_RUN, in->width - x);
      const guint8 *const rows[] = { sl_plane_at (in, x, MAX (y - 1, 0)), sl_plane_at (in, x, y),
        sl_plane_at (in, x, MIN (y + 1, in->height - 1)) };
      const int beyond[] = { x > 0 ? -1 : 0, x + count < in->width ? count : count - 1 };

      job->kernels->ring (
          sl_plane_at (&job->out.planes[0], x, y), rows, count, beyond, job->masks, &job->finish);
    }
  }
}

void
sl_edge_filter (const SlImage *out, const SlImage *in, const SlEdgeSettings *settings,
    SlCpuLevel level, SlSlices *slices)
{
  const int max_code = sl_plane_max (&in->planes[0]), middle = (max_code + 1) / 2;
  Job job = {
    .pixels = sl_image_kernels (level),
    .kernels = sl_edge_kernels (level),
    .masks = &settings->masks,
    .finish = {
      .absolute = settings->negative == SL_NEGATIVE_ABS,
      .gain = (float) settings->gain * settings->masks.scale,
      .offset = settings->negative == SL_NEGATIVE_OFFSET ? middle : 0,
      .max_code = max_code,
      .threshold = (int) settings->threshold,
    },
    .keeps_colour = sl_edge_keeps_colour (settings),
  };

  job.kernel = choose_kernel (job.kernels, job.masks, job.finish.gain, in->planes[0].bits);
  for (int field = 0; field < sl_image_n_fields (in); field++) {
    job.in = sl_image_field (in, field);
    job.out = sl_image_field (out, field);
    sl_slices_run (slices, has_equal_outer_weights (&job, in) ? filter_byte_rows : filter_rows,
        &job, job.in.planes[0].height);
  }
  for (int plane = 1; plane < 3 && in->kind == SL_IMAGE_YUV && !job.keeps_colour; plane++)
    sl_plane_fill (&out->planes[plane], job.pixels, middle);
}
