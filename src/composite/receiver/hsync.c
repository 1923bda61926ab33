/* The sync separator and line PLL.
 *
 * While the PLL is locked, only the samples around its predicted sync edge are read. If the edge is
 * missing, a search finds sync in the lines ahead and extrapolates back, so no line is lost during
 * acquisition. The PLL takes its phase directly from each measured edge, and integrates the phase
 * error into its period:
 *
 *   period += PLL_INTEGRAL_GAIN * (edge - next_edge)
 *   next_edge = edge + period */
#include "composite/receiver/hsync.h"

#include "composite/signal/standard.h"

#include <math.h>

/* The pull-in range covers a VCR's head switch, which moves the edge by up to about 3 us. */
#define PULL_IN_STEP_US 0.35
#define PULL_IN_STEPS 10

/* The strip is the run of samples loaded around an edge. It covers every measurement window, with
 * room for the edge to move as it is centred. */
#define STRIP_BEFORE_US 4.0
#define STRIP_AFTER_US 12.0
#define PULL_IN_US (PULL_IN_STEPS * PULL_IN_STEP_US)

/* The early sync tip window is short enough to fit an equalizing pulse. The back porch window
 * contains the whole burst, which therefore averages to zero. */
static const SlLineWindow front_porch_window = { -1.0, -0.35 };
static const SlLineWindow early_sync_tip_window = { 0.35, 1.9 };
static const SlLineWindow back_porch_window = { 5.2, 8.6 };
#define TIP_FROM_US 0.8

/* The trailing edge of sync is located by the fraction of this window that is at porch level. */
#define TRAILING_TO_US 5.6
#define TRAILING_LENGTH_US 1.8

/* Noise and spikes also cross the slicing level, so a pulse is rejected if its depth differs from
 * the tracked depth by more than this factor. After a real change that large, a new search
 * locks. */
#define MAX_DEPTH_CHANGE 2.5

/* This window lies inside a broad pulse, and after the end of every other kind of pulse. */
#define BROAD_FROM_US 12.0
#define BROAD_LENGTH_US 3.0

/* Centring on an edge is iterative, and stops at either of these limits. */
#define MAX_CENTRING_PASSES 5
#define MIN_CENTRING_STEP_US 0.002

/* Loop gains per line: of the tracked sync tip and porch levels, and of the PLL's period. */
#define LEVEL_LOOP_GAIN 0.25
#define PLL_INTEGRAL_GAIN 0.05
/* The phase error is clipped, because a larger one is a phase step and not a frequency error. */
#define MAX_PHASE_ERROR_US 0.2

/* The lock detector. Noise has an edge somewhere on most lines, but seldom a whole sync pulse at
 * the predicted time. The lock count rises for each line sync within LOCK_WINDOW_US of the
 * prediction, and falls for any other line. At zero the PLL free-runs until a search finds sync.
 * The maximum count outlasts two vertical intervals. */
#define MAX_LOCK_COUNT 24
#define LOCK_WINDOW_US 1.0
/* The gain per line with which the free-run period follows the PLL's period during full lock. */
#define FREE_RUN_LOOP_GAIN 0.002

#define LINES_BETWEEN_SEARCHES (SL_SEARCH_LINES / 2)

/* Broad pulses confirm the polarity, which is then held until after the next vertical sync. */
#define POLARITY_HOLD_LINES 400

struct SlHsync {
  double nominal_period;
  double samples_per_us;
  SlSyncSearch *search;

  double next_edge, period;
  double free_run_period; /* long-term mean of `period`, used when lock is lost */
  int lock_count;
  int sign;
  double tip, porch; /* multiplied by `sign`, as are all levels until a line is returned */
  int search_countdown, polarity_hold; /* in lines */

  const SlSampleKernels *kernels;
  gint64 strip_start;
  float strip[];
};

SlHsync *
sl_hsync_new (double nominal_period, gint64 start, int sign)
{
  const double samples_per_us = nominal_period / SL_LINE_US;
  const gsize strip_length =
      (gsize) ((STRIP_BEFORE_US + STRIP_AFTER_US + 2 * PULL_IN_US) * samples_per_us) + 4;
  SlHsync *self = g_malloc0 (sizeof (SlHsync) + strip_length * sizeof (float));

  self->nominal_period = self->period = self->free_run_period = nominal_period;
  self->samples_per_us = samples_per_us;
  self->sign = sign;
  self->search = sl_sync_search_new (nominal_period);
  self->next_edge = (double) start - nominal_period / 2;
  self->kernels = sl_sample_kernels (sl_cpu_level ());
  return self;
}

void
sl_hsync_free (SlHsync *self)
{
  sl_sync_search_free (self->search);
  g_free (self);
}

