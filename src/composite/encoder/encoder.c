/* The composite encoder: draws each field at 4fsc, then resamples it to the output rate. */
#include "composite/encoder/encoder.h"

#include <math.h>
#include <string.h>

#include "composite/signal/burst.h"
#include "resample/polyphase.h"
#include "resample/rowscaler.h"

/* The total durations of sine-squared edges whose 10% to 90% rise times are SMPTE 170M's: 140 ns
 * for sync and blanking, and 300 ns for the burst envelope. */
#define EDGE_US 0.237
#define BURST_EDGE_US 0.508

/* The filters are Kaiser-windowed sincs. Luma is flat to 4.2 MHz with 525 lines, and to 5 MHz with
 * 625. Chroma is within 2 dB at 1.3 MHz and 20 dB down at 3.6 MHz (SMPTE 170M). */
static const SlLowpass luma_525 = { .n_taps = 16, .cutoff = 5.6e6 / SL_PIXEL_RATE, .beta = 5 };
static const SlLowpass luma_625 = { .n_taps = 16, .cutoff = 6.4e6 / SL_PIXEL_RATE, .beta = 5 };
static const SlLowpass chroma_filter = { .n_taps = 12, .cutoff = 2.1e6 / SL_PIXEL_RATE, .beta = 4 };
/* The stopband starts at half the output rate, so a low rate loses detail but does not alias. */
static const SlLowpass output_filter = { .n_taps = 24, .cutoff = 0.43, .beta = 5.5 };

/* Samples of padding around a field or a row, for the filters to read. */
#define MARGIN 64

#define CHUNK 1024

struct SlEncoder {
  const SlStandard *standard;
  SlEncoderSettings settings;
  SlVbi data;
  SlSampleFormat format;
  double step; /* 4fsc samples per output sample */
  const SlSampleKernels *kernels;
  SlPolyphase *polyphase;
  SlRowScaler *luma_scaler, *chroma_scaler;

  int picture_start, picture_length; /* in 4fsc samples */
  float picture_gate[SL_MAX_LINE_SAMPLES], burst_gate[SL_MAX_LINE_SAMPLES];
  float sine[SL_MAX_LINE_SAMPLES], cosine[SL_MAX_LINE_SAMPLES]; /* the subcarrier on line 1 */
  float samples_4fsc[MARGIN + (SL_MAX_FIELD_LINES + 1) * SL_MAX_LINE_SAMPLES];
};

/* An envelope with sine-squared edges, which is 1 inside and 0 outside. `start` and `end` are its
 * half-amplitude points. */
static double
gate (double us, double start, double end, double edge)
{
  const double inside = MIN (us - start, end - us) / edge;

  return inside >= 0.5 ? 1 : inside <= -0.5 ? 0 : 0.5 + 0.5 * sin (G_PI * inside);
}

static double
sample_time_us (const SlStandard *standard, int sample)
{
  return (sample - SL_ZERO_H) * 1e6 / sl_4fsc_rate (standard);
}

/* Rates are given in whole hertz, so one within 1 Hz of a multiple of a subcarrier is taken to be
 * exactly that multiple. */
static double
exact_rate (int rate)
{
  for (SlStandardId id = SL_STANDARD_NTSC; id < SL_N_STANDARDS; id++) {
    const double subcarrier = sl_standard_subcarrier (sl_standard (id));
    const double multiple = round (rate / subcarrier) * subcarrier;

    if (fabs (multiple - rate) < 1)
      return multiple;
  }
  return rate;
}

