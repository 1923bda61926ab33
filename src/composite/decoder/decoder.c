/* Pairs fields into frames, and decodes each frame into a picture. */
#include "composite/decoder/decoder.h"

#include <string.h>

/* A sync pulse in the middle of a line may ring into this many 4fsc samples before it. */
#define HALF_LINE_MARGIN 8

/* The greatest distance to a reference field, in fields: PAL's 3D comb reads two frames away. */
#define MAX_REACH 4
#define MAX_FIELDS (2 * MAX_REACH + 3)

/* Limits on the gap between the two fields of a frame, in fields. 0.008 is about two lines. */
#define MAX_PAIR_GAP 0.5
#define MAX_PROGRESSIVE_GAP 0.008

struct SlDecoder {
  const SlStandard *standard; /* the standard that `demod` was made for */
  SlDemod *demod;
  gboolean always_pairs;
  SlComb comb;
  SlRegion region;
  SlCpuLevel level;

  /* The fields in time order: `n_past` already output, `n_shown` of the current frame, and then
   * those that wait, `n_held` in all. The remaining entries are spare or NULL. */
  SlFieldAnalysis *analyses[MAX_FIELDS];
  int n_past, n_shown, n_held;

  gboolean has_begun, has_shown;
  double shown_from, shown_until;
};

SlDecoder *
sl_decoder_new (SlRegion region)
{
  SlDecoder *self = g_new0 (SlDecoder, 1);

  self->region = region;
  self->level = sl_cpu_level ();
  return self;
}

void
sl_decoder_free (SlDecoder *self)
{
  for (int i = 0; i < MAX_FIELDS; i++)
    g_clear_pointer (&self->analyses[i], sl_field_analysis_free);
  g_clear_pointer (&self->demod, sl_demod_free);
  g_free (self);
}

SlField *
sl_decoder_spare_field (SlDecoder *self)
{
  g_assert (self->n_held < MAX_FIELDS);
  if (!self->analyses[self->n_held])
    self->analyses[self->n_held] = sl_field_analysis_new ();
  return self->analyses[self->n_held]->field;
}

void
sl_decoder_add (SlDecoder *self)
{
  SlFieldAnalysis *analysis = self->analyses[self->n_held++];
  SlField *field = analysis->field;
  const int half_line = sl_field_half_line (field), n_samples = field->info.standard->line_samples;

  analysis->has_subcarrier = analysis->has_luma_pyramid = FALSE;
  field->has_extra_rows = self->region != SL_REGION_PICTURE;
  /* Blank the half line where vertical sync starts, so that sync does not show in the picture. */
  for (int i = n_samples / 2 - HALF_LINE_MARGIN;
       i < n_samples && half_line >= 0 && self->region != SL_REGION_FULL; i++)
    field->lines[half_line][i] = 0;
}

void
sl_decoder_set_comb (SlDecoder *self, SlComb comb)
{
  self->comb = comb;
}

/* Index 0 is the first field after the past ones. */
static const SlField *
field_at (const SlDecoder *self, int index)
{
  return self->analyses[self->n_past + index]->field;
}

/* Returns the distance, in fields, to the comb's reference fields, or 0 if the comb needs none. */
static int
reach_of (const SlStandard *standard, SlComb comb)
{
  return comb == SL_COMB_3D ? 2 * sl_standard_comb_distance (standard) : 0;
}

gboolean
sl_decoder_set_pairing (SlDecoder *self, gboolean always)
{
  const gboolean repeats_frame = always && !self->always_pairs && self->n_shown == 1 &&
      field_at (self, 0)->info.mode == SL_PROGRESSIVE;

  self->always_pairs = always;
  if (repeats_frame) {
    self->n_shown = 0;
    self->shown_until = self->shown_from;
  }
  return repeats_frame;
}

/* The dropped field is the next to be refilled, since its memory may still be in the cache. */
static void
drop_oldest (SlDecoder *self)
{
  SlFieldAnalysis *oldest = self->analyses[0];

  memmove (self->analyses, self->analyses + 1, --self->n_held * sizeof (SlFieldAnalysis *));
  self->analyses[self->n_held] = oldest;
  self->n_past--;
}

