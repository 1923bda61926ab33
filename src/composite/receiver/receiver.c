/* The receiver: buffers the input, and divides the measured lines into fields.
 *
 * Each line passes through the line PLL (hsync.c) and the vertical sync separator (vsync.c). Each
 * field then goes to the time-base corrector (timebase.c), which also clamps and applies the AGC.
 *
 * A little more than a field of lines is buffered, so the buffer always spans a vertical sync. The
 * field before that sync is located by counting back, so none is lost while vertical lock is
 * acquired. */
#include "composite/receiver/receiver.h"

#include <math.h>
#include <string.h>

#include "composite/receiver/identify.h"
#include "composite/receiver/timebase.h"
#include "composite/receiver/vsync.h"

/* Lines buffered after the end of a field: enough to include the next field's broad pulses. */
#define EXTRA_LINES 10

/* A field still counts as whole if the stream's start or end cuts this much from a picture line. */
#define EDGE_CROP_TOLERANCE_US 0.5

/* A field still counts as complete if dropouts have removed this many sync pulses. */
#define MAX_MISSING_SYNCS 4

#define FEED_BYTES 65536

struct SlReceiver {
  SlStandardId wanted;
  SlFieldFill fill;
  double samples_per_us, ns_per_sample;
  SlHsync *hsync;
  SlVsync vsync;
  const SlStandard *standard; /* of the last field; `timebase` is built for it */
  SlTimebase *timebase;

  SlSampleQueue queue;

  SlLine lines[3 * (SL_MAX_VSYNC_LINES + EXTRA_LINES)];
  int n_lines;
  gint64 lines_dropped;

  int expected; /* predicted start of the next field, in half lines from lines[0] */
};

SlReceiver *
sl_receiver_new (SlRaster expected, SlSampleFormat format, double rate, SlFieldFill fill)
{
  SlReceiver *self = g_new0 (SlReceiver, 1);

  self->standard = sl_standard_usual (expected.scan);
  self->fill = fill;
  self->samples_per_us = rate * 1e-6;
  self->ns_per_sample = 1e9 / rate;
  self->hsync = sl_hsync_new (rate / sl_scan_line_rate (self->standard->scan), 0, 1);
  self->vsync = sl_vsync_start (expected);
  self->timebase = sl_timebase_new (self->standard, rate);
  self->queue = sl_sample_queue_new (format);
  return self;
}

void
sl_receiver_free (SlReceiver *self)
{
  sl_sample_queue_clear (&self->queue);
  sl_timebase_free (self->timebase);
  sl_hsync_free (self->hsync);
  g_free (self);
}

void
sl_receiver_set_standard (SlReceiver *self, SlStandardId standard)
{
  self->wanted = standard;
}

gsize
sl_receiver_feed (SlReceiver *self, const guint8 *data, gsize size)
{
  size = MIN (size, FEED_BYTES);
  sl_sample_queue_append (&self->queue, data, size);
  return size;
}

void
sl_receiver_finish (SlReceiver *self)
{
  self->queue.view.complete = TRUE;
}

gboolean
sl_receiver_is_finished (const SlReceiver *self)
{
  return self->queue.view.complete;
}

int
sl_receiver_delay (const SlScan *scan)
{
  return sl_scan_field_lines (scan, 0) + EXTRA_LINES + SL_HSYNC_LINES_AHEAD;
}

static void
drop_lines (SlReceiver *self, int count)
{
  self->n_lines -= count;
  self->lines_dropped += count;
  memmove (self->lines, self->lines + count, self->n_lines * sizeof (SlLine));

  const double needed = self->lines[0].edge - SL_HSYNC_LINES_BEHIND * self->lines[0].period;

  sl_sample_queue_drop_before (&self->queue, MIN ((gint64) needed, self->queue.view.end - 1));
}

/* A negative index is extrapolated from the first buffered line, at that line's period. */
static SlLine
line_at (const SlReceiver *self, int index)
{
  const SlLine *first = &self->lines[0];

  if (index >= 0)
    return self->lines[index];
  return (SlLine){ first->edge + index * first->period, first->period, first->tip, first->porch,
    .found = FALSE };
}

/* A second field starts in the middle of a line, and that line is stored with the first field. */
static int
first_whole_line (int half_line)
{
  return (int) ceil (half_line / 2.0);
}

static gboolean
has_top_of_picture (const SlReceiver *self, int start)
{
  const int top = first_whole_line (start) + self->vsync.scan->first_picture_line;

  return top >= 0 && self->lines[top].edge > -EDGE_CROP_TOLERANCE_US * self->samples_per_us;
}

static gboolean
has_bottom_of_picture (const SlReceiver *self, int first_line)
{
  const SlScan *scan = self->vsync.scan;
  const int bottom = first_line + scan->first_picture_line + sl_scan_field_rows (scan) - 1;
  const double needed =
      (scan->picture_end_us - EDGE_CROP_TOLERANCE_US) * 1e-6 * sl_scan_line_rate (scan);

  return self->lines[bottom].edge + needed * self->lines[bottom].period <=
      (double) self->queue.view.end;
}

static int
count_found (const SlLine *lines, int count)
{
  int found = 0;

  for (int i = 0; i < count; i++)
    found += lines[i].found;
  return found;
}

static int
lines_held (const SlReceiver *self)
{
  return (MAX (self->vsync.scan->lines, self->vsync.spacing) + 1) / 2 + EXTRA_LINES;
}

