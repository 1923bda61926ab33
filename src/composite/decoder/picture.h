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

/* Interlaced rows count through both fields: line 1 is row 0. */
typedef struct {
  int left, top; /* of the frame: pixels after 0H, and rows */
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

/* Codes, less 128. */
typedef struct {
  float cb[SL_CHROMA_WIDTH], cr[SL_CHROMA_WIDTH];
} SlColourRow;

/* Luma's codes are y * gain + offset. */
typedef struct {
  float y[SL_PICTURE_WIDTH];
  SlColourRow colour;
  float gain, offset;
} SlPictureRow;

/* Writes two lines of one field, as far as the frame shows them: 4:2:0 gives them one row of
 * chroma. */
void sl_picture_write_pair (const SlPicture *picture, const SlPixelKernels *kernels, int parity,
    int line, const SlPictureRow rows[2]);

/* Writes some of a row's pixels, from an even `x` of the frame. Not for 4:2:0 chroma. */
void sl_picture_write_run (const SlPicture *picture, const SlPixelKernels *kernels, int x, int row,
    int count, const SlPictureRow *in);

/* Plain blue, as a recorder shows with no signal. */
void sl_picture_fill_blue (const SlPicture *picture);