static gboolean
show (SlDecoder *self, int n_fields, SlFrameInfo *frame)
{
  const SlField *first = field_at (self, 0), *last = field_at (self, n_fields - 1);
  const SlField *best = last->info.has_hsync ? last : first;

  *frame = (SlFrameInfo){
    .standard = best->info.standard,
    .mode = first->info.mode,
    /* After a new lock, a field's start is extrapolated backwards, and may overlap the last
     * frame. */
    .start_ns = MAX (first->info.start_ns, self->shown_until),
    .end_ns = last->info.end_ns,
    .is_locked = first->info.is_locked || last->info.is_locked,
    .is_complete = first->info.is_complete && last->info.is_complete,
    .n_fields = n_fields,
    .levels = best->levels,
  };
  frame->levels.dropouts = 0;
  for (int i = 0; i < n_fields; i++) {
    frame->lost_fields += !field_at (self, i)->info.has_hsync;
    frame->levels.dropouts += field_at (self, i)->levels.dropouts;
    /* Both fields of a progressive pair have parity 0, so the second goes by its index. */
    if (field_at (self, i)->info.has_hsync)
      frame->data[MAX (i, field_at (self, i)->info.parity)] = sl_vbi_read (field_at (self, i));
  }
  self->n_shown = n_fields;
  self->has_begun = self->has_shown = TRUE;
  self->shown_from = frame->start_ns;
  self->shown_until = frame->end_ns;
  return TRUE;
}

/* Returns whether `second` completes the frame that `first` starts. The caller has already
 * established that `first` does not make a frame by itself. */
static gboolean
are_partners (const SlFieldInfo *first, const SlFieldInfo *second)
{
  const double gap = (second->start_ns - first->end_ns) / (first->end_ns - first->start_ns);

  /* Two fields of parity 0 that follow each other within two lines are also paired: the signal is
   * progressive, though the receiver has not confirmed that yet. */
  return second->standard->scan == first->standard->scan &&
      (second->parity == 1 || second->mode == SL_PROGRESSIVE ? gap < MAX_PAIR_GAP
                                                             : fabs (gap) < MAX_PROGRESSIVE_GAP);
}

gboolean
sl_decoder_next (SlDecoder *self, gboolean at_end, SlFrameInfo *frame)
{
  self->n_past += self->n_shown;
  self->n_shown = 0;
  if (!self->has_begun && self->n_held > 1 && field_at (self, 0)->info.parity == 1) {
    self->n_past++;
    self->has_begun = TRUE;
  }
  while (self->n_past > (self->comb == SL_COMB_3D ? MAX_REACH : 0))
    drop_oldest (self);

  const int n_waiting = self->n_held - self->n_past;

  if (n_waiting == 0)
    return FALSE;

  const SlFieldInfo *first = &field_at (self, 0)->info;
  const gboolean stands_alone = (first->mode == SL_PROGRESSIVE && !self->always_pairs) ||
      (first->parity == 1 && self->has_begun);

  if (!at_end && n_waiting < (stands_alone ? 1 : 2) + reach_of (first->standard, self->comb))
    return FALSE;
  if (stands_alone || n_waiting == 1)
    return (stands_alone || !self->has_shown) && show (self, 1, frame);
  return show (self, are_partners (first, &field_at (self, 1)->info) ? 2 : 1, frame);
}

static SlDemod *
demod_for (SlDecoder *self, const SlField *field)
{
  const SlStandard *standard = field->info.standard;

  if (standard != self->standard) {
    g_clear_pointer (&self->demod, sl_demod_free);
    self->demod = sl_demod_new (field);
    self->standard = standard;
  }
  return self->demod;
}

/* An SlSliceFunc with two "rows": the fields at even and at odd indices. Two threads thus get one
 * new field each. */
static void
analyse_fields (gpointer job, int first, int end)
{
  SlDecoder *self = job;
  const int last = self->comb == SL_COMB_3D ? self->n_held : self->n_past + self->n_shown;

  for (int i = self->n_past; i < last; i++) {
    if (i % 2 < first || i % 2 >= end)
      continue;
    sl_field_analysis_subcarrier (self->analyses[i]);
    if (self->comb == SL_COMB_3D)
      sl_field_analysis_luma_pyramid (self->analyses[i], self->level);
  }
}

void
sl_decoder_draw (
    SlDecoder *self, const SlPicture *picture, const SlDemodSettings *settings, SlSlices *slices)
{
  sl_slices_run (slices, analyse_fields, self, 2);
  /* The later field is the more likely to be in the cache. */
  for (int parity = picture->raster.mode == SL_INTERLACED; parity >= 0; parity--) {
    const int index = self->n_past + MIN (parity, self->n_shown - 1);
    const SlStandard *standard = self->analyses[index]->field->info.standard;
    const int reach = reach_of (standard, SL_COMB_3D);
    SlFieldAnalysis *const others[2] = { index >= reach ? self->analyses[index - reach] : NULL,
      index + reach < self->n_held ? self->analyses[index + reach] : NULL };

    sl_demod_field (demod_for (self, self->analyses[index]->field), picture, parity,
        self->analyses[index], others, settings, slices);
  }
}

int
sl_decoder_delay (const SlStandard *standard, SlComb comb)
{
  return sl_scan_field_lines (standard->scan, 0) +
      reach_of (standard, comb) / 2 * standard->scan->lines;
}
