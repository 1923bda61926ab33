/* Measures decoded pictures, which are 720x480 Y42B with no padding. */
#pragma once

#include <glib.h>

#define PICTURE_WIDTH 720
#define PICTURE_HEIGHT 480
#define PICTURE_SIZE ((gsize) 2 * PICTURE_WIDTH * PICTURE_HEIGHT)

typedef struct {
  int x, y, width, height;
} Area;

/* `plane` is 0 for Y, 1 for Cb and 2 for Cr. `x` is in luma pixels for every plane. */
int picture_at (const guint8 *picture, int plane, int x, int y);
double picture_mean (const guint8 *picture, int plane, Area area);

/* Returns the maximum of |pixel - value| over the area. */
double picture_deviation (const guint8 *picture, int plane, Area area, double value);

/* Returns the mean luma of one field in the middle of the picture. */
double picture_field_level (const guint8 *picture, int parity);

/* Returns the x at which a row's luma is half way between its levels at `from` and `to`. */
double picture_edge (const guint8 *picture, int row, int from, int to);

/* The maximum errors of the six coloured 75% bars, against their BT.601 values. */
typedef struct {
  double luma; /* codes */
  double hue; /* degrees */
  double saturation; /* percent */
} BarErrors;

/* `left` is the x at which the first bar, the grey one, starts. */
BarErrors measure_bars_at (
    const guint8 *picture, double left, double bar_width, int top, int height);

/* Measures seven bars that fill the picture's width. */
BarErrors measure_bars (const guint8 *picture);

#define assert_bars(errors, luma_limit, hue_limit, saturation_limit) \
  do { \
    const BarErrors errors_ = (errors); \
    assert_below (errors_.luma, luma_limit); \
    assert_below (errors_.hue, hue_limit); \
    assert_below (errors_.saturation, saturation_limit); \
  } while (0)

#define assert_exact_bars(picture) assert_bars (measure_bars (picture), 1, 1, 1.5)
