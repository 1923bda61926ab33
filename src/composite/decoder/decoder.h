/* Gathers fields into frames, and draws them. */
#pragma once

#include "composite/decoder/demod.h"
#include "composite/signal/vbi.h"

typedef struct {
  const SlStandard *standard;
  SlScanMode mode; /* the signal's */
  double start_ns, end_ns; /* as in SlFieldInfo; a frame never starts before the last one ended */
  gboolean is_locked; /* Either field is. */
  gboolean is_complete; /* Both fields are. */
  int n_fields, lost_fields; /* a lost one has no horizontal sync */
  SlFieldLevels levels; /* of the last field that is not lost, with the dropouts of both */
  SlVbi data[2]; /* by parity */
} SlFrameInfo;

typedef struct SlDecoder SlDecoder;

/* It draws pictures of that region. */
SlDecoder *sl_decoder_new (SlRegion region);
void sl_decoder_free (SlDecoder *decoder);

/* To give it a field, fill the vacant one and add it. */
SlField *sl_decoder_vacant (SlDecoder *decoder);
void sl_decoder_add (SlDecoder *decoder);

/* The 3D comb needs fields before and after each frame, so they are kept, and frames wait. */
void sl_decoder_set_comb (SlDecoder *decoder, SlComb comb);

/* Makes a progressive signal's frames of two fields, as if it were interlaced. Returns TRUE if the
 * current frame was of one, and so will come again with its partner. */
gboolean sl_decoder_set_pairing (SlDecoder *decoder, gboolean always);

/* Moves on to the next frame, or returns FALSE when it needs another field.
 *
 * A field cut from its partner by the start or end of the stream is left out, unless there would
 * be no picture without it. One that has no partner mid-stream fills a frame by itself. */
gboolean sl_decoder_next (SlDecoder *decoder, gboolean at_end, SlFrameInfo *frame);

/* Draws the frame that sl_decoder_next() last gave. A progressive picture shows its first field. */
void sl_decoder_draw (SlDecoder *decoder, const SlPicture *picture, const SlDemodSettings *settings,
    SlSlices *slices);

/* The most lines from a frame's start to the start of the last field that it waits for. */
int sl_decoder_delay (const SlStandard *standard, SlComb comb);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlDecoder, sl_decoder_free)
