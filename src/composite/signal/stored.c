/* Packs, unpacks and measures fields in the .tbc layout. */
#include "composite/signal/stored.h"

#include <string.h>

#include "composite/signal/burst.h"
#include "composite/signal/sample-kernels.h"

/* The middle of the sync tip, and the back porch after the burst. */
static const SlLineWindow sync_tip_window = { 1.0, 3.7 };
static const SlLineWindow back_porch_window = { 8.4, 9.0 };

SlStoredFormat
sl_stored_format (const SlStandard *standard, SlScanMode mode)
{
  return standard->scan == &sl_scan_625
      ? (SlStoredFormat){ standard, mode, .blanking = 16384, .white = 54016, .modulation = 1 }
      : (SlStoredFormat){ standard, mode, .blanking = 15360, .white = 51200, .modulation = 1 };
}

static float
codes_per_ire (const SlStoredFormat *format)
{
  return (float) ((format->white - format->blanking) / SL_WHITE_IRE);
}

static gsize
line_size (const SlStoredFormat *format)
{
  return 2 * (gsize) format->standard->line_samples;
}

void
sl_stored_pack (const SlStoredFormat *format, guint8 *out, const SlField *field)
{
  const SlSampleKernels *kernels = sl_sample_kernels (sl_cpu_level ());
  const int count = format->standard->line_samples;
  const float gain = codes_per_ire (format), blanking = (float) format->blanking;
  float codes[SL_MAX_LINE_SAMPLES];

  for (int line = 0; line < sl_stored_height (format); line++) {
    for (int i = 0; i < count; i++)
      codes[i] = field->lines[line][i] * gain + blanking;
    kernels->store (out + line * line_size (format), codes, count, SL_SAMPLE_U16);
  }
}

static void
unpack_plane (const SlStoredFormat *format, SlFieldLines lines, const guint8 *in, float zero)
{
  const SlSampleKernels *kernels = sl_sample_kernels (sl_cpu_level ());
  const int count = format->standard->line_samples;
  const float gain = 1 / codes_per_ire (format);

  for (int line = 0; line < sl_stored_height (format); line++) {
    float *out = lines[line];

    kernels->load (out, in + line * line_size (format), count, SL_SAMPLE_U16);
    for (int i = 0; i < count; i++)
      out[i] = (out[i] - zero) * gain;
    memset (out + count, 0, SL_FIELD_TAIL * sizeof (float));
  }
}

/* Returns the number of samples loaded. */
static int
load_window (
    const SlStoredFormat *format, float *out, const guint8 *in, int line, SlLineWindow window)
{
  const int from = (int) sl_4fsc_position (format->standard, window.from_us);
  const int count = (int) sl_4fsc_position (format->standard, window.to_us) - from;

  sl_sample_kernels (SL_CPU_BASELINE)
      ->load (out, in + line * line_size (format) + 2L * from, count, SL_SAMPLE_U16);
  return count;
}

double
sl_stored_level (const SlStoredFormat *format, const guint8 *in, int line, SlLineWindow window)
{
  float codes[SL_MAX_LINE_SAMPLES];
  const int count = load_window (format, codes, in, line, window);

  return sl_sample_kernels (SL_CPU_BASELINE)->sum (codes, count) / (float) count;
}

/* Measures the bursts of the picture lines, with their line-to-line phase advance removed. */
static SlBursts
read_bursts (const SlStoredFormat *format, const guint8 *in)
{
  const SlStandard *standard = format->standard;
  SlBursts bursts = { .count = sl_scan_field_rows (standard->scan) };

  in += (format->has_separate_chroma ? sl_stored_plane_size (format) : 0) +
      2L * sl_burst_start (standard);
  for (int row = 0; row < bursts.count; row++) {
    float codes[SL_BURST_SAMPLES];

    sl_sample_kernels (SL_CPU_BASELINE)
        ->load (codes, in + (standard->scan->first_picture_line + row) * line_size (format),
            SL_BURST_SAMPLES, SL_SAMPLE_U16);
    bursts.at[row] = sl_burst_measure (codes) / codes_per_ire (format);
  }
  sl_bursts_discard_damaged (&bursts);
  sl_bursts_derotate (&bursts, standard);
  return bursts;
}

static SlFieldLevels
measure_levels (const SlStoredFormat *format, const guint8 *in)
{
  const SlScan *scan = format->standard->scan;
  const SlBursts bursts = read_bursts (format, in);
  double depth = 0, variance = 0;
  int n_lines = 0;

  /* The last lines of the picture are skipped, because a VCR switches heads there. */
  for (int line = scan->first_picture_line; line < sl_scan_field_rows (scan);
       line += 4, n_lines++) {
    const double tip = sl_stored_level (format, in, line, sync_tip_window);
    float codes[SL_MAX_LINE_SAMPLES];
    const int count = load_window (format, codes, in, line, sync_tip_window);

    depth += sl_stored_level (format, in, line, back_porch_window) - tip;
    for (int i = 0; i < count; i++)
      variance += (codes[i] - tip) * (codes[i] - tip) / (count - 1);
  }
  return (SlFieldLevels){
    .sync = depth / n_lines / codes_per_ire (format),
    .burst = sl_standard_has_burst (format->standard)
        ? sqrt (sl_phasor_magnitude (sl_bursts_correlate (&bursts)))
        : 0,
    .noise = sqrt (variance / n_lines) / codes_per_ire (format),
  };
}

void
sl_stored_unpack (const SlStoredFormat *format, SlField *field, const guint8 *in)
{
  unpack_plane (format, field->lines, in, (float) format->blanking);
  field->has_separate_chroma = format->has_separate_chroma;
  field->has_extra_rows = FALSE;
  field->headroom = 1 - format->modulation;
  if (format->has_separate_chroma) {
    if (!field->chroma)
      field->chroma = g_aligned_alloc0 (1, sizeof (SlFieldLines), 64);
    unpack_plane (
        format, *field->chroma, in + sl_stored_plane_size (format), SL_STORED_CHROMA_ZERO);
  }
  for (int line = 0; line < SL_MAX_FIELD_LINES; line++) {
    field->starts[line] = line;
    field->lengths[line] = 1;
  }
  field->levels = measure_levels (format, in);
}

/* The measured burst phase is compared with the phase expected in each frame of the sequence. The
 * sequence starts on the line where the U subcarrier rises through zero at 0H. */
int
sl_stored_sequence_number (const SlStoredFormat *format, const guint8 *in, int parity)
{
  const SlStandard *standard = format->standard;
  const SlScan *scan = standard->scan;
  const SlBursts bursts = read_bursts (format, in);
  double complex mean = 0;
  double best = 0;
  int number = 0;

  for (int row = 0; row < bursts.count; row++)
    mean += bursts.at[row] / bursts.count;
  for (int frame = 0; frame < 2 * sl_standard_comb_distance (standard); frame++) {
    const int line =
        frame * scan->lines + parity * sl_stored_height (format) + scan->first_picture_line;
    const double fit =
        -creal (mean * sl_phasor_at (SL_ZERO_H * G_PI_2 - 2 * G_PI * line * standard->cycles));
    const int v_sign = standard->system == SL_COLOUR_PAL && line % 2 ? -1 : 1;

    if (v_sign == bursts.v_signs[0] && fit > best) {
      best = fit;
      number = 2 * frame + parity + 1;
    }
  }
  return sl_phasor_magnitude (mean) > SL_BURST_PRESENT_IRE ? number : 0;
}
