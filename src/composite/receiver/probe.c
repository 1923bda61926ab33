/* Detects the sample format and rate of a headerless capture from its first bytes.
 *
 * The probe searches for sync in every format at every rate. A wrong format often shows sync too,
 * so the candidate with the least noise wins. The receiver's line PLL then times three fields of
 * that candidate to measure the rate. */
#include "composite/receiver/probe.h"

#include <math.h>
#include <stdlib.h>

#include "composite/receiver/vsync.h"

/* A header's rate is accepted within this fraction of the measured rate, since a console's line
 * rate can be that far off. */
#define HEADER_RATE_TOLERANCE 0.015
/* A header in kilohertz is rounded: 17900 stands for 17,897,727 Hz, which is within this
 * fraction. */
#define KILOHERTZ_TOLERANCE 0.0002

/* Bytes between searches: under three fields at the lowest rate, and a whole number of samples in
 * every format. */
#define SEARCH_STRIDE (256 << 10)

/* This many lines include three vertical syncs of any raster. */
#define TIMED_LINES 1000
/* A line whose length is off by more than this fraction contains a timing step. */
#define LINE_LENGTH_TOLERANCE 0.015

/* A measured rate snaps to a well-known rate within this fraction. The tolerance covers monochrome
 * cameras, whose line rate is 0.1% above the colour standard's. */
#define SNAP_TOLERANCE 0.0012
/* A console's lines are up to 0.44% longer than the standard's. */
#define CONSOLE_SNAP_TOLERANCE 0.0045

/* Noise is a fraction of the sync depth. Candidates below this floor count as equally clean. */
#define NOISE_FLOOR 0.03
/* More noise than this means that a wider format is being read byte by byte. */
#define MAX_NOISE 0.6
/* A candidate with this many times less noise than another wins on noise alone. */
#define DECISIVE_NOISE_RATIO 1.5
/* A step between samples of more than this fraction of the format's range is a wraparound. */
#define MIN_WRAP_FRACTION 0.9

/* These windows keep clear of the sync edges and the burst, even with the search's timing error. */
static const SlLineWindow front_porch_window = { -1.1, -0.4 };
static const SlLineWindow sync_tip_window = { 1.0, 3.7 };
static const SlLineWindow back_porch_window = { 8.1, 8.8 };

/* The mean distance between random bytes, modulo 256, is 64. */
#define MAX_ROUGHNESS 56

/* One interpretation of the bytes: a sample format, an alignment and a polarity. */
typedef struct {
  SlSamples samples;
  int skip;
  SlSyncLock lock;
  double noise; /* as a fraction of the sync depth */
  int outliers; /* samples at levels that video does not reach */
  int wraps; /* jumps across the format's whole range, which mean the wrong signedness */
} Candidate;

/* Returns the nearest well-known rate if it is within the fraction `tolerance`, or else `rate`. */
static int
snap_rate (double rate, double tolerance)
{
  static const int known[] = {
    /* Multiples of the NTSC and PAL subcarriers, which include cxadc's rates. */
    10738636, 14318181, 17897727, 21477272, 28636363, 35795454, 42954545, 57272727, 17734475,
    35468950,
    /* Pixel clocks. */
    12272727, 13500000, 14750000, 27000000, 54000000,
    /* Radios and converter boards. */
    6000000, 8000000, 10000000, 12000000, 12500000, 15000000, 16000000, 20000000, 24000000,
    25000000, 30000000, 32000000, 40000000, 48000000, 50000000, 60000000, 62500000, 64000000,
    65000000, 75000000, 80000000, 100000000
  };

  int nearest = known[0];

  for (gsize i = 1; i < G_N_ELEMENTS (known); i++) {
    if (fabs (rate - known[i]) < fabs (rate - nearest))
      nearest = known[i];
  }
  return fabs (rate / nearest - 1) < tolerance ? nearest : (int) lround (rate);
}