SlEncoder *
sl_encoder_new (const SlEncoderSettings *settings, SlSampleFormat format, int rate)
{
  SlEncoder *self = g_new0 (SlEncoder, 1);
  const SlStandard *standard = self->standard = sl_standard (settings->standard);
  const SlScan *scan = standard->scan;
  const double pixel_step = SL_PIXEL_RATE / sl_4fsc_rate (standard);
  const double burst_end_us =
      standard->burst_start_us + standard->burst_cycles * 1e6 / sl_standard_subcarrier (standard);

  self->settings = *settings;
  self->format = format;
  self->step = sl_4fsc_rate (standard) / exact_rate (rate);
  self->kernels = sl_sample_kernels (sl_cpu_level ());
  self->polyphase = sl_polyphase_new (&output_filter, self->step);

  self->picture_start = (int) sl_4fsc_position (standard, scan->picture_start_us - EDGE_US);
  self->picture_length =
      (int) sl_4fsc_position (standard, scan->picture_end_us + EDGE_US) - self->picture_start;

  const double first = MARGIN + (self->picture_start - SL_ZERO_H) * pixel_step - scan->first_pixel;

  self->luma_scaler = sl_row_scaler_new (
      scan == &sl_scan_625 ? &luma_625 : &luma_525, first, pixel_step, self->picture_length);
  self->chroma_scaler = sl_row_scaler_new (&chroma_filter, first, pixel_step, self->picture_length);

  for (int i = 0; i < standard->line_samples; i++) {
    const double us = sample_time_us (standard, i);
    /* The U subcarrier rises through zero at 0H of line 1, which defines colour field I. */
    const double phase = 2 * G_PI * sl_standard_subcarrier (standard) * us * 1e-6;

    self->picture_gate[i] =
        (float) gate (us, scan->picture_start_us, scan->picture_end_us, EDGE_US);
    self->burst_gate[i] = (float) gate (us, standard->burst_start_us, burst_end_us, BURST_EDGE_US);
    self->sine[i] = (float) sin (phase);
    self->cosine[i] = (float) cos (phase);
  }
  return self;
}

void
sl_encoder_free (SlEncoder *self)
{
  sl_row_scaler_free (self->chroma_scaler);
  sl_row_scaler_free (self->luma_scaler);
  sl_polyphase_free (self->polyphase);
  g_free (self);
}

static int
half_lines_in_field (const SlEncoderSettings *settings)
{
  return sl_raster_half_lines (
      (SlRaster){ sl_standard (settings->standard)->scan, settings->mode });
}

double
sl_encoder_field_rate (const SlEncoderSettings *settings)
{
  return 2 * sl_scan_line_rate (sl_standard (settings->standard)->scan) /
      half_lines_in_field (settings);
}

gboolean
sl_encoder_same_timing (const SlEncoderSettings *a, const SlEncoderSettings *b)
{
  return half_lines_in_field (a) == half_lines_in_field (b);
}

void
sl_encoder_set_data (SlEncoder *self, const SlVbi *data)
{
  self->data = *data;
}

static gint64
first_line_of (const SlEncoder *self, gint64 field)
{
  return (field * half_lines_in_field (&self->settings) + 1) / 2;
}

gint64
sl_encoder_field_start (const SlEncoder *self, gint64 field)
{
  return llround (
      (double) (first_line_of (self, field) * self->standard->line_samples) / self->step);
}

gsize
sl_encoder_max_field_size (SlSampleFormat format, int rate)
{
  const double seconds = SL_MAX_FIELD_LINES / sl_scan_line_rate (&sl_scan_625);

  return (gsize) (seconds * rate + 2) * sl_sample_size (format);
}

/* The width of the pulse that starts a half line of the stream, or 0. */
static double
pulse_width_us (const SlEncoder *self, gint64 half_line)
{
  const SlScan *scan = self->standard->scan;
  const gint64 from_first_pulse = half_line + scan->vertical_pulses - scan->first_broad;
  const gint64 pulse = from_first_pulse % half_lines_in_field (&self->settings);
  const gint64 group = pulse / scan->vertical_pulses;

  /* In 288p the last picture row is a whole line, so the equalizing pulse in it is omitted. */
  if (self->settings.mode == SL_PROGRESSIVE && pulse == 0 && half_line % 2 == 1)
    return 0;
  if (group < 3)
    return group == 1 ? scan->broad_us : scan->equalizing_us;
  return half_line % 2 == 0 ? scan->sync_us : 0;
}

