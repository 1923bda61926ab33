/* Turns a stream's timestamps into picture times, and counts missing and misordered frames. */
#pragma once

#include "track/target.h"

#define SL_TIMELINE_INTERVALS 15

/* Initialize with zeros. */
typedef struct {
  guint64 n_frames;
  guint64 n_missing, n_out_of_order, n_untimed;

  gboolean has_started;
  double time, offset; /* the latest frame's time, and that time minus its timestamp */
  float intervals[SL_TIMELINE_INTERVALS];
  guint n_intervals;
  int n_stalled, last_missing;
  double shortfall; /* how early the latest frame was, in frame periods */
} SlTimeline;

/* A frame's timing as the stream states it, in seconds. A value that is not stated is NaN. */
typedef struct {
  double timestamp, duration;
  double period; /* from the frame rate */
} SlFrameTimes;

SlStamp sl_timeline_add (SlTimeline *timeline, SlFrameTimes times);

/* The median of the latest intervals between frames, in seconds. */
double sl_timeline_usual_interval (const SlTimeline *timeline);

/* Handles a seek: the next frame has no interval from the last, and the fault counts restart. */
void sl_timeline_cut (SlTimeline *timeline);

/* Returns the stamp of one field of a frame. Fields are numbered in time order. */
SlStamp sl_stamp_field (SlStamp frame, int field, int n_fields);

/* Returns the longest gap between positions across which anything is measured, in seconds. */
double sl_stamp_max_gap (const SlStamp *stamp);
