/* Detects a field's colour standard from its bursts, before time-base correction.
 *
 * The bursts are demodulated at 3.58 and 4.43 MHz, and the stronger result gives the subcarrier. In
 * NTSC the phase advance from one burst to the next is constant, whatever the line rate. In PAL the
 * advance alternates by 180 degrees. In SECAM the frequency alternates. */
#include "composite/receiver/identify.h"

#include <math.h>

#include "composite/signal/burst.h"

/* The picture rows whose bursts are measured. */
#define N_LINES 40
#define FIRST_ROW 60

/* The window has two halves, and lies inside the burst of every standard. */
#define WINDOW_START_US 5.9
#define HALF_WINDOW_US 0.85
#define MAX_HALF_WINDOW (SL_MAX_RATE / 1000000)

/* SECAM's carriers are 156 kHz apart, so their phases diverge by 48 degrees in half a window. The
 * threshold is half of that. */
#define MIN_SECAM_ANGLE (24 * G_PI / 180)

/* Thresholds on measures that are 1 for perfect bursts. */
#define MIN_STEADINESS 0.5
#define MIN_SECAM_COHERENCE 0.7
/* Noise alone can exceed MIN_SECAM_ANGLE, so bursts that also fit PAL or NTSC must be more coherent
 * to count as SECAM. */
#define MIN_STEADY_SECAM_COHERENCE 0.95
/* The power ratio by which one subcarrier must win. A burst leaks about a twentieth of its power
 * into the other subcarrier's measurement. */
#define MIN_POWER_RATIO 2

/* No real burst has a peak amplitude of this many times the sync depth. */
#define MAX_BURST_RATIO 2

typedef struct {
  double subcarrier;
  double complex halves[N_LINES][2]; /* burst phasors, relative to sync depth; 0 if missing */
  double power;
} BurstProbe;

static void
measure_bursts (BurstProbe *self, const SlScan *scan, const SlSamples *samples, const SlLine *lines)
{
  const double samples_per_us = lines[0].period * sl_scan_line_rate (scan) * 1e-6;
  const double turn = 2 * G_PI * self->subcarrier * 1e-6 / samples_per_us;
  const int half = MIN ((int) (HALF_WINDOW_US * samples_per_us + 0.5), MAX_HALF_WINDOW);
  const double complex step = cexp (-I * turn);
  double complex carrier[2 * MAX_HALF_WINDOW] = { 1 };
  float window[2 * MAX_HALF_WINDOW];

  if (turn >= G_PI)
    return;
  for (int i = 1; i < 2 * half; i++)
    carrier[i] = carrier[i - 1] * step;
  for (int n = 0; n < N_LINES; n++) {
    const SlLine *line = &lines[n];
    /* Noise moves a measured edge by a large part of a subcarrier cycle, so phase is referred to
     * the sample clock and not to each line's edge. */
    const double first = round (line->edge + WINDOW_START_US * samples_per_us);

    if (!line->is_line_sync)
      continue;

    const double complex scale =
        sl_phasor_at (-turn * (first - lines[0].edge)) * 2 / (half * (line->porch - line->tip));

    sl_samples_read (samples, window, (gint64) first, 2 * half);
    for (int part = 0; part < 2; part++) {
      double complex sum = 0;

      for (int i = part * half; i < (part + 1) * half; i++)
        sum += (window[i] - line->porch) * carrier[i];
      self->halves[n][part] = sum * scale;
    }
    /* An oversized burst is discarded, so that one spike cannot outweigh the other lines. */
    if (sl_phasor_magnitude (self->halves[n][0]) + sl_phasor_magnitude (self->halves[n][1]) >
        2 * MAX_BURST_RATIO)
      self->halves[n][0] = self->halves[n][1] = 0;
    self->power +=
        pow (sl_phasor_magnitude (self->halves[n][0] + self->halves[n][1]) / 2, 2) / N_LINES;
  }
}

/* SECAM's two carriers differ in amplitude, so odd and even lines are normalized separately. */
static gboolean
alternates_in_frequency (const BurstProbe *self, double min_coherence)
{
  double complex drifts[2] = { 0 };
  double totals[2] = { 0 };

  for (int n = 0; n < N_LINES; n++) {
    const double complex drift = self->halves[n][1] * conj (self->halves[n][0]);

    drifts[n % 2] += drift;
    totals[n % 2] += sl_phasor_magnitude (drift);
  }
  return sl_phasor_magnitude (drifts[0]) > min_coherence * totals[0] &&
      sl_phasor_magnitude (drifts[1]) > min_coherence * totals[1] &&
      fabs (carg (drifts[0] * conj (drifts[1]))) > MIN_SECAM_ANGLE;
}

/* Returns 1 if the phase advance between bursts is constant (NTSC), and -1 if it alternates by 180
 * degrees (PAL). */
static double
steadiness (const BurstProbe *self)
{
  double complex last = 0, last_turn = 0;
  double agreement = 0, total = 0;

  for (int n = 0; n < N_LINES; n++) {
    const double complex burst = self->halves[n][0] + self->halves[n][1];
    const double complex turn = burst * conj (last), change = turn * conj (last_turn);

    agreement += creal (change);
    total += sl_phasor_magnitude (change);
    last = burst;
    last_turn = turn;
  }
  return total > 0 ? agreement / total : 0;
}

const SlStandard *
sl_identify (const SlScan *scan, const SlSamples *samples, const SlLine *lines)
{
  const SlStandard *ntsc = sl_standard (SL_STANDARD_NTSC);
  BurstProbe probes[2] = {
    { .subcarrier = sl_standard_subcarrier (ntsc) },
    { .subcarrier = sl_standard_subcarrier (sl_standard (SL_STANDARD_PAL)) },
  };

  for (int i = 0; i < 2; i++)
    measure_bursts (&probes[i], scan, samples, lines + scan->first_picture_line + FIRST_ROW);

  const int stronger = probes[1].power > probes[0].power;
  const BurstProbe *best = &probes[stronger];

  if (best->power < MIN_POWER_RATIO * probes[!stronger].power ||
      best->power < pow (SL_BURST_ABSENT_IRE / ntsc->nominal.sync_ire, 2))
    return NULL;

  const double steady = steadiness (best);
  const gboolean is_steady = fabs (steady) > MIN_STEADINESS;

  if (alternates_in_frequency (best, is_steady ? MIN_STEADY_SECAM_COHERENCE : MIN_SECAM_COHERENCE))
    return sl_standard_find (scan, SL_COLOUR_SECAM, best->subcarrier);
  return is_steady
      ? sl_standard_find (scan, steady > 0 ? SL_COLOUR_NTSC : SL_COLOUR_PAL, best->subcarrier)
      : NULL;
}