/* Whether a line has a normal sync pulse, and no pulse at its midpoint. */
static gboolean
is_plain (const SlEncoder *self, gint64 line)
{
  return line >= 0 && pulse_width_us (self, 2 * line) == self->standard->scan->sync_us &&
      pulse_width_us (self, 2 * line + 1) == 0;
}

static int
v_sign (const SlEncoder *self, gint64 line)
{
  return self->standard->system == SL_COLOUR_PAL && line % 2 ? -1 : 1;
}

/* PAL's burst blanking omits an extra burst where needed, so that the first and last bursts of each
 * field have V positive (BT.470). */
static gboolean
has_burst (const SlEncoder *self, gint64 line)
{
  if (self->standard->system != SL_COLOUR_PAL)
    return pulse_width_us (self, 2 * line) == self->standard->scan->sync_us;
  return is_plain (self, line) &&
      (v_sign (self, line) > 0 || (is_plain (self, line - 1) && is_plain (self, line + 1)));
}

/* The subcarrier phasors for one unit of U and of V on a line. The real part multiplies the sine,
 * and the imaginary part the cosine. */
typedef struct {
  float complex u, v;
} Axes;

static Axes
axes_of (const SlEncoder *self, gint64 line)
{
  const double complex u = self->settings.colour *
      sl_phasor_at (2 * G_PI * fmod ((double) line * self->standard->cycles, 1));

  return (Axes){ (float complex) u, (float complex) (I * u * v_sign (self, line)) };
}

static void
draw_blanking (const SlEncoder *self, float *out, gint64 line, Axes axes)
{
  const SlStandard *standard = self->standard;
  const double half_line_us = 0.5e6 / sl_scan_line_rate (standard->scan);

  memset (out, 0, standard->line_samples * sizeof (float));
  for (int half = 0; half < 2; half++) {
    const double start = half * half_line_us, width = pulse_width_us (self, 2 * line + half);
    const int end = width > 0 ? (int) sl_4fsc_position (standard, start + width + EDGE_US) : 0;

    for (int i = MAX (0, (int) sl_4fsc_position (standard, start - EDGE_US)); i < end; i++)
      out[i] = (float) (-standard->nominal.sync_ire *
          gate (sample_time_us (standard, i), start, start + width, EDGE_US));
  }
  if (has_burst (self, line)) {
    const float complex burst = (float) standard->nominal.burst_ire *
        (standard->system == SL_COLOUR_PAL ? (axes.v - axes.u) / (float) G_SQRT2 : -axes.u);

    for (int i = 0; i < self->picture_start; i++)
      out[i] +=
          self->burst_gate[i] * (crealf (burst) * self->sine[i] + cimagf (burst) * self->cosine[i]);
  }
}

static void
pad_row (float *padded, const float *row)
{
  for (int i = 0; i < MARGIN; i++) {
    padded[i] = row[0];
    padded[MARGIN + SL_PICTURE_WIDTH + i] = row[SL_PICTURE_WIDTH - 1];
  }
  memcpy (padded + MARGIN, row, SL_PICTURE_WIDTH * sizeof (float));
}

static void
draw_picture (const SlEncoder *self, float *out, const SlSourceRow *row, Axes axes)
{
  const float black = (float) self->standard->black_ire, span = (float) SL_WHITE_IRE - black;
  const float complex per_pb = axes.u * (float) SL_U_PER_PB, per_pr = axes.v * (float) SL_V_PER_PR;
  const float *sine = self->sine + self->picture_start,
              *cosine = self->cosine + self->picture_start;
  const float *visible = self->picture_gate + self->picture_start;
  float y[SL_MAX_LINE_SAMPLES], pb[SL_MAX_LINE_SAMPLES], pr[SL_MAX_LINE_SAMPLES];
  float padded[3][MARGIN + SL_PICTURE_WIDTH + MARGIN];

  pad_row (padded[0], row->y);
  pad_row (padded[1], row->pb);
  pad_row (padded[2], row->pr);
  sl_row_scaler_run (self->luma_scaler, y, padded[0], y, padded[0]);
  sl_row_scaler_run (self->chroma_scaler, pb, padded[1], pr, padded[2]);
  for (int i = 0; i < self->picture_length; i++) {
    const float chroma = (crealf (per_pb) * pb[i] + crealf (per_pr) * pr[i]) * sine[i] +
        (cimagf (per_pb) * pb[i] + cimagf (per_pr) * pr[i]) * cosine[i];

    out[self->picture_start + i] += visible[i] * (black + span * (y[i] + chroma));
  }
}

