/* Writes decoded rows into a frame, in any of the output formats. */
#pragma once

#include "composite/decoder/pixel-kernels.h"
#include "composite/signal/standard.h"

#define SL_CHROMA_WIDTH (SL_PICTURE_WIDTH / 2)

typedef enum {
  SL_PICTURE_Y42B,
  SL_PICTURE_I420,
  SL_PICTURE_UYVY,
  SL_PICTURE_I422_10,
  SL_PICTURE_GRAY8,
  SL_PICTURE_GRAY16,
} SlPictureFormat;

/* How much of an interlaced raster a frame shows. */
typedef enum {
  SL_REGION_PICTURE, /* 480 or 576 rows */
  SL_REGION_ACTIVE, /* 486 or 576 */
  SL_REGION_FULL, /* every line, from 0H to 0H */
} SlRegion;

/* A frame's position in the raster. Interlaced rows count through both fields, with line 1 as row
 * 0. */
typedef struct {
  int left, top; /* in pixels after 0H, and in rows */
  int width, height;
} SlFrameBounds;

SlFrameBounds sl_frame_bounds (SlRaster raster, SlRegion region);

/* Only SL_REGION_PICTURE can be I420. */
typedef struct {
  SlPictureFormat format;
  guint8 *planes[3];
  gssize strides[3];
  SlRaster raster;
  SlRegion region;
} SlPicture;

/* Cb and Cr on the 8-bit scale, minus 128, so that 0 is neutral. */
typedef struct {
  float cb[SL_CHROMA_WIDTH], cr[SL_CHROMA_WIDTH];
} SlColourRow;

/* The 8-bit luma code is y * gain + offset. */
typedef struct {
  float y[SL_PICTURE_WIDTH];
  SlColourRow colour;
  float gain, offset;
} SlPictureRow;

/* Writes two adjacent lines of one field, skipping any that lies outside the frame. In 4:2:0 the
 * two lines share one row of chroma. */
void sl_picture_write_pair (const SlPicture *picture, const SlPixelKernels *kernels, int parity,
    int line, const SlPictureRow rows[2]);

/* Writes `count` pixels of a row, from an even `x` in the frame. 4:2:0 chroma is not written. */
void sl_picture_write_run (const SlPicture *picture, const SlPixelKernels *kernels, int x, int row,
    int count, const SlPictureRow *in);

/* Fills the picture with blue, as a VCR does when it has no signal. */
void sl_picture_fill_blue (const SlPicture *picture);