/* The mean absolute deviation from `level` in a window on each of the lock's lines. */
static double
deviation (const Candidate *candidate, SlLineWindow window, double level)
{
  const double samples_per_us = candidate->lock.period / SL_LINE_US;
  float chunk[512];
  const int count =
      MIN ((int) ((window.to_us - window.from_us) * samples_per_us), (int) G_N_ELEMENTS (chunk));
  double total = 0;

  for (int line = 0; line < SL_LOCK_PULSES; line++) {
    const double edge = candidate->lock.edge + line * candidate->lock.period;

    sl_samples_read (
        &candidate->samples, chunk, llround (edge + window.from_us * samples_per_us), count);
    for (int i = 0; i < count; i++)
      total += fabs (candidate->lock.sign * (double) chunk[i] - level);
  }
  return total / (count * SL_LOCK_PULSES);
}

static void
assess (Candidate *candidate)
{
  const SlSyncLock *lock = &candidate->lock;
  const double depth = lock->porch - lock->tip;
  /* The quieter porch is used, because SECAM's carrier fills the back porch and a bright picture
   * can ring into the front porch. */
  const double on_porch = MIN (deviation (candidate, front_porch_window, lock->porch),
      deviation (candidate, back_porch_window, lock->porch));
  const double noise = (deviation (candidate, sync_tip_window, lock->tip) + on_porch) / 2;
  const double min_level = lock->tip - depth / 2 - 6 * noise, max_level = lock->tip + 8 * depth;
  const SlSampleFormat format = candidate->samples.format;
  const double wrap_threshold =
      format == SL_SAMPLE_F32 ? INFINITY : ldexp (MIN_WRAP_FRACTION, 8 * sl_sample_size (format));
  float chunk[256];

  candidate->noise = MAX (noise / depth, NOISE_FLOOR);
  candidate->outliers = candidate->wraps = 0;
  for (int done = 0; done < (SL_LOCK_PULSES - 1) * lock->period; done += G_N_ELEMENTS (chunk)) {
    sl_samples_read (&candidate->samples, chunk, (gint64) lock->edge + done, G_N_ELEMENTS (chunk));
    for (gsize i = 0; i < G_N_ELEMENTS (chunk); i++) {
      const double level = lock->sign * (double) chunk[i];

      candidate->outliers += level < min_level || level > max_level;
      candidate->wraps += i > 0 && fabsf (chunk[i] - chunk[i - 1]) > wrap_threshold;
    }
  }
}

/* Whether `later` beats `earlier`. Candidates are tried in order of sample size, so the samples of
 * `later` are at least as wide. */
static gboolean
is_better (const Candidate *later, const Candidate *earlier)
{
  /* Narrow samples read in pairs still look clean, at half the rate, whereas wide samples read in
   * halves look noisy. So a wider format must win by a clear margin. */
  if (later->noise * DECISIVE_NOISE_RATIO < earlier->noise)
    return TRUE;
  /* Noiseless floats are the exception: their halves look clean wherever the signal is flat. */
  if (later->samples.format == SL_SAMPLE_F32 && later->noise <= earlier->noise &&
      later->outliers == 0 && earlier->wraps + earlier->outliers > 0)
    return TRUE;
  if (earlier->noise * DECISIVE_NOISE_RATIO < later->noise ||
      sl_sample_size (later->samples.format) > sl_sample_size (earlier->samples.format))
    return FALSE;
  if (later->skip != earlier->skip)
    return later->skip < earlier->skip;
  if ((later->wraps == 0) != (earlier->wraps == 0))
    return later->wraps == 0;
  if (later->outliers != earlier->outliers)
    return later->outliers < earlier->outliers;
  /* A dark signal may never cross mid-range, and then reads equally well as signed or unsigned. The
   * right format has sync in the lower half of its range, leaving room for a bright picture. */
  return later->lock.tip < 0;
}