/* Returns the first run of broad pulses whose field's picture has not been dropped, or NULL. */
static const SlBroadRun *
next_run (const SlReceiver *self)
{
  const SlScan *scan = self->vsync.scan;

  return sl_vsync_run_from (
      &self->vsync, 2 * (self->lines_dropped - scan->first_picture_line) - 1 + scan->first_broad);
}

/* Whether another line must be buffered before a field is taken. A new signal's raster is known
 * only at its second vertical sync. The first frame includes that sync, so waiting for it delays no
 * frame. Only a non-standard field length needs a third. */
static gboolean
wants_line (const SlReceiver *self)
{
  if (self->n_lines < lines_held (self))
    return TRUE;
  if (self->vsync.is_proven || self->n_lines == G_N_ELEMENTS (self->lines))
    return FALSE;

  const SlBroadRun *run = next_run (self);
  const gint64 from = run ? run->start : 2 * self->lines_dropped;

  return (run || count_found (self->lines, self->n_lines) > self->n_lines / 2) &&
      self->vsync.position <
      from + (1 + self->vsync.repeats) * 2L * (SL_MAX_VSYNC_LINES + EXTRA_LINES / 2);
}

static gboolean
fill_lines (SlReceiver *self)
{
  for (; wants_line (self); self->n_lines++) {
    if (!sl_hsync_next (self->hsync, &self->queue.view, &self->lines[self->n_lines]))
      return FALSE;
    sl_vsync_add (&self->vsync, &self->lines[self->n_lines]);
  }
  return TRUE;
}

/* Sets `start` to the half line at which the next field starts. If there is no vertical sync, sets
 * the predicted position and returns FALSE. */
static gboolean
find_field_start (const SlReceiver *self, int *start)
{
  const SlScan *scan = self->vsync.scan;
  const SlBroadRun *run = next_run (self);

  *start = self->expected;
  if (!run || run->start >= 2 * (self->lines_dropped + lines_held (self)))
    return FALSE;

  const int by_start = (int) (run->start - 2 * self->lines_dropped) - scan->first_broad;

  /* Damage can move the start of a run but not its end, so a run that ends on time confirms the
   * prediction. */
  if (by_start + run->length - scan->vertical_pulses == self->expected)
    return TRUE;
  *start = by_start;
  if (has_top_of_picture (self, *start - self->vsync.spacing))
    *start -= self->vsync.spacing;
  return TRUE;
}

static void
choose_standard (SlReceiver *self, const SlLine *lines, gboolean has_hsync)
{
  const SlScan *scan = self->vsync.scan;
  const SlStandard *chosen = NULL;

  if (self->wanted != SL_STANDARD_AUTO && sl_standard (self->wanted)->scan == scan)
    chosen = sl_standard (self->wanted);
  else if (has_hsync)
    chosen = sl_identify (scan, &self->queue.view, lines);
  /* NTSC-J cannot be detected, so it is kept only while the caller asks for it. */
  if (!chosen && self->standard->scan == scan && self->standard != sl_standard (SL_STANDARD_NTSC_J))
    chosen = self->standard;
  if (!chosen)
    chosen = sl_standard_usual (scan);

  if (chosen != self->standard) {
    self->standard = chosen;
    sl_timebase_free (self->timebase);
    self->timebase = sl_timebase_new (chosen, self->samples_per_us * 1e6);
  }
}

static double
line_start (const SlReceiver *self, int index)
{
  const SlLine line = line_at (self, index);

  return line.edge - SL_ZERO_H * line.period / self->standard->line_samples;
}

static void
take_field (SlReceiver *self, SlField *field, int start, gboolean synced, SlSlices *slices)
{
  const SlScan *scan = self->vsync.scan;
  const SlScanMode mode = sl_vsync_raster (&self->vsync).mode;
  const int parity = mode == SL_INTERLACED && start % 2, n_rows = sl_scan_field_rows (scan);
  const int first = first_whole_line (start), end = first_whole_line (start + self->vsync.spacing);
  const int n_lines = sl_scan_field_lines (scan, parity);
  const gboolean has_hsync = count_found (self->lines, lines_held (self)) > lines_held (self) / 2;
  SlLine lines[SL_MAX_FIELD_LINES + 1] = { 0 };

  for (int i = 0; i <= n_lines; i++)
    lines[i] = line_at (self, first + i);
  choose_standard (self, lines, has_hsync);
  field->info = (SlFieldInfo){
    .standard = self->standard,
    .mode = mode,
    .parity = parity,
    .start_ns = line_start (self, first) * self->ns_per_sample,
    .end_ns = line_start (self, end) * self->ns_per_sample,
    .is_locked = synced && has_hsync,
    .has_hsync = has_hsync,
    .is_complete =
        count_found (lines + scan->first_picture_line, n_rows) >= n_rows - MAX_MISSING_SYNCS,
  };
  sl_timebase_correct (
      self->timebase, field, &self->queue.view, lines, n_lines, self->fill, slices);

  self->expected = start + self->vsync.spacing - 2 * end;
  drop_lines (self, end);
}

gboolean
sl_receiver_next (SlReceiver *self, SlField *field, SlSlices *slices)
{
  while (self->queue.view.end > 0 && fill_lines (self)) {
    int start;
    const gboolean synced = find_field_start (self, &start);
    const int first = first_whole_line (start);

    if (first <= 0) {
      if (!has_bottom_of_picture (self, first))
        return FALSE;
      take_field (self, field, start, synced, slices);
      return TRUE;
    }

    /* One line must stay in the buffer, because earlier lines are extrapolated from it. */
    const int dropped = MIN (first, self->n_lines - 1);

    self->expected = start - 2 * dropped;
    drop_lines (self, dropped);
  }
  return FALSE;
}
