/* Tells a field's colour standard from its bursts, as they lie in the stream.
 *
 * Their frequency gives the subcarrier. The turn from one burst to the next is steady in NTSC,
 * whatever the line rate, and alternates by half a turn in PAL. SECAM alternates in frequency. */
#include "composite/receiver/identify.h"

#include <math.h>

#include "composite/signal/burst.h"

#define N_LINES 40
#define FIRST_ROW 60

/* Inside every standard's burst. */
#define WINDOW_START_US 5.9
#define HALF_WINDOW_US 0.85
#define MAX_HALF_WINDOW (SL_MAX_RATE / 1000000)

/* SECAM's carriers are 156 kHz apart, which is 48 degrees in half a window. */
#define MIN_SECAM_ANGLE (24 * G_PI / 180)

/* As shares of what a perfect burst would give. */
#define MIN_STEADINESS 0.5
#define MIN_SECAM_COHERENCE 0.7
/* Noise alone may give SECAM's angle, so bursts that could be PAL's must be clean to count. */
#define MIN_STEADY_SECAM_COHERENCE 0.95
/* The other subcarrier's window takes in a twentieth of the power. */
#define MIN_POWER_RATIO 2

#define MAX_BURST_RATIO 2

typedef struct {
  double subcarrier;
  double complex halves[N_LINES][2]; /* as shares of the sync's depth; 0 where there is none */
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
    /* Noise moves an edge by much of a cycle, so phase goes by the stream's own clock. */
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
    /* So that one spike cannot outvote the rest. No burst is twice the depth of sync. */
    if (sl_phasor_size (self->halves[n][0]) + sl_phasor_size (self->halves[n][1]) >
        2 * MAX_BURST_RATIO)
      self->halves[n][0] = self->halves[n][1] = 0;
    self->power += pow (sl_phasor_size (self->halves[n][0] + self->halves[n][1]) / 2, 2) / N_LINES;
  }
}

/* The two carriers differ in size, so each is judged against its own. */
static gboolean
alternates_in_frequency (const BurstProbe *self, double min_coherence)
{
  double complex drifts[2] = { 0 };
  double totals[2] = { 0 };

  for (int n = 0; n < N_LINES; n++) {
    const double complex drift = self->halves[n][1] * conj (self->halves[n][0]);

    drifts[n % 2] += drift;
    totals[n % 2] += sl_phasor_size (drift);
  }
  return sl_phasor_size (drifts[0]) > min_coherence * totals[0] &&
      sl_phasor_size (drifts[1]) > min_coherence * totals[1] &&
      fabs (carg (drifts[0] * conj (drifts[1]))) > MIN_SECAM_ANGLE;
}

/* 1 if each turn is the same as the last, and -1 if it is the opposite. */
static double
steadiness (const BurstProbe *self)
{
  double complex last = 0, last_turn = 0;
  double agreement = 0, total = 0;

  for (int n = 0; n < N_LINES; n++) {
    const double complex burst = self->halves[n][0] + self->halves[n][1];
    const double complex turn = burst * conj (last), change = turn * conj (last_turn);

    agreement += creal (change);
    total += sl_phasor_size (change);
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
