/* The time-base corrector (TBC): resamples measured lines to 4fsc, with clamp and AGC.
 *
 * Each line is timed by its smoothed sync edge, refined by its burst phase. One resampling pass
 * then corrects the timing, clamps the back porch to 0 IRE and applies the field's AGC gain. */
#include "composite/receiver/timebase.h"

#include <math.h>
#include <string.h>

#include "composite/receiver/agc.h"
#include "composite/receiver/dropouts.h"
#include "composite/receiver/linefit.h"
#include "composite/signal/burst.h"
#include "resample/polyphase.h"

/* The reference phase is the sum of the bursts on this many lines on each side. */
#define BURST_NEIGHBOURS 16

/* A line whose length differs from the PLL's period by more than this fraction contains a timing
 * step, and is not stretched. */
#define SPEED_TOLERANCE 0.005

/* The reference phase is used only if |sum of bursts| / sum of |burst| exceeds this. */
#define MIN_COHERENCE 0.8

/* In standard deviations of the edge's timing noise: the largest residual that the line fit smooths
 * away, and the furthest that the burst may move an edge. */
#define FIT_SIGMAS 3.5
#define BURST_SIGMAS 4

/* In radians: 90 degrees, plus hysteresis. */
#define MAX_MISALIGNMENT (0.7 * G_PI)

/* Burst that does not quite cancel shifts the back porch level by up to this, in addition to
 * noise. */
#define CLAMP_TOLERANCE_IRE 1.0

/* Peak white is measured on means of this many samples (four subcarrier cycles), in one row out of
 * every WHITE_ROW_STEP. */
#define WHITE_BLOCK 16
#define WHITE_ROW_STEP 8

/* The longest line, with room for the filter and for a slow source. */
#define MAX_LINE_US 72
#define MAX_INPUT_SAMPLES (SL_MAX_RATE / 1000000 * MAX_LINE_US)

/* A Kaiser-windowed sinc. For NTSC it is flat to 4.7 MHz, and about 54 dB down from 10.5 MHz, above
 * which noise would alias into the picture. */
static const SlLowpass filter = { .n_taps = 8, .cutoff = 0.53, .beta = 5 };

struct SlTimebase {
  const SlStandard *standard;
  double samples_per_us;
  SlPolyphase *polyphase;
  double misalignment; /* of the last line's burst, in radians */

  /* The field being corrected. */
  SlField *field;
  const SlSamples *samples;
  const SlLine *lines;
  int n_lines;
  SlFieldFill fill;
  int first_line; /* the first line to be written */
  double gain;
  SlLineFit fit;
  SlBursts bursts;
  gboolean has_dropout[SL_MAX_FIELD_LINES]; /* by row */
};

SlTimebase *
sl_timebase_new (const SlStandard *standard, double rate)
{
  SlTimebase *self = g_new0 (SlTimebase, 1);

  self->standard = standard;
  self->samples_per_us = rate * 1e-6;
  self->polyphase = sl_polyphase_new (&filter, rate / sl_4fsc_rate (standard));
  return self;
}

void
sl_timebase_free (SlTimebase *self)
{
  sl_polyphase_free (self->polyphase);
  g_free (self);
}

/* A line's length in input samples. Stretching the line to end at the next sync edge corrects the
 * velocity error within it. */
static double
line_length (const SlTimebase *self, int line)
{
  const double length = self->fit.edges[line + 1] - self->fit.edges[line];
  const double period = self->lines[line].period;

  return fabs (length / period - 1) < SPEED_TOLERANCE ? length : period;
}

static void
resample (const SlTimebase *self, float *out, int line, int from, int count)
{
  float in[MAX_INPUT_SAMPLES];
  const int reach = sl_polyphase_reach (self->polyphase);
  const double step = line_length (self, line) / self->standard->line_samples;
  const double position = self->fit.edges[line] + (from - SL_ZERO_H) * step;
  const gint64 first = (gint64) floor (position) - reach;

  sl_samples_read (self->samples, in, first, (int) (count * step) + 2 * reach + 2);
  sl_polyphase_run (self->polyphase, out, count, in, position - (double) first, step,
      (float) self->gain, (float) (-self->gain * self->fit.porches[line]));
}

