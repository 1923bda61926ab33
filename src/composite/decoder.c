/* Gathers fields into frames, and draws them. */
#include "composite/decoder.h"

#include <string.h>

#define MOST_FIELDS 3

struct SlDecoder {
  const SlStandard *standard; /* of the demodulator */
  SlDemod *demod;
  gboolean always_pairs;

  /* In time order: the current frame's, those that wait, then vacant ones or NULL. */
  SlField *fields[MOST_FIELDS];
  int n_shown, n_held;

  gboolean has_begun, has_shown;
  double shown_from, shown_until;
};

SlDecoder *
sl_decoder_new (void)
{
  return g_new0 (SlDecoder, 1);
}

void
sl_decoder_free (SlDecoder *self)
{
  for (int i = 0; i < MOST_FIELDS; i++)
    g_aligned_free (self->fields[i]);
  g_clear_pointer (&self->demod, sl_demod_free);
  g_free (self);
}

SlField *
sl_decoder_vacant (SlDecoder *self)
{
  g_assert (self->n_held < MOST_FIELDS);
  if (!self->fields[self->n_held])
    self->fields[self->n_held] = g_aligned_alloc0 (1, sizeof (SlField), 64);
  return self->fields[self->n_held];
}

void
sl_decoder_add (SlDecoder *self)
{
  self->n_held++;
}

gboolean
sl_decoder_set_pairing (SlDecoder *self, gboolean always)
{
  const gboolean takes_back = always && !self->always_pairs && self->n_shown == 1 &&
      self->fields[0]->info.mode == SL_PROGRESSIVE;

  self->always_pairs = always;
  if (takes_back) {
    self->n_shown = 0;
    self->shown_until = self->shown_from;
  }
  return takes_back;
}

/* It becomes the next vacant one, since it may still be in the cache. */
static void
drop_oldest (SlDecoder *self)
{
  SlField *oldest = self->fields[0];

  memmove (self->fields, self->fields + 1, --self->n_held * sizeof (SlField *));
  self->fields[self->n_held] = oldest;
}

static gboolean
show (SlDecoder *self, int n_fields, SlFrameInfo *frame)
{
  const SlField *first = self->fields[0], *last = self->fields[n_fields - 1];
  const SlField *best = last->info.has_lines ? last : first;

  *frame = (SlFrameInfo){
    .standard = best->info.standard,
    .mode = first->info.mode,
    /* A field that is placed by counting back from a new lock can reach into the one before. */
    .start = MAX (first->info.start, self->shown_until),
    .end = last->info.end,
    .locked = first->info.locked || last->info.locked,
    .is_whole = first->info.is_whole && last->info.is_whole,
    .n_fields = n_fields,
    .levels = best->levels,
  };
  frame->levels.dropouts = 0;
  for (int i = 0; i < n_fields; i++) {
    frame->lost_fields += !self->fields[i]->info.has_lines;
    frame->levels.dropouts += self->fields[i]->levels.dropouts;
  }
  self->n_shown = n_fields;
  self->has_begun = self->has_shown = TRUE;
  self->shown_from = frame->start;
  self->shown_until = frame->end;
  return TRUE;
}

/* It is asked only of a first field that is to be half of a frame. */
static gboolean
are_partners (const SlFieldInfo *first, const SlFieldInfo *second)
{
  return (second->parity == 1 || second->mode == SL_PROGRESSIVE) &&
      second->standard->scan == first->standard->scan &&
      second->start - first->end < (first->end - first->start) / 2;
}

gboolean
sl_decoder_next (SlDecoder *self, gboolean at_end, SlFrameInfo *frame)
{
  for (; self->n_shown > 0; self->n_shown--)
    drop_oldest (self);
  if (!self->has_begun && self->n_held > 1 && self->fields[0]->info.parity == 1) {
    drop_oldest (self);
    self->has_begun = TRUE;
  }
  if (self->n_held == 0)
    return FALSE;

  const SlFieldInfo *first = &self->fields[0]->info;

  if ((first->mode == SL_PROGRESSIVE && !self->always_pairs) ||
      (first->parity == 1 && self->has_begun))
    return show (self, 1, frame);
  if (self->n_held > 1)
    return show (self, are_partners (first, &self->fields[1]->info) ? 2 : 1, frame);
  return at_end && !self->has_shown && show (self, 1, frame);
}

static SlDemod *
demod_for (SlDecoder *self, const SlStandard *standard)
{
  if (standard != self->standard) {
    g_clear_pointer (&self->demod, sl_demod_free);
    self->demod = sl_demod_new (standard);
    self->standard = standard;
  }
  return self->demod;
}

void
sl_decoder_draw (
    SlDecoder *self, const SlPicture *picture, const SlDemodSettings *settings, SlSlices *slices)
{
  /* The later field is the more likely to be in the cache. */
  for (int parity = picture->mode == SL_INTERLACED; parity >= 0; parity--) {
    const SlField *field = self->fields[MIN (parity, self->n_shown - 1)];

    sl_demod_field (
        demod_for (self, field->info.standard), picture, parity, field, settings, slices);
  }
}

int
sl_decoder_delay (const SlScan *scan)
{
  return sl_scan_field_lines (scan, 0);
}
