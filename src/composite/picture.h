/* Writes decoded rows into a frame, in any of the output formats. */
#pragma once

#include "composite/pixel-kernels.h"
#include "composite/standard.h"

#define SL_CHROMA_WIDTH (SL_PICTURE_WIDTH / 2)

typedef enum {
  SL_PICTURE_Y42B,
  SL_PICTURE_I420,
  SL_PICTURE_UYVY,
  SL_PICTURE_I422_10,
  SL_PICTURE_GRAY8,
  SL_PICTURE_GRAY16,
} SlPictureFormat;

typedef struct {
  SlPictureFormat format;
  guint8 *planes[3];
  gssize strides[3];
  SlScanMode mode;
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

/* Writes rows 2 * pair and 2 * pair + 1 of one field: 4:2:0 gives them one row of chroma. */
void sl_picture_write_pair (const SlPicture *picture, const SlPixelKernels *kernels, int parity,
    int pair, const SlPictureRow rows[2]);

/* Plain blue, as a recorder shows with no signal. */
void sl_picture_fill_blue (const SlPicture *picture, int height);