static void
read_bursts (gpointer job, int first, int end)
{
  SlTimebase *self = job;
  const int start = sl_burst_start (self->standard);

  for (int line = first; line < end; line++) {
    float samples[SL_BURST_SAMPLES] = { 0 };

    if (self->lines[line].is_line_sync && sl_standard_has_burst (self->standard))
      resample (self, samples, line, start, SL_BURST_SAMPLES);
    self->bursts.at[line] = sl_burst_measure (samples);
  }
}

/* Returns the mean burst amplitude, in IRE peak. */
static double
measure_bursts (SlTimebase *self, SlSlices *slices)
{
  SlBursts *bursts = &self->bursts;

  bursts->count = self->n_lines;
  sl_slices_run (slices, read_bursts, self, self->n_lines);
  sl_bursts_discard_damaged (bursts);
  sl_bursts_derotate (bursts, self->standard);
  return sqrt (sl_phasor_magnitude (sl_bursts_correlate (bursts)));
}

/* Peak white for the AGC: the highest luma reached by two consecutive probed rows, so that a spike
 * is ignored. */
static double
measure_white (gconstpointer data)
{
  const SlTimebase *self = data;
  const SlScan *scan = self->standard->scan;
  const SlSampleSpan span = sl_4fsc_picture_span (self->standard);
  const int count = (span.end - span.from) / WHITE_BLOCK * WHITE_BLOCK;
  float samples[SL_FIELD_STRIDE], white = 0, last = 0;

  for (int row = 0; row < sl_scan_field_rows (scan); row += WHITE_ROW_STEP) {
    float peak = 0;

    resample (self, samples, scan->first_picture_line + row, span.from, count);
    for (int i = 0; i < count; i += WHITE_BLOCK)
      peak = MAX (peak, self->samples->kernels->sum (samples + i, WHITE_BLOCK) / WHITE_BLOCK);
    white = MAX (white, MIN (peak, last));
    last = peak;
  }
  return white;
}

/* Returns the phase error, modulo 180 degrees, between `reference` and an NTSC burst sampled on the
 * I and Q axes. Near 90 degrees the error keeps its previous sign, or else the picture would jump
 * by two samples. */
static double
find_misalignment (SlTimebase *self, double complex reference)
{
  const double angle = carg (reference * sl_phasor_at (SL_ZERO_H * G_PI_2));
  const double nearest = remainder (angle, G_PI);
  const double following = self->misalignment + remainder (angle - self->misalignment, G_PI);

  self->misalignment = fabs (following) < MAX_MISALIGNMENT ? following : nearest;
  return self->misalignment;
}

/* Burst lock. The burst times a line about eight times more precisely than the sync edge does, and
 * the comb needs that precision. Where the subcarrier is coherent with the lines, each edge is
 * moved by up to `max_shift` samples to bring its burst into phase with the neighbouring bursts. */
static void
lock_to_burst (SlTimebase *self, double max_shift)
{
  const double complex *bursts = self->bursts.at;
  double complex reference = 0;
  double magnitude_sum = 0;

  for (int line = -BURST_NEIGHBOURS; line < self->n_lines; line++) {
    const int entering = line + BURST_NEIGHBOURS, leaving = line - BURST_NEIGHBOURS - 1;

    if (entering < self->n_lines) {
      reference += bursts[entering];
      magnitude_sum += sl_phasor_magnitude (bursts[entering]);
    }
    if (leaving >= 0) {
      reference -= bursts[leaving];
      magnitude_sum -= sl_phasor_magnitude (bursts[leaving]);
    }
    if (line < 0 ||
        sl_phasor_magnitude (reference) <=
            MAX (MIN_COHERENCE * magnitude_sum, SL_BURST_PRESENT_IRE))
      continue;

    const double samples_per_radian =
        self->lines[line].period / self->standard->line_samples / G_PI_2;

    if (sl_phasor_magnitude (bursts[line]) > SL_BURST_PRESENT_IRE) {
      const double late = carg (bursts[line] * conj (reference)) * samples_per_radian;

      self->fit.edges[line] -= CLAMP (late, -max_shift, max_shift);
    }
    if (self->fill == SL_FILL_ALIGNED &&
        self->standard->line_samples == 4 * self->standard->cycles &&
        self->standard->system == SL_COLOUR_NTSC)
      self->fit.edges[line] -= find_misalignment (self, reference) * samples_per_radian;
  }
}

