/* BT.601's colour differences and codes. */
#pragma once

/* On the 8-bit scale. */
#define SL_BLACK_CODE 16
#define SL_LUMA_CODES 219
#define SL_NEUTRAL_CODE 128
#define SL_CHROMA_CODES 224

/* Luma's shares of the primaries, and the spans of blue and of red less luma. */
#define SL_RED_SHARE 0.299
#define SL_GREEN_SHARE 0.587
#define SL_BLUE_SHARE 0.114
#define SL_BLUE_SPAN 1.772
#define SL_RED_SPAN 1.402

/* The differences span as much as luma does, about 0. */
typedef struct {
  double y, pb, pr;
} SlYPbPr;

static inline SlYPbPr
sl_ypbpr_of_rgb (double red, double green, double blue)
{
  const double y = SL_RED_SHARE * red + SL_GREEN_SHARE * green + SL_BLUE_SHARE * blue;

  return (SlYPbPr){ y, (blue - y) / SL_BLUE_SPAN, (red - y) / SL_RED_SPAN };
}
