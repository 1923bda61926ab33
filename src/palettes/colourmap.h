/* Shows one channel of a picture in the colours of a palette. */
#pragma once

#include "image/image.h"
#include "palettes/palette.h"

/* The colour lookup table (LUT) has sixteen entries for each 8-bit code, so that deeper input keeps
 * its detail. Two extra entries hold the legend's black and white. */
#define SL_MAX_LUT_INDEX (255 * 16)
#define SL_LUT_BLACK (SL_MAX_LUT_INDEX + 1)
#define SL_LUT_WHITE (SL_MAX_LUT_INDEX + 2)

typedef enum {
  SL_CHANNEL_LUMA,
  SL_CHANNEL_RED,
  SL_CHANNEL_GREEN,
  SL_CHANNEL_BLUE,
  SL_CHANNEL_ALPHA,
  SL_CHANNEL_CB,
  SL_CHANNEL_CR,
} SlChannel;

typedef enum {
  SL_PIXELS_RGB,
  SL_PIXELS_BGRX,
  SL_PIXELS_INDEXED,
} SlPixelLayout;

typedef struct SlColourMap SlColourMap;

SlColourMap *sl_colour_map_new (const SlPalette *palette, gboolean invert, SlPixelLayout layout);
void sl_colour_map_free (SlColourMap *map);

/* For SL_PIXELS_INDEXED: 256 colours, 0xAARRGGBB. */
const guint32 *sl_colour_map_index_colours (const SlColourMap *map);

typedef struct {
  const SlImage *image;
  int plane; /* negative for luma */
} SlImageChannel;

/* Returns FALSE if the image has no such channel. */
gboolean sl_image_channel (const SlImage *image, SlChannel channel, SlImageChannel *out);

/* Finds the channel's minimum and maximum. */
void sl_colour_map_find_range (const SlColourMap *map, const SlImageChannel *channel, int range[2]);

/* range[0] gets the palette's first colour, and range[1] its last. */
void sl_colour_map_paint (
    const SlColourMap *map, const SlPlane *out, const SlImageChannel *channel, const int range[2]);

/* Paints a row of LUT indices. */
void sl_colour_map_paint_indices (
    const SlColourMap *map, guint8 *out, const guint16 *lut_indices, int count);