/* `first` and `end` count from `first_line`. A second field's last line is padding, at blanking. */
static void
resample_lines (gpointer job, int first, int end)
{
  SlTimebase *self = job;
  SlField *field = self->field;
  const int from = self->fill == SL_FILL_PICTURE ? sl_burst_start (self->standard) : 0;
  const int count = sl_polyphase_round_count (self->standard->line_samples - from);

  for (int line = self->first_line + first; line < self->first_line + end; line++) {
    const int row = line - sl_field_line_of (field, 0),
              n_written = line < self->n_lines ? count : 0;
    float *out = field->lines[line] + from;

    if (n_written > 0)
      resample (self, out, line, from, count);
    memset (out + n_written, 0, (count - n_written + SL_FIELD_TAIL) * sizeof (float));
    if (row >= 0 && row < sl_field_n_rows (field))
      self->has_dropout[row] = field->info.has_hsync && sl_dropouts_in_row (field, row);
  }
}

static void
record_timing (const SlTimebase *self)
{
  const double nominal = self->samples_per_us * 1e6 / sl_scan_line_rate (self->standard->scan);

  for (int line = 0; line < sl_scan_field_lines (self->standard->scan, 0); line++) {
    self->field->starts[line] = (self->fit.edges[line] - self->fit.edges[0]) / nominal;
    self->field->lengths[line] = line_length (self, MIN (line, self->n_lines - 1)) / nominal;
  }
}

void
sl_timebase_correct (SlTimebase *self, SlField *field, const SlSamples *samples,
    const SlLine *lines, int n_lines, SlFieldFill fill, SlSlices *slices)
{
  const SlStandard *standard = self->standard;
  const SlAgc agc = sl_agc_from_sync (standard, lines, n_lines);
  const double edge_noise_us = agc.noise * sqrt (SL_EDGE_WINDOW_US) / standard->nominal.sync_ire;
  const double porch_tolerance =
      agc.gain != 0 ? (2 * agc.noise + CLAMP_TOLERANCE_IRE) / fabs (agc.gain) : 0;

  self->field = field;
  self->samples = samples;
  self->lines = lines;
  self->n_lines = n_lines;
  self->fill = fill;
  self->first_line = fill == SL_FILL_PICTURE ? standard->scan->first_data_line : 0;
  field->has_separate_chroma = field->has_extra_rows = FALSE;
  field->headroom = 0;
  self->gain = agc.gain;
  sl_line_fit (&self->fit, lines, n_lines + 1, FIT_SIGMAS * edge_noise_us * self->samples_per_us,
      porch_tolerance, self->samples_per_us);

  const double burst = measure_bursts (self, slices);
  const double crush = sl_agc_crush_factor (standard, burst, measure_white, self);

  self->gain /= crush;
  lock_to_burst (
      self, (BURST_SIGMAS * edge_noise_us + SL_EDGE_TOLERANCE_US) * self->samples_per_us);
  /* Alignment has not moved the edge that ends the last line, so that edge is extrapolated. */
  if (fill == SL_FILL_ALIGNED)
    self->fit.edges[n_lines] = 2 * self->fit.edges[n_lines - 1] - self->fit.edges[n_lines - 2];
  record_timing (self);
  sl_slices_run (
      slices, resample_lines, self, sl_scan_field_lines (standard->scan, 0) - self->first_line);

  field->levels = (SlFieldLevels){
    .is_inverted = agc.gain < 0,
    .sync = standard->nominal.sync_ire / crush,
    .burst = burst / crush,
    .noise = agc.noise / crush * sqrt (sl_4fsc_rate (standard) * 1e-6),
    .dropouts = sl_dropouts_conceal (field, self->has_dropout),
  };
}
