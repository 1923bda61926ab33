/* Turns a stream's timestamps into the times of its pictures.
 *
 * Buffer durations are wrong in many files, and do not reveal dropped frames. They are used only
 * until two timestamps have been seen, and for frames that have no timestamp. */
#include "track/measure/timeline.h"

#include <math.h>
#include <string.h>

#include "track/quantile.h"

/* A gap is long if it is over both this many seconds and this many usual intervals. */
#define MAX_GAP 0.25
#define MAX_GAP_INTERVALS 2.5

/* Timestamps in decoding order lag for a few frames, and then catch up. */
#define MAX_STALLED_FRAMES 4

/* Containers often state the rate of their clock, such as 1000 or 90000, as the frame rate. */
#define MAX_BELIEVED_RATE 250

double
sl_timeline_usual_interval (const SlTimeline *self)
{
  const int count = (int) MIN (self->n_intervals, SL_TIMELINE_INTERVALS);
  float sorted[SL_TIMELINE_INTERVALS];

  memcpy (sorted, self->intervals, sizeof sorted);
  /* Of two middle values the median takes the shorter, which is less likely to span a drop. */
  return sl_quantile (sorted, count, 0.49);
}

static void
note_interval (SlTimeline *self, double interval)
{
  self->intervals[self->n_intervals++ % SL_TIMELINE_INTERVALS] = (float) interval;
}

/* A frame that is merely late makes one interval long and a neighbouring one short, and the two
 * errors cancel. */
static int
count_missing (SlTimeline *self, double interval, double period)
{
  const double usual = sl_timeline_usual_interval (self);
  const gboolean is_believed = period >= 1.0 / MAX_BELIEVED_RATE || usual < 4 * period;
  const double excess = interval / (is_believed ? MIN (period, usual) : usual) - 1;
  const int missing =
      (int) CLAMP (round (excess - self->shortfall), -MIN (self->last_missing, 1), G_MAXINT);

  self->shortfall = missing == 0 ? MAX (-excess, 0) : 0;
  self->last_missing = MAX (missing, 0);
  self->n_missing += missing;
  return missing;
}

static void
advance (SlTimeline *self, SlFrameTimes times, SlStamp *stamp)
{
  const double interval = times.timestamp + self->offset - self->time;

  if (interval > 1e-9) {
    note_interval (self, interval);
    stamp->n_missing = count_missing (self, interval, times.period);
    self->time = times.timestamp + self->offset;
    self->n_stalled = 0;
    return;
  }
  self->n_out_of_order++;
  stamp->follows_jump = -interval > sl_stamp_max_gap (stamp);
  if (stamp->follows_jump || self->n_stalled == MAX_STALLED_FRAMES) {
    self->time += stamp->interval;
    self->offset = self->time - times.timestamp;
  } else {
    /* This frame was counted as missing when a later one overtook it, so the count is undone. */
    stamp->n_missing = self->n_missing > 0 && interval < -1e-9 ? -1 : 0;
    self->n_missing += stamp->n_missing;
    self->n_stalled++;
  }
}

SlStamp
sl_timeline_add (SlTimeline *self, SlFrameTimes times)
{
  const double stated = times.duration > 0 ? times.duration : times.period;

  if (self->n_intervals == 0 && stated > 0)
    note_interval (self, stated);

  SlStamp stamp = { .frame = self->n_frames++, .interval = sl_timeline_usual_interval (self) };

  if (isnan (times.timestamp)) {
    self->time += self->has_started ? stated > 0 ? stated : stamp.interval : 0;
    self->n_untimed += self->n_intervals == 0;
  } else if (self->has_started) {
    advance (self, times, &stamp);
  } else {
    self->time = times.timestamp;
  }
  self->has_started = TRUE;
  stamp.time = self->time;
  stamp.stream_time = isnan (times.timestamp) ? self->time - self->offset : times.timestamp;
  stamp.interval = sl_timeline_usual_interval (self);
  return stamp;
}

void
sl_timeline_cut (SlTimeline *self)
{
  *self = (SlTimeline){ .n_frames = self->n_frames };
}

SlStamp
sl_stamp_field (SlStamp frame, int field, int n_fields)
{
  const double interval = frame.interval / n_fields;

  return (SlStamp){ frame.frame, field, frame.time + field * interval, interval,
    frame.stream_time + field * interval, field ? 0 : frame.n_missing,
    !field && frame.follows_jump };
}

double
sl_stamp_max_gap (const SlStamp *stamp)
{
  return MAX (MAX_GAP, MAX_GAP_INTERVALS * stamp->interval);
}
