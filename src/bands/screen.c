/* Shows bands on a screen: unchanged, through transfer functions, or as a normalized difference. */
#include "bands/screen.h"

#include "bands/histogram.h"

struct SlBandMapper {
  SlHistogram histograms[SL_N_BANDS];
  guint8 levels[SL_N_BANDS][G_MAXUINT16 + 1];
};

typedef struct {
  const SlPlane *out;
  const SlBands *bands;
  const int *route;
  const guint8 *tables[3]; /* or NULL to leave the values alone */
} Job;

static void
map_run (const Job *job, guint32 *out, int x, int y, int count)
{
  const SlBands *bands = job->bands;
  guint16 runs[3][SL_RUN];
  gboolean is_packed = bands->packed != NULL;
  int offsets[3];

  for (int i = 0; i < 3; i++) {
    offsets[i] = bands->offsets[job->route[i]];
    is_packed &= sl_bands_have (bands, job->route[i]);
  }
  if (is_packed && job->tables[0]) {
    bands->kernels->map (out, sl_bands_packed_at (bands, x, y), count, offsets, job->tables);
    return;
  }
  if (is_packed) {
    bands->kernels->route (out, sl_bands_packed_at (bands, x, y), count, offsets);
    return;
  }
  for (int i = 0; i < 3; i++)
    sl_bands_read (bands, job->route[i], runs[i], x, y, count);
  for (int i = 0; i < count && job->tables[0]; i++)
    out[i] = sl_screen_pixel (
        job->tables[0][runs[0][i]], job->tables[1][runs[1][i]], job->tables[2][runs[2][i]]);

  const int shift = bands->image.planes[0].bits - 8;

  for (int i = 0; i < count && !job->tables[0]; i++)
    out[i] = sl_screen_pixel (runs[0][i] >> shift, runs[1][i] >> shift, runs[2][i] >> shift);
}

static void
map_rows (gpointer data, int first, int end)
{
  const Job *job = data;

  for (int y = first; y < end; y++) {
    for (int x = 0; x < job->bands->width; x += SL_RUN)
      map_run (job, sl_screen_at (job->out, x, y), x, y, MIN (job->bands->width - x, SL_RUN));
  }
}

static const int natural[3] = { SL_RED, SL_GREEN, SL_BLUE };

void
sl_screen_show_run (guint32 *out, const SlBands *bands, int x, int y, int count)
{
  map_run (&(Job){ .bands = bands, .route = natural }, out, x, y, count);
}

void
sl_screen_show (const SlPlane *screen, const SlBands *bands)
{
  map_rows (&(Job){ screen, bands, natural, { NULL } }, 0, bands->height);
}

SlBandMapper *
sl_band_mapper_new (void)
{
  return g_new (SlBandMapper, 1);
}

void
sl_band_mapper_free (SlBandMapper *self)
{
  g_free (self);
}

void
sl_band_mapper_run (SlBandMapper *self, const SlPlane *screen, const SlBands *bands,
    const SlTransfer transfers[SL_N_BANDS], const int route[3], gboolean is_new, SlSlices *slices)
{
  const gboolean has_steps =
      transfers[route[0]].steps || transfers[route[1]].steps || transfers[route[2]].steps;
  Job job = { screen, bands, route, { NULL } };
  SlHistogram *histograms[SL_N_BANDS] = { NULL };
  gboolean is_stale[SL_N_BANDS] = { FALSE };

  for (int i = 0; i < 3 && has_steps; i++) {
    const int band = route[i];

    job.tables[i] = self->levels[band];
    if (transfers[band].steps & SL_TRANSFER_BY_HISTOGRAM)
      histograms[band] = &self->histograms[band];
    is_stale[band] = is_new || histograms[band];
  }
  sl_bands_count (bands, histograms);
  for (int band = 0; band < SL_N_BANDS; band++) {
    if (is_stale[band])
      sl_transfer_tabulate (
          &transfers[band], self->levels[band], bands->max_code, self->histograms[band].counts);
  }
  sl_slices_run (slices, map_rows, &job, bands->height);
}

static void
difference_rows (gpointer data, int first, int end)
{
  const Job *job = data;
  const SlBands *bands = job->bands;
  guint16 runs[3][SL_RUN];

  for (int y = first; y < end; y++) {
    for (int x = 0; x < bands->width; x += SL_RUN) {
      const int count = MIN (bands->width - x, SL_RUN);

      for (int i = 0; i < 2; i++)
        sl_bands_read (bands, job->route[i], runs[i], x, y, count);
      bands->kernels->difference (
          runs[2], runs[0], runs[1], count, (float) sl_plane_max (job->out));
      for (int i = 0; i < count && job->out->step == 4; i++)
        sl_screen_at (job->out, x, y)[i] = sl_screen_pixel (runs[2][i], runs[2][i], runs[2][i]);
      if (job->out->step != 4)
        sl_plane_write (job->out, bands->pixels, runs[2], x, y, count);
    }
  }
}

void
sl_screen_show_difference (
    const SlPlane *out, const SlBands *bands, const int pair[2], SlSlices *slices)
{
  sl_slices_run (slices, difference_rows, &(Job){ out, bands, pair, { NULL } }, bands->height);
}
