/* Decodes signals with no GStreamer. */
#pragma once

#include "composite/decoder/decoder.h"
#include "support/bars.h"
#include "support/signals.h"

typedef struct {
  guint8 picture[PICTURE_SIZE];
  SlFrameInfo info;
} Frame;

/* Both give an array of Frame. */
GArray *decode_with (const Signal *signal, double rate, SlComb comb);
GArray *decode (const Signal *signal, double rate);

const guint8 *picture (const GArray *frames, guint index);
void assert_all_exact (const GArray *frames, guint count);

/* The SMPTE pattern's white patch ends between pixels 256 and 257. The rms of its error. */
double edge_error (const guint8 *pixels);
