/* Damages a clean signal as tapes, cables and aerials do. */
#include "composite/encoder/impairer.h"

#include <math.h>
#include <string.h>

#include "resample/polyphase.h"

/* The margin on each side of a block exceeds the combined reach of all time shifts and filters. */
#define MARGIN_US 110
#define MIN_BANDWIDTH 1e5 /* Hz */

#define SWITCH_LINES_BEFORE_SYNC 4
/* Jitter is interpolated between random values this many lines apart. */
#define JITTER_LINES 8

#define DROPOUT_IRE (-45)
#define MIN_DROPOUT_US 2.0
#define MAX_DROPOUT_US 30.0

/* Inversion mirrors the signal half way between sync tip and white, which preserves its range. */
#define MIRROR_IRE 30

enum {
  RANDOM_NOISE,
  RANDOM_JITTER,
  RANDOM_DROPOUT
};

struct SlImpairer {
  double rate;
  int margin;
  SlPolyphase *polyphase;
  SlSampleQueue queue;
  gint64 position; /* of the next output */

  /* One block and both margins, with blanking at 0. */
  float *window, *spare;
};

static int
margin_at (int rate)
{
  return (int) (MARGIN_US * 1e-6 * rate);
}

int
sl_impairer_delay (int rate)
{
  return SL_IMPAIR_BLOCK + margin_at (rate);
}

SlImpairer *
sl_impairer_new (SlSampleFormat format, int rate)
{
  /* A Kaiser-windowed sinc for fractional delays, flat to 0.1 dB up to 0.4 of the sample rate. */
  static const SlLowpass filter = { .n_taps = 16, .cutoff = 0.5, .beta = 6 };
  SlImpairer *self = g_new0 (SlImpairer, 1);

  self->rate = rate;
  self->margin = margin_at (rate);
  self->polyphase = sl_polyphase_new (&filter, 1);
  self->queue = sl_sample_queue_new (format);
  self->window = g_new0 (float, SL_IMPAIR_BLOCK + 2 * self->margin);
  self->spare = g_new0 (float, SL_IMPAIR_BLOCK + 2 * self->margin);
  return self;
}

void
sl_impairer_free (SlImpairer *self)
{
  g_free (self->spare);
  g_free (self->window);
  sl_sample_queue_clear (&self->queue);
  sl_polyphase_free (self->polyphase);
  g_free (self);
}

void
sl_impairer_feed (SlImpairer *self, const guint8 *data, gsize size)
{
  sl_sample_queue_drop_before (&self->queue, self->position - self->margin);
  sl_sample_queue_append (&self->queue, data, size);
}

int
sl_impairer_ready (const SlImpairer *self, gboolean at_end)
{
  const gint64 held = self->queue.view.end - self->position;

  return at_end || held >= SL_IMPAIR_BLOCK + self->margin ? (int) MIN (held, SL_IMPAIR_BLOCK) : 0;
}

/* A stateless random generator: SplitMix64's finalizer, applied to the seed, purpose and index. */
static inline guint64
random_bits (guint seed, int purpose, gint64 index)
{
  guint64 bits = (guint64) index * 0x9e3779b97f4a7c15 +
      ((guint64) seed * 4 + purpose + 1) * 0xd1b54a32d192ed03;

  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return bits ^ bits >> 31;
}

/* Returns one of the four independent 16-bit parts of `bits`, as a uniform value from 0 to 1. */
static inline double
uniform (guint64 bits, int which)
{
  return ((double) (bits >> 16 * which & 0xffff) + 0.5) / 65536;
}

/* An approximately normal value, from the sum of four uniform ones. The standard deviation is 1,
 * and the magnitude never exceeds 3.5. */
static inline double
gaussian (guint64 bits)
{
  return (uniform (bits, 0) + uniform (bits, 1) + uniform (bits, 2) + uniform (bits, 3) - 2) *
      sqrt (3);
}

static void
swap (SlImpairer *self)
{
  float *done = self->spare;

  self->spare = self->window;
  self->window = done;
}

static void
add_ghost (const SlImpairer *self, int length, const SlImpairment *settings)
{
  const int delay = (int) lround (settings->ghost_delay * 1e-6 * self->rate);

  for (int i = length - 1; i >= delay; i--)
    self->window[i] += (float) settings->ghost * self->window[i - delay];
}

/* A Gaussian low-pass filter, which has no ringing and no delay. */
static void
limit_bandwidth (SlImpairer *self, int length, double bandwidth)
{
  const double sigma = sqrt (G_LN2) / (2 * G_PI * MAX (bandwidth, MIN_BANDWIDTH)) * self->rate;
  const int reach = (int) ceil (4 * sigma);
  double total = 0;

  for (int k = -reach; k <= reach; k++)
    total += exp (-0.5 * pow (k / sigma, 2));
  memset (self->spare, 0, length * sizeof (float));
  for (int k = -reach; k <= reach; k++) {
    const float weight = (float) (exp (-0.5 * pow (k / sigma, 2)) / total);

    for (int i = reach; i < length - reach; i++)
      self->spare[i] += weight * self->window[i + k];
  }
  swap (self);
}