static gboolean
search_all_rates (SlSyncSearch *search, int sign, SlSyncLock *lock)
{
  const double line_rate = sl_scan_line_rate (&sl_scan_525), factor = 1 + 1.5 * SL_PERIOD_TOLERANCE;
  const int steps = (int) ceil (log ((double) SL_MAX_RATE / SL_MIN_RATE) / log (factor));

  for (int step = 0; step <= steps; step++) {
    if (sl_sync_search_find (
            search, MIN (SL_MIN_RATE * pow (factor, step), SL_MAX_RATE) / line_rate, sign, lock))
      return TRUE;
  }
  return FALSE;
}

static gboolean
try_candidate (Candidate *candidate, SlSyncSearch *search, gsize from_byte, int sign)
{
  sl_sync_search_load (
      search, &candidate->samples, (gint64) from_byte / sl_sample_size (candidate->samples.format));
  if (!search_all_rates (search, sign, &candidate->lock))
    return FALSE;
  assess (candidate);
  return candidate->noise < MAX_NOISE;
}

static gboolean
find_best_candidate (const SlProbe *self, SlSyncSearch *search, const guint8 *data, gsize size,
    int sign, Candidate *best)
{
  gboolean found = FALSE;

  for (SlSampleFormat format = 0; format < SL_SAMPLE_N_FORMATS; format++) {
    /* A capture that was cut by bytes can start inside a sample. */
    for (int skip = 0; skip < sl_sample_size (format) && (gsize) skip < size; skip++) {
      Candidate candidate = { .samples = sl_samples_wrap (format, data + skip, size - skip),
        .skip = skip };

      if ((self->formats & (1U << format)) &&
          try_candidate (&candidate, search, self->searched, sign) &&
          (!found || is_better (&candidate, best))) {
        *best = candidate;
        found = TRUE;
      }
    }
  }
  return found;
}

/* Normal polarity is far more common, so it wins unless there is evidence against it. */
static gboolean
is_likelier_inverted (const Candidate *inverted, const Candidate *upright)
{
  if (inverted->noise * DECISIVE_NOISE_RATIO < upright->noise ||
      upright->noise * DECISIVE_NOISE_RATIO < inverted->noise)
    return inverted->noise < upright->noise;
  if ((inverted->wraps == 0) != (upright->wraps == 0))
    return inverted->wraps == 0;
  if (inverted->lock.has_burst != upright->lock.has_burst)
    return inverted->lock.has_burst;
  return inverted->outliers < upright->outliers / 2;
}

/* Stores the best candidate of each polarity, the likelier first, and returns how many there
 * are. */
static int
find_candidates (const SlProbe *self, SlSyncSearch *search, const guint8 *data, gsize size,
    Candidate candidates[2])
{
  int count = find_best_candidate (self, search, data, size, 1, &candidates[0]);

  /* No inverted candidate could beat this one, and a second search would add much to start-up
   * time. */
  if (count == 1 && candidates[0].lock.has_burst && candidates[0].noise <= NOISE_FLOOR &&
      candidates[0].wraps == 0)
    return count;
  count += find_best_candidate (self, search, data, size, -1, &candidates[count]);
  if (count == 2 && is_likelier_inverted (&candidates[1], &candidates[0])) {
    const Candidate upright = candidates[0];

    candidates[0] = candidates[1];
    candidates[1] = upright;
  }
  return count;
}

/* The mean line period, excluding lines with a timing step. Returns 0 if most lines have no
 * sync. */
static double
mean_period (const SlLine *lines, int n_lines, double expected)
{
  double total = 0;
  int count = 0;

  for (int i = 1; i < n_lines; i++) {
    const double length = lines[i].edge - lines[i - 1].edge;

    if (lines[i].found && lines[i - 1].found &&
        fabs (length / expected - 1) < LINE_LENGTH_TOLERANCE) {
      total += length;
      count++;
    }
  }
  return count > n_lines / 2 ? total / count : 0;
}

