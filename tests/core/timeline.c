/* Tests that frame times follow the timestamps, and that timestamp faults are counted. */
#include <check.h>
#include <math.h>

#include "support/suite.h"
#include "track/measure/timeline.h"

#define N_FRAMES 8

/* Times are in periods of 1/25 s. */
static const struct {
  double timestamps[N_FRAMES], stated_duration;
  double last_time;
  guint n_missing, n_out_of_order;
} streams[] = {
  /* The stated durations are wrong. */
  { { 0, 1, 2, 3, 4, 5, 6, 7 }, 1.2, 7, 0, 0 },
  /* Frames are dropped. */
  { { 0, 1, 2, 5, 6, 8, 9, 10 }, 1, 10, 3, 0 },
  /* A frame is late. */
  { { 0, 1, 2, 3.7, 4, 5, 6, 7 }, 1, 7, 0, 0 },
  /* Two frames are swapped, as in decoding order. */
  { { 0, 1, 2, 4, 3, 5, 6, 7 }, 1, 7, 0, 1 },
  /* The clock starts again. */
  { { 100, 101, 102, 103, 0, 1, 2, 3 }, 1, 107, 0, 1 },
  /* Only the first frame has a timestamp. */
  { { 5, NAN, NAN, NAN, NAN, NAN, NAN, NAN }, 1, 12, 0, 0 },
};

START_TEST (time_never_goes_back_and_faults_are_counted)
{
  SlTimeline timeline = { 0 };
  double time = 0;

  for (int i = 0; i < N_FRAMES; i++) {
    const SlStamp stamp = sl_timeline_add (&timeline,
        (SlFrameTimes){ streams[_i].timestamps[i] / 25, streams[_i].stated_duration / 25, 0.04 });

    ck_assert (stamp.time >= time);
    time = stamp.time;
  }
  assert_near (25 * time, streams[_i].last_time, 1e-4);
  ck_assert_uint_eq (timeline.n_missing, streams[_i].n_missing);
  ck_assert_uint_eq (timeline.n_out_of_order, streams[_i].n_out_of_order);
}
END_TEST

TEST_MAIN ("timeline")
{
  ADD_FOR_EACH (tests, time_never_goes_back_and_faults_are_counted, streams);
}
