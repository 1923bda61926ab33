/* Makes a whole frame from a field and its neighbours in time. */
#include "deinterlace/deinterlace.h"

#include <string.h>

#include "deinterlace/deinterlace-kernels.h"

#define NOW SL_FIELD_REACH

typedef struct {
  const SlPlanes *out;
  SlFieldWindow window;
  SlDeinterlaceMethod method;
  const SlDeinterlaceKernels *kernels;
} Job;

static const guint8 *
window_row (const Job *job, int when, int plane, int y)
{
  g_assert (job->window.fields[when]);
  return sl_plane_field_row (&job->window.fields[when]->planes[plane], y);
}

static SlNeighbourhood
neighbourhood (const Job *job, int plane, int y)
{
  SlNeighbourhood rows;

  for (int i = 0; i < 4; i++)
    rows.current[i] = window_row (job, NOW, plane, y - 3 + 2 * i);
  for (int side = 0; side < 2; side++) {
    for (int i = 0; i < 3; i++)
      rows.adjacent[side][i] = window_row (job, side ? NOW + 1 : NOW - 1, plane, y - 2 + 2 * i);
    for (int i = 0; i < 2; i++)
      rows.distant[side][i] = window_row (job, side ? NOW + 2 : NOW - 2, plane, y - 1 + 2 * i);
  }
  return rows;
}

static void
make_row (const Job *job, int plane, int y)
{
  const SlPlane *out = &job->out->planes[plane];
  const SlDeinterlaceRowKernels *kernels = sl_deinterlace_row_kernels (job->kernels, out->bits);
  const gsize size = (gsize) out->width * out->step;
  const int partner = job->window.starts_frame ? NOW + 1 : NOW - 1;
  const gboolean has_partner = job->window.fields[partner] != NULL;
  guint8 *row = sl_plane_at (out, 0, y);

  if (job->window.fields[NOW]->planes[plane].height == 0) {
    /* A plane of one row has no bottom field. */
    if (has_partner)
      memcpy (row, window_row (job, partner, plane, y), size);
    else
      memset (row, 0, size);
  } else if (y % 2 == job->window.parity || job->method == SL_DEINTERLACE_BOB) {
    memcpy (row, window_row (job, NOW, plane, y), size);
  } else if (job->method == SL_DEINTERLACE_WEAVE) {
    memcpy (row, window_row (job, partner, plane, y), size);
  } else if (job->method == SL_DEINTERLACE_LINEAR) {
    kernels->average (
        row, window_row (job, NOW, plane, y - 1), window_row (job, NOW, plane, y + 1), out->width);
  } else {
    const SlNeighbourhood rows = neighbourhood (job, plane, y);

    kernels->adapt (row, &rows, out->width, out->bits);
  }
}

/* `first` and `end` are rows of the first plane; the others are cut in proportion. */
static void
make_rows (gpointer data, int first, int end)
{
  const Job *job = data;
  const gint64 total = job->out->planes[0].height;

  for (int plane = 0; plane < job->out->n_planes; plane++) {
    const gint64 height = job->out->planes[plane].height;

    for (int y = (int) (first * height / total); y < end * height / total; y++)
      make_row (job, plane, y);
  }
}

gboolean
sl_field_window_complete (SlFieldWindow *window)
{
  const SlPlanes **fields = window->fields;

  for (int i = 0; i < 2 * NOW + 1; i++) {
    if (!fields[i])
      fields[i] = fields[2 * NOW - i];
  }
  return fields[NOW + 1] && fields[NOW + 2];
}

void
sl_deinterlace (const SlPlanes *out, const SlFieldWindow *window, SlDeinterlaceMethod method,
    SlCpuLevel level, SlSlices *slices)
{
  Job job = { out, *window, method, sl_deinterlace_kernels (level) };
  const gboolean shows_motion = sl_field_window_complete (&job.window);

  /* Fall back to interpolation if the method needs fields that the window lacks. */
  if ((method == SL_DEINTERLACE_WEAVE && !job.window.fields[NOW + 1]) ||
      (method >= SL_DEINTERLACE_ADAPTIVE && !shows_motion))
    job.method = SL_DEINTERLACE_LINEAR;
  sl_slices_run (slices, make_rows, &job, out->planes[0].height);
}