/* Returns the sample rate in Hz, or 0 if the candidate does not continue as video. */
static double
measure_rate (SlProbe *self, const Candidate *candidate)
{
  g_autoptr (SlHsync) hsync =
      sl_hsync_new (candidate->lock.period, (gint64) candidate->lock.edge, candidate->lock.sign);
  g_autofree SlLine *lines = g_new (SlLine, TIMED_LINES);
  SlVsync vsync = sl_vsync_start ((SlRaster){ &sl_scan_525, SL_INTERLACED });
  int n_lines = 0;

  while (n_lines < TIMED_LINES && sl_hsync_next (hsync, &candidate->samples, &lines[n_lines]) &&
      lines[n_lines].edge < (double) candidate->samples.end)
    sl_vsync_add (&vsync, &lines[n_lines++]);

  self->raster = sl_vsync_raster (&vsync);
  self->is_proven = vsync.is_proven;
  /* Video can lack vertical sync only if the capture is shorter than a field. */
  if (vsync.n_runs == 0 && candidate->samples.end > SL_MAX_VSYNC_LINES * candidate->lock.period)
    return 0;
  return mean_period (lines, n_lines, candidate->lock.period) * sl_scan_line_rate (vsync.scan);
}

/* Whether `wanted` bytes have arrived, or the stream has ended. `usable` is set to the number of
 * bytes to use. */
static gboolean
has_bytes (SlProbe *self, gsize wanted, gsize size, gboolean complete, gsize *usable)
{
  self->wanted = wanted;
  *usable = MIN (size, wanted);
  return complete || size >= wanted;
}

SlProbeStatus
sl_probe_run (SlProbe *self, const guint8 *data, gsize size, gboolean complete)
{
  g_autoptr (SlSyncSearch) search =
      sl_sync_search_new (SL_MAX_RATE / sl_scan_line_rate (&sl_scan_525));
  const gsize search_bytes = sl_sync_search_length (search) * sizeof (float);

  for (; self->searched < (self->limit ? self->limit : SL_PROBE_MAX_BYTES);
       self->searched += SEARCH_STRIDE) {
    Candidate candidates[2];
    gsize usable;

    if (!has_bytes (self, self->searched + search_bytes, size, complete, &usable))
      return SL_PROBE_NEEDS_MORE;
    if (self->searched >= usable)
      break;

    const int count = find_candidates (self, search, data, usable, candidates);

    for (Candidate *candidate = candidates; candidate < candidates + count; candidate++) {
      const SlSampleFormat format = candidate->samples.format;
      const gsize timed =
          (gsize) (candidate->lock.edge + (TIMED_LINES + 10) * candidate->lock.period);

      if (!has_bytes (self, timed * sl_sample_size (format), size, complete, &usable))
        return SL_PROBE_NEEDS_MORE;
      candidate->samples =
          sl_samples_wrap (format, data + candidate->skip, usable - candidate->skip);
      self->format = format;
      self->skip = candidate->skip;
      self->measured_rate = measure_rate (self, candidate);
      self->rate = snap_rate (self->measured_rate,
          self->raster.mode == SL_PROGRESSIVE ? CONSOLE_SNAP_TOLERANCE : SNAP_TOLERANCE);
      if (self->rate >= SL_MIN_RATE && self->rate <= SL_MAX_RATE)
        return SL_PROBE_FOUND;
    }
  }
  return SL_PROBE_NO_SIGNAL;
}

/* Signed samples near zero jump between bytes 0 and 255, so distances are taken modulo 256. */
gboolean
sl_probe_looks_random (const guint8 *data, int size)
{
  for (int lane = 0; lane < 4; lane++) {
    int total = 0;

    for (int i = lane; i + 4 < size; i += 4)
      total += abs ((gint8) (data[i + 4] - data[i]));
    if (total < MAX_ROUGHNESS * (size / 4))
      return FALSE;
  }
  return TRUE;
}

int
sl_probe_reconcile_rate (int header_rate, int signal_rate)
{
  const double meant =
      header_rate < SL_MIN_RATE ? snap_rate (1e3 * header_rate, KILOHERTZ_TOLERANCE) : header_rate;

  return fabs (meant / signal_rate - 1) < HEADER_RATE_TOLERANCE && meant >= SL_MIN_RATE &&
          meant <= SL_MAX_RATE
      ? (int) meant
      : signal_rate;
}
