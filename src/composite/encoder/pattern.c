/* Test pictures for the encoder. */
#include "composite/encoder/pattern.h"

#include <math.h>
#include <string.h>

#define WIDTH SL_PICTURE_WIDTH
#define CENTRE_X ((WIDTH - 1) / 2.0)

/* SMPTE EG 1 gives its levels for a signal with setup, which has this range from black to white. */
#define SPAN_IRE 92.5
/* The PLUGE bars are this far below and above black. */
#define PLUGE_IRE 4

/* Chroma phases, measured from the U axis. */
#define MINUS_I_DEGREES 303
#define PLUS_Q_DEGREES 33

/* The first and last pixels that horizontal blanking does not touch. */
#define FIRST_CLEAR 8
#define LAST_CLEAR 711

#define ZONE_PLATE_EDGE_HZ 5e6
#define ZONE_PLATE_CYCLES_PER_S 1.0

/* In pixels. */
#define SPOT_RADIUS 5.0
#define SPOT_EDGE 4.0

static SlYPbPr
grey (double y)
{
  return (SlYPbPr){ y, 0, 0 };
}

/* Bar 0 is white and bar 6 is blue. */
static SlYPbPr
bar_colour (int bar, double level)
{
  return sl_ypbpr_of_rgb (level * !(bar & 2), level * !(bar & 4), level * !(bar & 1));
}

/* Black, with chroma of the burst's amplitude at the given phase. */
static SlYPbPr
chroma_at (double degrees)
{
  const double amplitude = sl_standard (SL_STANDARD_NTSC)->nominal.burst_ire / SPAN_IRE,
               angle = degrees * G_PI / 180;

  return (
      SlYPbPr){ 0, amplitude * cos (angle) / SL_U_PER_PB, amplitude * sin (angle) / SL_V_PER_PR };
}

/* `from` and `to` are in bar widths. */
static void
fill (SlSourceRow *out, double from, double to, SlYPbPr colour)
{
  for (int x = (int) lround (from * WIDTH / 7); x < lround (to * WIDTH / 7); x++) {
    out->y[x] = (float) colour.y;
    out->pb[x] = (float) colour.pb;
    out->pr[x] = (float) colour.pr;
  }
}

static void
draw_bars (SlSourceRow *out, double level)
{
  for (int bar = 0; bar < 7; bar++)
    fill (out, bar, bar + 1, bar_colour (bar, level));
}

static void
draw_smpte (SlSourceRow *out, int row, int height)
{
  if (row < height * 2 / 3) {
    draw_bars (out, 0.75);
  } else if (row < height * 3 / 4) {
    for (int bar = 0; bar < 7; bar += 2)
      fill (out, bar, bar + 1, bar_colour (6 - bar, 0.75));
  } else {
    fill (out, 0, 1.25, chroma_at (MINUS_I_DEGREES));
    fill (out, 1.25, 2.5, grey (1));
    fill (out, 2.5, 3.75, chroma_at (PLUS_Q_DEGREES));
    fill (out, 5, 5 + 1 / 3.0, grey (-PLUGE_IRE / SPAN_IRE));
    fill (out, 5 + 2 / 3.0, 6, grey (PLUGE_IRE / SPAN_IRE));
  }
}

static void
draw_ramp (SlSourceRow *out)
{
  for (int x = FIRST_CLEAR; x < WIDTH; x++)
    out->y[x] = MIN (1, (float) (x - FIRST_CLEAR) / (LAST_CLEAR - FIRST_CLEAR));
}

/* The first bar is a reference flag at the packets' peak levels. Each other bar holds one
 * packet. */
static void
draw_multiburst (SlSourceRow *out)
{
  static const double packets_mhz[] = { 0.5, 1.25, 2, 3, 3.579545, 4.2 };
  const double swing = 0.3, packet_pixels = 84;

  fill (out, 0, 0.5, grey (0.5 + swing));
  fill (out, 0.5, 1, grey (0.5 - swing));
  fill (out, 1, 7, grey (0.5));
  for (int packet = 0; packet < 6; packet++) {
    const double per_pixel = packets_mhz[packet] * 1e6 / SL_PIXEL_RATE;
    const double length = floor (packet_pixels * per_pixel) / per_pixel;
    const int start = (int) ((packet + 1.5) * WIDTH / 7 - length / 2);

    for (int i = 0; i < length; i++)
      out->y[start + i] = (float) (0.5 + swing * sin (2 * G_PI * per_pixel * i));
  }
}

/* A row's distance from the centre in pixel widths, so that circles are round on the screen. */
static double
height_from_centre (const SlScan *scan, int row, int height)
{
  return (row - (height - 1) / 2.0) * scan->height / height * scan->par_d / scan->par_n;
}

static void
draw_zone_plate (SlSourceRow *out, double dy, double time)
{
  const double chirp = ZONE_PLATE_EDGE_HZ / SL_PIXEL_RATE / (2 * CENTRE_X);

  for (int x = 0; x < WIDTH / 2; x++) {
    const double cycles =
        chirp * (pow (x - CENTRE_X, 2) + dy * dy) - time * ZONE_PLATE_CYCLES_PER_S;

    out->y[x] = out->y[WIDTH - 1 - x] =
        0.5F + 0.5F * cosf ((float) (2 * G_PI * (cycles - floor (cycles))));
  }
}

/* The soft edge keeps the spot's centroid accurate to a small fraction of a pixel in either
 * field. */
static void
draw_spot (SlSourceRow *out, double centre_x, double dy)
{
  if (fabs (dy) > SPOT_RADIUS + SPOT_EDGE)
    return;
  for (int x = 0; x < WIDTH; x++) {
    const double inside = (SPOT_RADIUS - hypot (x - centre_x, dy)) / SPOT_EDGE;

    out->y[x] = (float) (0.5 + 0.5 * sin (G_PI * CLAMP (inside, -0.5, 0.5)));
  }
}

void
sl_pattern_row (gconstpointer source, int row, SlSourceRow *out)
{
  const SlPattern *pattern = source;
  const int height = sl_scan_height (pattern->scan, pattern->mode);
  const double dy = height_from_centre (pattern->scan, row, height);

  memset (out, 0, sizeof *out);
  switch (pattern->id) {
    case SL_PATTERN_SMPTE:
      draw_smpte (out, row, height);
      break;
    case SL_PATTERN_BARS_75:
      draw_bars (out, 0.75);
      break;
    case SL_PATTERN_BARS_100:
      draw_bars (out, 1);
      break;
    case SL_PATTERN_RAMP:
      draw_ramp (out);
      break;
    case SL_PATTERN_MULTIBURST:
      draw_multiburst (out);
      break;
    case SL_PATTERN_ZONE_PLATE:
      draw_zone_plate (out, dy, pattern->time);
      break;
    case SL_PATTERN_SPOT:
      draw_spot (out,
          CENTRE_X +
              pattern->spot_amplitude * sin (2 * G_PI * pattern->time / pattern->spot_period),
          dy);
      break;
  }
}