/* The time-base error at `time`, in seconds. A positive error makes the signal early. */
static double
shift_at (double time, const SlImpairment *settings)
{
  const SlScan *scan = sl_standard (settings->standard)->scan;
  const double line = time * sl_scan_line_rate (scan), knot = floor (line / JITTER_LINES);
  const double angle = G_PI_2 * (line / JITTER_LINES - knot);
  const double jitter =
      cos (angle) * gaussian (random_bits (settings->seed, RANDOM_JITTER, (gint64) knot)) +
      sin (angle) * gaussian (random_bits (settings->seed, RANDOM_JITTER, (gint64) knot + 1));
  const gint64 head = (gint64) ((2 * (line + SWITCH_LINES_BEFORE_SYNC) + scan->vertical_pulses -
                                    scan->first_broad) /
                          scan->lines) %
      2;
  /* Wow has one cycle per revolution of a VCR's head drum. */
  const double wow_hz = round ((double) scan->fps_n / scan->fps_d);

  return settings->wow / 100 / (2 * G_PI * wow_hz) * sin (2 * G_PI * wow_hz * time) +
      1e-6 * (settings->jitter * jitter + settings->head_switch * (double) head);
}

static void
retime (SlImpairer *self, int count, const SlImpairment *settings)
{
  for (int i = 0; i < count; i += SL_POLYPHASE_OUT_GROUP) {
    const double shift =
        shift_at ((double) (self->position + i) / self->rate, settings) * self->rate;

    sl_polyphase_run (self->polyphase, self->spare + self->margin + i, SL_POLYPHASE_OUT_GROUP,
        self->window, self->margin + i + shift, 1, 1, 0);
  }
  swap (self);
}

/* Each line period has one random trial for a dropout. */
static void
drop_out (const SlImpairer *self, float *block, int count, const SlImpairment *settings)
{
  const double line_rate = sl_scan_line_rate (&sl_scan_525), period = self->rate / line_rate;
  const double position = (double) self->position;

  for (gint64 line = (gint64) (position / period) - 1; (double) line * period < position + count;
       line++) {
    const guint64 bits = random_bits (settings->seed, RANDOM_DROPOUT, line);
    const double chance = uniform (bits, 0) + (uniform (bits, 1) - 0.5) / 65536;
    const double start = ((double) line + uniform (bits, 2)) * period - position;
    const double us = MIN_DROPOUT_US + uniform (bits, 3) * (MAX_DROPOUT_US - MIN_DROPOUT_US);
    const int end = (int) MIN (floor (start + us * 1e-6 * self->rate), count);

    for (int i = (int) MAX (start, 0); i < end && chance < settings->dropouts / line_rate; i++)
      block[i] = DROPOUT_IRE * sl_sample_levels (self->queue.view.format).per_ire;
  }
}

static void
set_levels (const SlImpairer *self, float *block, int count, const SlImpairment *settings)
{
  const SlSampleLevels levels = sl_sample_levels (self->queue.view.format);

  for (int i = 0; i < count; i++) {
    const gint64 at = self->position + i;
    double added = settings->offset;

    if (settings->hum > 0)
      added += settings->hum * sin (2 * G_PI * settings->hum_frequency * (double) at / self->rate);
    if (settings->noise > 0)
      added += settings->noise * gaussian (random_bits (settings->seed, RANDOM_NOISE, at));

    const double level = settings->gain * block[i] + added * levels.per_ire;

    block[i] = (float) (levels.blanking +
        (settings->invert ? 2.0 * MIRROR_IRE * levels.per_ire - level : level));
  }
}

void
sl_impairer_run (SlImpairer *self, guint8 *out, int count, const SlImpairment *settings)
{
  const int length = count + 2 * self->margin;
  const float blanking = sl_sample_levels (self->queue.view.format).blanking;

  sl_samples_read (&self->queue.view, self->window, self->position - self->margin, length);
  for (int i = 0; i < length; i++)
    self->window[i] -= blanking;
  if (settings->ghost != 0)
    add_ghost (self, length, settings);
  if (settings->bandwidth > 0)
    limit_bandwidth (self, length, settings->bandwidth);
  if (settings->wow > 0 || settings->jitter > 0 || settings->head_switch != 0)
    retime (self, count, settings);
  drop_out (self, self->window + self->margin, count, settings);
  set_levels (self, self->window + self->margin, count, settings);
  self->queue.view.kernels->store (
      out, self->window + self->margin, count, self->queue.view.format);
  self->position += count;
}
