/* BT.601's colour differences and codes. */
#pragma once

/* The black and neutral levels, and the ranges of luma and chroma, in 8-bit codes. */
#define SL_BLACK_CODE 16
#define SL_LUMA_CODES 219
#define SL_NEUTRAL_CODE 128
#define SL_CHROMA_CODES 224

/* The luma coefficients, and the divisors in Pb = (B - Y) / 1.772 and Pr = (R - Y) / 1.402. */
#define SL_RED_SHARE 0.299
#define SL_GREEN_SHARE 0.587
#define SL_BLUE_SHARE 0.114
#define SL_BLUE_SPAN 1.772
#define SL_RED_SPAN 1.402

/* For RGB from 0 to 1, `y` is from 0 to 1, and `pb` and `pr` are from -0.5 to 0.5. */
typedef struct {
  double y, pb, pr;
} SlYPbPr;

static inline SlYPbPr
sl_ypbpr_of_rgb (double red, double green, double blue)
{
  const double y = SL_RED_SHARE * red + SL_GREEN_SHARE * green + SL_BLUE_SHARE * blue;

  return (SlYPbPr){ y, (blue - y) / SL_BLUE_SPAN, (red - y) / SL_RED_SPAN };
}
