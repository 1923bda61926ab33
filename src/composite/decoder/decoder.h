/* Pairs fields into frames, and decodes each frame into a picture. */
#pragma once

#include "composite/decoder/demod.h"
#include "composite/signal/vbi.h"

typedef struct {
  const SlStandard *standard;
  SlScanMode mode; /* of the signal, which may differ from the picture's */
  double start_ns, end_ns; /* as in SlFieldInfo; a frame never starts before the last one ended */
  gboolean is_locked; /* At least one field is locked. */
  gboolean is_complete; /* Every field is complete. */
  int n_fields, lost_fields; /* A lost field has no horizontal sync. */
  SlFieldLevels levels; /* of the last field that is not lost, with the dropouts of both */
  SlVbi data[2]; /* by parity */
} SlFrameInfo;

typedef struct SlDecoder SlDecoder;

/* `region` is the part of the raster that the pictures will show. */
SlDecoder *sl_decoder_new (SlRegion region);
void sl_decoder_free (SlDecoder *decoder);

/* To supply a field, fill the one that sl_decoder_spare_field() returns, then call
 * sl_decoder_add(). */
SlField *sl_decoder_spare_field (SlDecoder *decoder);
void sl_decoder_add (SlDecoder *decoder);

/* The 3D comb needs fields before and after each frame, so it delays the output. */
void sl_decoder_set_comb (SlDecoder *decoder, SlComb comb);

/* With `always`, a progressive signal's fields are paired into frames as if it were interlaced.
 * Returns TRUE if the current frame was a single progressive field, which sl_decoder_next() will
 * then return again with its partner. */
gboolean sl_decoder_set_pairing (SlDecoder *decoder, gboolean always);

/* Advances to the next frame, or returns FALSE if another field is needed first.
 *
 * A field whose partner is cut off by the start or end of the stream is dropped, unless the stream
 * would then give no picture. In mid-stream, a field with no partner fills a frame by itself. */
gboolean sl_decoder_next (SlDecoder *decoder, gboolean at_end, SlFrameInfo *frame);

/* Draws the frame that sl_decoder_next() last gave. A progressive picture shows its first field. */
void sl_decoder_draw (SlDecoder *decoder, const SlPicture *picture, const SlDemodSettings *settings,
    SlSlices *slices);

/* Returns the maximum delay, in lines, from a frame's start to the start of the last field that the
 * frame needs. */
int sl_decoder_delay (const SlStandard *standard, SlComb comb);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlDecoder, sl_decoder_free)
