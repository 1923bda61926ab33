/* Lets the encoder read a frame of planar 4:4:4 BT.601 video. */
#pragma once

#include "composite/encoder/encoder.h"

#define SL_BOTH_FIELDS (-1)

typedef struct {
  const guint8 *planes[3];
  gssize strides[3];
  int height;
  int bits; /* per sample; above 8, samples are 16-bit little-endian words */
  /* The parity of the rows that may be used, or SL_BOTH_FIELDS. The others are interpolated. */
  int field;
  gboolean only_field; /* the planes hold only the rows of `field` */
} SlVideoSource;

/* An SlRowFunc, whose source is an SlVideoSource. */
void sl_video_source_row (gconstpointer source, int row, SlSourceRow *out);
