/* Decodes test signals with the library alone, without GStreamer. */
#pragma once

#include "composite/decoder/decoder.h"
#include "support/bars.h"
#include "support/signals.h"

typedef struct {
  guint8 picture[PICTURE_SIZE];
  SlFrameInfo info;
} Frame;

/* Both functions return an array of Frame. decode() uses the 2D comb. */
GArray *decode_with (const Signal *signal, double rate, SlComb comb);
GArray *decode (const Signal *signal, double rate);

const guint8 *picture (const GArray *frames, guint index);
void assert_all_exact (const GArray *frames, guint count);

/* Returns the rms position error, in pixels, of the right edge of the SMPTE pattern's white patch.
 * The edge belongs at x = 256.5. */
double edge_error (const guint8 *pixels);
