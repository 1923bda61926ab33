/* Decodes a field into BT.601 rows: luma and chroma separation, demodulation and scaling. */
#include "composite/decoder/demod.h"

#include <string.h>

#include "composite/decoder/chroma.h"
#include "resample/rowscaler.h"

/* Both filters only interpolate, since the comb has already band-limited the chroma. Lengths are in
 * output samples, and cutoffs in cycles per output sample. */
static const SlLowpass luma_filter = { .n_taps = 12, .cutoff = 0.52, .beta = 5 };
static const SlLowpass chroma_filter = { .n_taps = 4, .cutoff = 0.488, .beta = 4 };

struct SlDemod {
  const SlStandard *standard;
  const SlChromaDemod *system;
  const SlCombKernels *comb;
  const SlPixelKernels *pixels;
  double first_pixel, pixel_step; /* in 4fsc samples */
  SlRowScaler *luma_scaler, *chroma_scalers[2];
  SlFrameComb *frame_comb;

  /* The state for the current field. */
  const SlPicture *picture;
  int parity;
  SlSeparator separator;
  SlChromaField chroma;
  gboolean has_delay_line;
  float luma_gain, luma_offset;
};

/* One thread's working rows. */
typedef struct {
  SlSeparatorRows separator;

  /* Rows are decoded in pairs, and these arrays have an entry for each row of the pair. */
  SlPhasorRow chroma[2], scaled[2];
  _Alignas(64) float luma[2][2 * SL_COMB_LENGTH];

  /* The delay line looks a row ahead, so a pair is written one pair late. */
  SlPictureRow out[2][2];
  SlColourRow undelayed[6];
} Rows;

static SlRowScaler *
scaler_new (const SlLowpass *filter, double first, double step, int count)
{
  const SlLowpass scaled = { 2 * (int) ceil (filter->n_taps * step / 2), filter->cutoff / step,
    filter->beta };

  return sl_row_scaler_new (&scaled, first, step, count);
}

SlDemod *
sl_demod_new (const SlField *like)
{
  const SlStandard *standard = like->info.standard;
  SlDemod *self = g_new0 (SlDemod, 1);
  const double step = self->pixel_step = sl_4fsc_rate (standard) / SL_PIXEL_RATE;

  self->standard = standard;
  self->system = sl_chroma_demod (standard->system);
  self->comb = sl_comb_kernels (sl_cpu_level ());
  self->pixels = sl_pixel_kernels (sl_cpu_level ());
  self->frame_comb = sl_frame_comb_new (like, &sl_frame_weights, sl_cpu_level ());
  self->first_pixel = SL_ZERO_H + standard->scan->first_pixel * step;

  const double first = self->first_pixel - sl_decoded_span (standard).first;

  self->luma_scaler = scaler_new (&luma_filter, first, step, SL_PICTURE_WIDTH);
  /* The real parts were sampled one 4fsc sample after the imaginary ones. */
  for (int part = 0; part < 2; part++)
    self->chroma_scalers[part] =
        scaler_new (&chroma_filter, SL_COMB_MARGIN + (first - part) / 2, step, SL_CHROMA_WIDTH);
  return self;
}

void
sl_demod_free (SlDemod *self)
{
  sl_row_scaler_free (self->chroma_scalers[1]);
  sl_row_scaler_free (self->chroma_scalers[0]);
  sl_row_scaler_free (self->luma_scaler);
  sl_frame_comb_free (self->frame_comb);
  g_free (self);
}

static SlColourRow *
undelayed (Rows *rows, int row)
{
  return &rows->undelayed[row % G_N_ELEMENTS (rows->undelayed)];
}

static void
demodulate (const SlDemod *self, Rows *rows, int pair, SlPictureRow out[2])
{
  for (int p = 0; p < 2; p++)
    sl_row_scaler_run (self->chroma_scalers[p], rows->scaled[0].part[p].at,
        rows->chroma[0].part[p].at, rows->scaled[1].part[p].at, rows->chroma[1].part[p].at);
  for (int i = 0; i < 2; i++) {
    const int row = 2 * pair + i;

    self->system->demodulate (&self->chroma, &rows->scaled[i], row,
        self->has_delay_line ? undelayed (rows, row) : &out[i].colour);
  }
}

