/* Holds one frame of the input signal, scaled to IRE. */
#include "scope/record.h"

#include <math.h>
#include <string.h>

/* Measuring windows, in microseconds after 0H. They avoid the sync edges and the burst. */
static const SlLineWindow sync_tip_window = { 1.2, 3.4 };
static const SlLineWindow back_porch_window = { 8.1, 9.0 };

/* Samples are clamped to this level, which is far off the screen but cannot overflow a sum. */
#define MAX_IRE 1e4F

/* In input units. This only guards against division by zero. */
#define MIN_SYNC_HEIGHT 1e-20

/* A 10-bit converter's highest code, left-justified in 16 bits, is this far below 65535. */
#define UNUSED_CODES 63

static void
resize (SlRecord *self, int count)
{
  if (count > self->capacity) {
    self->capacity = count + count / 16;
    self->ire = g_renew (float, self->ire, self->capacity);
  }
  self->count = count;
}

void
sl_record_clear (SlRecord *self)
{
  g_clear_pointer (&self->ire, g_free);
  self->capacity = 0;
}

static int
lines_in (const SlField *field)
{
  return sl_scan_field_lines (
      field->info.standard->scan, field->info.mode == SL_PROGRESSIVE || field->info.parity);
}

double
sl_record_mean (const SlRecord *self, SlLineWindow window)
{
  const SlScan *scan = self->fields[0]->info.standard->scan;
  const int count =
      MAX ((int) ((window.to_us - window.from_us) * sl_record_samples_per_us (self)), 1);
  double sum = 0;

  for (int row = 0; row < sl_scan_field_rows (scan); row++) {
    const double from = self->starts[scan->first_picture_line + row] +
        window.from_us * sl_record_samples_per_us (self);
    const float *at = self->ire + (int) from;

    for (int i = 0; i < count; i++)
      sum += at[i] + (at[i + 1] - at[i]) * (from - floor (from));
  }
  return 2 * sum / count / scan->height;
}

static int
count_clipped (const float *codes, int count, float bottom, float top)
{
  int clipped = 0;

  for (int i = 0; i < count; i++)
    clipped += (codes[i] <= bottom) | (codes[i] >= top);
  return clipped;
}

static double
fraction_of_tips_clipped (const SlRecord *self, float bottom, float top)
{
  const SlScan *scan = self->fields[0]->info.standard->scan;
  const double per_us = sl_record_samples_per_us (self);
  const int count = (int) ((sync_tip_window.to_us - sync_tip_window.from_us) * per_us),
            n_rows = sl_scan_field_rows (scan);
  int clipped = 0;

  for (int row = 0; row < n_rows; row++) {
    const double from =
        self->starts[scan->first_picture_line + row] + sync_tip_window.from_us * per_us;

    clipped += count_clipped (self->ire + (int) from, count, bottom, top);
  }
  return (double) clipped / (count * n_rows);
}

static void
measure_codes (SlRecord *self, SlSampleFormat format)
{
  const float codes = sl_sample_size (format) == 1 ? 256 : 65536;
  const float lowest = format == SL_SAMPLE_S8 || format == SL_SAMPLE_S16 ? -codes / 2 : 0;
  const float highest = lowest + codes - 1, top = highest - (codes > 256 ? UNUSED_CODES : 0);
  int min_code = G_MAXINT, max_code = G_MININT;

  for (int i = 0; i < self->count; i++) {
    min_code = MIN (min_code, (int) self->ire[i]);
    max_code = MAX (max_code, (int) self->ire[i]);
  }
  self->limits[0] = lowest;
  self->limits[1] = highest;
  self->range = (max_code - min_code) / (codes - 1.0);
  self->clipped = (double) count_clipped (self->ire, self->count, lowest, top) / self->count;
  self->tips_clipped = fraction_of_tips_clipped (self, lowest, top);
}

/* With sync, the scale follows the receiver's AGC. One gain and offset serve the whole frame, so
 * that hum stays visible. */
static void
scale_to_ire (SlRecord *self, SlSampleFormat format)
{
  const double tip = sl_record_mean (self, sync_tip_window),
               porch = sl_record_mean (self, back_porch_window);
  SlSampleLevels levels = sl_sample_levels (format);

  if (sl_record_has_hsync (self) && fabs (porch - tip) > MIN_SYNC_HEIGHT &&
      self->fields[0]->levels.sync > 0)
    levels = (SlSampleLevels){ (float) porch,
      (float) (fabs (porch - tip) / self->fields[0]->levels.sync) };
  if (sl_record_has_hsync (self) && self->fields[0]->levels.is_inverted)
    levels.per_ire = -levels.per_ire;
  for (int i = 0; i < self->count; i++) {
    const float ire = (self->ire[i] - levels.blanking) / levels.per_ire;

    self->ire[i] = CLAMP (ire, -MAX_IRE, MAX_IRE);
  }
  for (int i = 0; i < 2; i++)
    self->limits[i] = (self->limits[i] - levels.blanking) / levels.per_ire;
}

void
sl_record_take_samples (SlRecord *self, const SlSamples *samples, double rate)
{
  const double period = rate / sl_scan_line_rate (sl_record_standard (self)->scan);
  const double margin = SL_RECORD_MARGIN * period;

  self->rate = rate;
  self->first = (gint64) (self->fields[0]->info.start_ns * 1e-9 * rate - margin);
  resize (self, (int) (self->fields[1]->info.end_ns * 1e-9 * rate + margin - (double) self->first));
  sl_samples_read (samples, self->ire, self->first, self->count);

  self->n_lines = 0;
  for (int i = 0; i < 2; i++) {
    const SlField *field = self->fields[i];
    const double zero_h = field->info.start_ns * 1e-9 * rate - (double) self->first +
        SL_ZERO_H * period / field->info.standard->line_samples;

    self->second_field = self->n_lines;
    for (int line = 0; line < lines_in (field); line++)
      self->starts[self->n_lines++] =
          CLAMP (zero_h + field->starts[line] * period, margin / 2, self->count - margin);
  }
  self->has_codes = samples->format != SL_SAMPLE_F32;
  if (self->has_codes)
    measure_codes (self, samples->format);
  scale_to_ire (self, samples->format);
}

void
sl_record_take_fields (SlRecord *self)
{
  const int width = sl_record_standard (self)->line_samples, margin = SL_RECORD_MARGIN * width;

  self->rate = sl_4fsc_rate (sl_record_standard (self));
  self->first = -margin;
  resize (self, (lines_in (self->fields[0]) + lines_in (self->fields[1])) * width + 2 * margin);
  memset (self->ire, 0, self->count * sizeof (float));

  self->n_lines = 0;
  for (int i = 0; i < 2; i++) {
    const SlField *field = self->fields[i];

    self->second_field = self->n_lines;
    for (int line = 0; line < lines_in (field); line++) {
      const int start = margin + self->n_lines * width;

      for (int x = 0; x < width; x++)
        self->ire[start + x] =
            field->lines[line][x] + (field->has_separate_chroma ? (*field->chroma)[line][x] : 0);
      self->starts[self->n_lines++] = start + SL_ZERO_H;
    }
  }
  self->has_codes = FALSE;
}