static void
load_strip (SlHsync *self, const SlSamples *samples, double edge, double from_us, double to_us)
{
  self->strip_start = (gint64) floor (edge + from_us * self->samples_per_us);
  sl_samples_read (samples, self->strip, self->strip_start,
      (int) ((to_us - from_us) * self->samples_per_us) + 3);
}

/* The mean level in a window after `edge`. Each sample covers half a period on either side of it,
 * so the window's ends may be fractional. */
static double
mean (const SlHsync *self, double edge, SlLineWindow window)
{
  const double origin = edge - (double) self->strip_start + 0.5;
  const double from = origin + window.from_us * self->samples_per_us,
               to = origin + window.to_us * self->samples_per_us;
  const int first = (int) from, last = (int) to;

  return self->sign *
      (self->kernels->sum (self->strip + first, last - first) -
          (from - first) * self->strip[first] + (to - last) * self->strip[last]) /
      (to - from);
}

static double
slicing_level (const SlHsync *self)
{
  return (self->tip + self->porch) / 2;
}

static double
front_porch (const SlHsync *self, double edge)
{
  return mean (self, edge, front_porch_window);
}

static double
early_tip (const SlHsync *self, double edge)
{
  return mean (self, edge, early_sync_tip_window);
}

static gboolean
is_edge (const SlHsync *self, double edge)
{
  return front_porch (self, edge) > slicing_level (self) &&
      early_tip (self, edge) < slicing_level (self);
}

/* Returns the position at which a window centred on the edge averages half way between tip and
 * porch. For any symmetrical edge this is the half-amplitude point, 0H, and every sample on the
 * edge contributes to it. */
static double
centre_on_edge (const SlHsync *self, double edge, double tip, double porch)
{
  const double half = SL_EDGE_WINDOW_US / 2;

  for (int pass = 0; pass < MAX_CENTRING_PASSES; pass++) {
    const double high_fraction =
        (mean (self, edge, (SlLineWindow){ -half, half }) - tip) / (porch - tip);
    const double move_us = (CLAMP (high_fraction, 0, 1) - 0.5) * SL_EDGE_WINDOW_US;

    edge += move_us * self->samples_per_us;
    if (fabs (move_us) < MIN_CENTRING_STEP_US)
      break;
  }
  return edge;
}

/* Looks for a sync edge at `expected`, and then at growing distances on alternate sides. */
static gboolean
pull_in (SlHsync *self, const SlSamples *samples, double expected, double *edge)
{
  for (int attempt = 0; attempt <= 2 * PULL_IN_STEPS; attempt++) {
    const int steps = attempt % 2 ? (attempt + 1) / 2 : -attempt / 2;
    const double candidate = expected + steps * PULL_IN_STEP_US * self->samples_per_us;

    /* The edge is nearly always at the predicted position, so the whole pull-in range is loaded
     * only after the first attempt fails. */
    if (attempt < 2)
      load_strip (self, samples, expected, -STRIP_BEFORE_US - attempt * PULL_IN_US,
          STRIP_AFTER_US + attempt * PULL_IN_US);
    if (is_edge (self, candidate)) {
      *edge = centre_on_edge (self, candidate, self->tip, self->porch);
      return TRUE;
    }
  }
  return FALSE;
}

static void
measure (SlHsync *self, const SlSamples *samples, double expected, SlLine *line)
{
  double edge;

  *line = (SlLine){ expected, self->period, self->tip, self->porch, .found = FALSE };
  if (self->lock_count == 0 || !pull_in (self, samples, expected, &edge))
    return;

  const double early =
      mean (self, edge, (SlLineWindow){ TIP_FROM_US, TIP_FROM_US + SL_HALF_TIP_US });
  const double late = mean (
      self, edge, (SlLineWindow){ TIP_FROM_US + SL_HALF_TIP_US, TIP_FROM_US + 2 * SL_HALF_TIP_US });
  const double back_porch = mean (self, edge, back_porch_window);
  const gboolean is_line_sync = late < slicing_level (self) && back_porch > slicing_level (self);
  const double tip = is_line_sync ? (early + late) / 2 : early_tip (self, edge);
  const double porch = is_line_sync ? back_porch : front_porch (self, edge);

  if (porch - tip < (self->porch - self->tip) / MAX_DEPTH_CHANGE ||
      porch - tip > MAX_DEPTH_CHANGE * (self->porch - self->tip))
    return;
  /* Slicing between this line's own levels keeps hum out of the timing. */
  line->edge = centre_on_edge (self, edge, tip, porch);
  line->found = TRUE;
  line->is_line_sync = is_line_sync;
  if (is_line_sync) {
    line->tip = tip;
    line->porch = porch;
    line->tip_noise = late - early;
    line->width_us = TRAILING_TO_US -
        TRAILING_LENGTH_US *
            (mean (self, line->edge,
                 (SlLineWindow){ TRAILING_TO_US - TRAILING_LENGTH_US, TRAILING_TO_US }) -
                tip) /
            (porch - tip);
  }
}