static void
decode_row_pair (const SlDemod *self, Rows *rows, int pair, SlPictureRow out[2])
{
  const float *luma[2];

  for (int i = 0; i < 2; i++) {
    luma[i] = sl_separator_samples (&self->separator, 2 * pair + i);
    if (self->chroma.has_carrier)
      sl_separator_next (&self->separator, &rows->separator, 2 * pair + i, &rows->chroma[i]);
    if (self->chroma.has_carrier && !self->separator.field->has_separate_chroma) {
      self->comb->subtract (rows->luma[i], luma[i], &rows->chroma[i], self->separator.n_phasors);
      luma[i] = rows->luma[i];
    }
    out[i].gain = self->luma_gain;
    out[i].offset = self->luma_offset;
  }
  if (self->chroma.has_colour)
    demodulate (self, rows, pair, out);
  sl_row_scaler_run (self->luma_scaler, out[0].y, luma[0], out[1].y, luma[1]);
}

/* The first and last rows have only one neighbour, which is used for both sides. */
static void
run_delay_line (const SlDemod *self, Rows *rows, int row, SlColourRow *out)
{
  const int last = sl_field_n_rows (self->separator.field) - 1;
  const SlColourRow *const three[] = { undelayed (rows, row > 0 ? row - 1 : 1),
    undelayed (rows, row), undelayed (rows, row < last ? row + 1 : last - 1) };

  self->system->delay_line (&self->chroma, three, out);
}

/* Draws every line from 0H to 0H as luma, with the subcarrier left in. The decoded picture is then
 * drawn over the active area. */
static void
draw_blanking (const SlDemod *self, const SlField *field)
{
  const SlFrameBounds bounds = sl_frame_bounds (self->picture->raster, SL_REGION_FULL);
  SlPictureRow out = { .gain = self->luma_gain, .offset = self->luma_offset };

  for (int row = self->parity; row < bounds.height; row += 2) {
    const float *line = field->lines[row / 2];

    for (int x = 0; x < bounds.width; x += SL_PICTURE_WIDTH) {
      const int count = MIN (bounds.width - x, SL_PICTURE_WIDTH);

      for (int i = 0; i < count; i++) {
        const double position = SL_ZERO_H + (x + i) * self->pixel_step;
        const int whole = (int) position;

        out.y[i] = line[whole] + (float) (position - whole) * (line[whole + 1] - line[whole]);
      }
      sl_picture_write_run (self->picture, self->pixels, x, row, count, &out);
    }
  }
}

static void
decode_row_pairs (gpointer job, int first, int end)
{
  const SlDemod *self = job;
  const int lag = self->has_delay_line ? 1 : 0, n_slots = 1 + lag;
  const int n_row_pairs = sl_field_n_rows (self->separator.field) / 2;
  const int from = MAX (first - lag, 0);
  Rows rows;

  /* Zeroing gives the filters their margins, and a monochrome picture its neutral chroma. */
  memset (&rows, 0, sizeof rows);
  sl_separator_seek (&self->separator, &rows.separator, 2 * from);
  for (int pair = from; pair < end + lag; pair++) {
    const int done = pair - lag;

    if (pair < n_row_pairs)
      decode_row_pair (self, &rows, pair, rows.out[pair % n_slots]);
    if (done < first)
      continue;
    for (int i = 0; i < 2 && self->has_delay_line; i++)
      run_delay_line (self, &rows, 2 * done + i, &rows.out[done % n_slots][i].colour);
    sl_picture_write_pair (self->picture, self->pixels, self->parity,
        sl_field_line_of (self->separator.field, 2 * done), rows.out[done % n_slots]);
  }
}

void
sl_demod_field (SlDemod *self, const SlPicture *picture, int parity, SlFieldAnalysis *analysis,
    SlFieldAnalysis *const others[2], const SlDemodSettings *settings, SlSlices *slices)
{
  const double black = self->standard->black_ire, span = SL_WHITE_IRE - black;
  const double luma_gain = settings->contrast * SL_LUMA_CODES / span;

  self->picture = picture;
  self->parity = parity;
  self->luma_gain = (float) luma_gain;
  self->luma_offset =
      (float) (SL_BLACK_CODE + settings->brightness * SL_LUMA_CODES - black * luma_gain);

  self->separator = sl_separator_for (self->comb, analysis, settings->comb);
  self->chroma = (SlChromaField){ self->pixels, analysis->field, self->separator.subcarrier,
    self->first_pixel, self->pixel_step, settings->saturation, .hue = settings->hue };
  self->system->begin_field (&self->chroma);
  self->has_delay_line = self->chroma.has_colour && self->system->delay_line;
  if (settings->comb == SL_COMB_3D && self->system->can_comb && self->chroma.has_colour &&
      !analysis->field->has_separate_chroma &&
      sl_frame_comb_start (self->frame_comb, analysis, others, slices))
    self->separator.frame_comb = self->frame_comb;
  if (picture->region == SL_REGION_FULL && picture->raster.mode == SL_INTERLACED)
    draw_blanking (self, analysis->field);
  sl_slices_run (slices, decode_row_pairs, self, sl_field_n_rows (analysis->field) / 2);
}