static void
blacken (SlSourceRow *row, int from, int to)
{
  for (int x = from; x < to; x++)
    row->y[x] = row->pb[x] = row->pr[x] = 0;
}

/* Blanks one half of a row, as if horizontal blanking were repeated in the middle of the line. */
static void
cut_half_line (const SlScan *scan, SlSourceRow *pixels, gboolean keeps_left)
{
  const double half_line = SL_PIXEL_RATE / sl_scan_line_rate (scan) / 2;
  const double edge_us = keeps_left ? scan->picture_end_us : scan->picture_start_us;
  const int edge = (int) (edge_us * 1e-6 * SL_PIXEL_RATE + (keeps_left ? -half_line : half_line)) -
      scan->first_pixel;

  blacken (pixels, keeps_left ? edge : 0, keeps_left ? SL_PICTURE_WIDTH : edge);
}

/* One extra line is drawn, because the resampler reads into the next field's first sync pulse.
 * Before the field it reads the zeros of the margin, which serve as the front porch. */
static void
draw_field (SlEncoder *self, gint64 field, SlRowFunc row_func, gconstpointer source)
{
  const SlScan *scan = self->standard->scan;
  const gboolean is_interlaced = self->settings.mode == SL_INTERLACED;
  const gint64 first = first_line_of (self, field);

  for (gint64 line = first; line <= first_line_of (self, field + 1); line++) {
    const int in_field = (int) (line - first) - scan->first_picture_line;
    const int row = is_interlaced ? 2 * in_field + (int) (field % 2) : in_field;
    const gboolean meets_pulse = pulse_width_us (self, 2 * line + 1) > 0;
    const Axes axes = axes_of (self, line);
    float *out = self->samples_4fsc + MARGIN + (line - first) * self->standard->line_samples;
    SlSourceRow pixels;

    draw_blanking (self, out, line, axes);
    sl_vbi_write (&self->data, self->standard, (int) (field % 2), (int) (line - first), out);
    if (in_field < 0 || in_field >= sl_scan_field_rows (scan))
      continue;
    row_func (source, row, &pixels);
    if (meets_pulse || (scan->has_half_lines && is_interlaced && row == 0))
      cut_half_line (scan, &pixels, meets_pulse);
    draw_picture (self, out, &pixels, axes);
  }
}

gsize
sl_encoder_write_field (
    SlEncoder *self, guint8 *out, gint64 field, SlRowFunc row_func, gconstpointer source)
{
  const gint64 start = sl_encoder_field_start (self, field);
  const int count = (int) (sl_encoder_field_start (self, field + 1) - start);
  const gsize sample_size = sl_sample_size (self->format);
  const double first = MARGIN + (double) start * self->step -
      (double) (first_line_of (self, field) * self->standard->line_samples);
  SlSampleLevels levels = sl_sample_levels (self->format);
  float chunk[CHUNK];

  /* A sync deeper than NTSC's would reach the lowest code, so the whole signal is raised. */
  if (self->format != SL_SAMPLE_F32)
    levels.blanking += levels.per_ire *
        (float) (self->standard->nominal.sync_ire -
            sl_standard (SL_STANDARD_NTSC)->nominal.sync_ire);
  draw_field (self, field, row_func, source);
  for (int done = 0; done < count; done += CHUNK) {
    const int length = MIN (count - done, CHUNK);

    sl_polyphase_run (self->polyphase, chunk, sl_polyphase_round_count (length), self->samples_4fsc,
        first + done * self->step, self->step, levels.per_ire, levels.blanking);
    self->kernels->store (out + done * sample_size, chunk, length, self->format);
  }
  return count * sample_size;
}
