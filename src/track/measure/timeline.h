/* Turns a stream's timestamps into the times of its pictures, and counts what is wrong with them.
 */
#pragma once

#include "track/target.h"

#define SL_TIMELINE_INTERVALS 15

/* Start at zero. */
typedef struct {
  guint64 n_frames;
  guint64 n_missing, n_out_of_order, n_untimed;

  gboolean has_started;
  double time, offset; /* the latest frame's time, and that less its timestamp */
  float intervals[SL_TIMELINE_INTERVALS];
  guint n_intervals;
  int n_stalled, last_missing;
  double shortfall; /* how early the latest frame was, in frame periods */
} SlTimeline;

/* What the stream says of a frame, in seconds. Each is NaN if it says nothing. */
typedef struct {
  double timestamp, duration;
  double period; /* from the frame rate */
} SlFrameTimes;

SlStamp sl_timeline_add (SlTimeline *timeline, SlFrameTimes times);

/* For a seek: the next frame has no interval from the last. The counts of faults start again. */
void sl_timeline_cut (SlTimeline *timeline);

/* The stamp of one of a frame's fields, in time order. */
SlStamp sl_stamp_field (SlStamp frame, int field, int n_fields);

/* Nothing is measured across a longer time than this with no position. */
double sl_stamp_max_gap (const SlStamp *stamp);