static gboolean
is_broad (SlHsync *self, const SlSamples *samples, double start)
{
  load_strip (self, samples, start, BROAD_FROM_US, BROAD_FROM_US + BROAD_LENGTH_US);
  return mean (self, start, (SlLineWindow){ BROAD_FROM_US, BROAD_FROM_US + BROAD_LENGTH_US }) <
      slicing_level (self);
}

static void
set_period (SlHsync *self, double period)
{
  const double max_offset = SL_PERIOD_TOLERANCE * self->nominal_period;

  self->period =
      CLAMP (period, self->nominal_period - max_offset, self->nominal_period + max_offset);
}

/* Searches in the current polarity, and in the opposite one unless the polarity is being held. */
static gboolean
find_lock (SlHsync *self, SlSyncLock *lock)
{
  const gboolean found = sl_sync_search_find (self->search, self->nominal_period, self->sign, lock);
  SlSyncLock opposite;

  if (self->polarity_hold > 0 ||
      !sl_sync_search_find (self->search, self->nominal_period, -self->sign, &opposite) ||
      (found && !sl_sync_lock_is_better (&opposite, lock)))
    return found;
  *lock = opposite;
  return TRUE;
}

static gboolean
relock (SlHsync *self, const SlSamples *samples)
{
  SlSyncLock lock;
  SlLine first, last;

  sl_sync_search_load (self->search, samples, (gint64) self->next_edge);
  if (!find_lock (self, &lock))
    return FALSE;
  const gboolean is_first_lock = self->porch == self->tip;

  self->lock_count = MAX_LOCK_COUNT;
  self->sign = lock.sign;
  self->tip = lock.tip;
  self->porch = lock.porch;

  /* The search's timing is too coarse to extrapolate from, so its first and last pulses are
   * measured again. */
  measure (self, samples, lock.edge, &first);
  measure (self, samples, lock.edge + (SL_LOCK_PULSES - 1) * lock.period, &last);
  set_period (self, (last.edge - first.edge) / (SL_LOCK_PULSES - 1));
  if (is_first_lock)
    self->free_run_period = self->period;
  self->next_edge =
      first.edge - round ((first.edge - self->next_edge) / self->period) * self->period;
  return TRUE;
}

static void
update_pll (SlHsync *self, const SlLine *line)
{
  const gboolean is_in_lock = line->is_line_sync &&
      fabs (line->edge - self->next_edge) < LOCK_WINDOW_US * self->samples_per_us;

  self->lock_count = CLAMP (self->lock_count + (is_in_lock ? 1 : -1), 0, MAX_LOCK_COUNT);
  if (self->lock_count == MAX_LOCK_COUNT)
    self->free_run_period += FREE_RUN_LOOP_GAIN * (self->period - self->free_run_period);
  if (self->lock_count == 0)
    self->period = self->free_run_period;
  if (line->is_line_sync) {
    const double max_error = MAX_PHASE_ERROR_US * self->samples_per_us;
    const double error = CLAMP (line->edge - self->next_edge, -max_error, max_error);

    set_period (self, self->period + PLL_INTEGRAL_GAIN * error);
    self->tip += LEVEL_LOOP_GAIN * (line->tip - self->tip);
    self->porch += LEVEL_LOOP_GAIN * (line->porch - self->porch);
  }
  self->next_edge = line->edge + self->period;
  self->search_countdown = line->found ? 0 : self->search_countdown - 1;
  self->polarity_hold = line->found && !line->is_line_sync && line->broad[0] && line->broad[1]
      ? POLARITY_HOLD_LINES
      : MAX (self->polarity_hold - 1, 0);
}

gboolean
sl_hsync_next (SlHsync *self, const SlSamples *samples, SlLine *line)
{
  if (!sl_samples_available (samples, self->next_edge + self->period))
    return FALSE;
  measure (self, samples, self->next_edge, line);

  if (!line->found && self->search_countdown == 0) {
    if (!sl_samples_available (
            samples, self->next_edge + SL_HSYNC_LINES_AHEAD * self->nominal_period))
      return FALSE;
    self->search_countdown = LINES_BETWEEN_SEARCHES;
    if (relock (self, samples))
      measure (self, samples, self->next_edge, line);
  }

  for (int half = 0; half < 2 && self->lock_count > 0; half++)
    line->broad[half] = is_broad (self, samples, line->edge + half * self->period / 2);
  update_pll (self, line);
  line->tip *= self->sign;
  line->porch *= self->sign;
  return TRUE;
}
