/* The vertical sync separator: finds broad pulses, and detects the raster from their spacing. */
#include "composite/receiver/vsync.h"

/* The standards have five or six broad pulses. A much shorter run is a dropout, and a much longer
 * one is loss of signal. */
#define MIN_BROAD_PULSES 4
#define MAX_BROAD_PULSES 9

/* In half lines. The stream's first line may be incomplete, so a run that starts in it or directly
 * after it is ignored. */
#define MIN_RUN_START 3

/* How far a field's length may be from the standard's, in half lines. Most consoles are within the
 * first limit. Games that set their own line count are within the second. */
#define NEAR_SPACING_ERROR 3
#define MAX_SPACING_ERROR 36

/* After this many half lines without vertical sync, the raster must be detected again. */
#define MAX_PAUSE (3 * 625)

#define N_KEPT ((gint64) G_N_ELEMENTS (((SlVsync *) NULL)->runs))

G_STATIC_ASSERT (2 * SL_MAX_VSYNC_LINES > 625 + MAX_SPACING_ERROR);

SlVsync
sl_vsync_start (SlRaster raster)
{
  return (
      SlVsync){ .scan = raster.scan, .spacing = sl_raster_half_lines (raster), .run_start = -1 };
}

static void
adopt (SlVsync *self, const SlScan *scan, int spacing)
{
  self->scan = scan;
  self->spacing = spacing;
}

/* Returns how many consecutive spacings must agree before the raster changes. A splice or an
 * overrun can produce one wrong spacing, so a change needs two. Samples lost in the vertical
 * interval spoil two spacings, so a change of interlace needs three. */
static int
repeats_needed (const SlVsync *self, const SlScan *scan, int spacing)
{
  if (!self->is_proven)
    return ABS (spacing - scan->lines) <= NEAR_SPACING_ERROR ? 1 : 2;
  return scan == self->scan && (spacing - self->spacing) % 2 ? 3 : 2;
}

static void
note_spacing (SlVsync *self, int spacing)
{
  const SlScan *scan = spacing < (525 + 625) / 2 ? &sl_scan_525 : &sl_scan_625;
  const int change = ABS (spacing - self->last_spacing);
  /* Fields that differ in length by one whole line belong to the same raster. */
  const gboolean is_like_last = change == 0 || change == 2;

  if (ABS (spacing - scan->lines) > MAX_SPACING_ERROR)
    self->repeats = 0;
  else
    self->repeats = is_like_last ? self->repeats + 1 : 1;
  if (self->repeats >= repeats_needed (self, scan, spacing)) {
    adopt (self, scan, spacing);
    self->is_proven = TRUE;
  }
  self->last_spacing = spacing;
}

static void
note_run (SlVsync *self, SlBroadRun run)
{
  const SlBroadRun *last = &self->runs[(self->n_runs + N_KEPT - 1) % N_KEPT];

  if (self->n_runs == 0 && run.length == sl_scan_625.vertical_pulses)
    adopt (self, &sl_scan_625, sl_scan_625.lines);
  if (self->n_runs == 0 || run.start - last->start > MAX_PAUSE) {
    self->is_proven = FALSE;
    self->repeats = 0;
  } else if (run.length == last->length || !self->is_proven) {
    /* Damage can move the start of a run but not its end, so the spacing is taken between ends. */
    note_spacing (self, (int) (run.start - last->start) + run.length - last->length);
  }
  self->runs[self->n_runs++ % N_KEPT] = run;
}

void
sl_vsync_add (SlVsync *self, const SlLine *line)
{
  for (int half = 0; half < 2; half++, self->position++) {
    const gint64 length = self->position - self->run_start;

    if (line->broad[half] && !self->was_broad) {
      /* A dead input can also lie below the slicing level, but it does not start with a sync
       * edge. */
      const gboolean has_edge = self->was_found || line->found;

      self->run_start = has_edge && self->position >= MIN_RUN_START ? self->position : -1;
    } else if (self->was_broad && !line->broad[half] && self->run_start >= 0 &&
        length >= MIN_BROAD_PULSES && length <= MAX_BROAD_PULSES) {
      note_run (self, (SlBroadRun){ self->run_start, (int) length });
    }
    self->was_broad = line->broad[half];
    self->was_found = line->found;
  }
}

const SlBroadRun *
sl_vsync_run_from (const SlVsync *self, gint64 position)
{
  for (gint64 n = MAX (0, self->n_runs - N_KEPT); n < self->n_runs; n++) {
    if (self->runs[n % N_KEPT].start >= position)
      return &self->runs[n % N_KEPT];
  }
  return NULL;
}
