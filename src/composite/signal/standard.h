/* Television standards as data: the timings, levels and geometry that all other code reads. */
#pragma once

#include <glib.h>

#include "image/bt601.h"

/* Composite levels are in IRE, with blanking at 0. */
#define SL_WHITE_IRE 100.0

/* SMPTE 170M: U and V for one unit of BT.601's Pb and Pr. */
#define SL_U_PER_PB (0.492111 * SL_BLUE_SPAN)
#define SL_V_PER_PR (0.877283 * SL_RED_SPAN)

/* BT.601. */
#define SL_PIXEL_RATE 13.5e6
#define SL_PICTURE_WIDTH 720

/* The sample rates that can be read and written. */
#define SL_MIN_RATE 6000000
#define SL_MAX_RATE 100000000

/* Bounds over every standard, for buffers of fixed size. */
#define SL_MAX_LINE_SAMPLES 1135
#define SL_MAX_FIELD_LINES 313

/* Times in a line run from 0H, the half-amplitude point of the sync edge. "The grid" is the
 * line-locked sampling at four times the subcarrier, and 0H falls here in each of its lines:
 * 123 degrees of subcarrier puts NTSC's samples on the I and Q axes (SMPTE 244M). */
#define SL_ZERO_H (123.0 / 90)

/* A part of a line, in microseconds from 0H. */
typedef struct {
  double from_us, to_us;
} SlLineWindow;

/* The pulses and the picture's place among them. */
typedef struct {
  int lines; /* per frame */
  int fps_n, fps_d; /* frames a second, as a fraction */

  double sync_us, equalizing_us, broad_us;
  int vertical_pulses; /* how many equalizing, then broad, then equalizing */
  int first_broad; /* half lines after a field's start */
  double picture_start_us, picture_end_us;

  int first_pixel; /* periods of SL_PIXEL_RATE */
  int first_picture_line; /* in either field, counting from 0 */
  int height;
  int extra_lines; /* of picture above those: 525 lines have 486 in all */
  int first_data_line, caption_line, timecode_line; /* counting from 0 */
  gboolean has_half_lines; /* the top row lacks its left half, and the bottom row its right */
  int par_n, par_d; /* a pixel's width over its height */

  /* VITC (SMPTE 12M). */
  int timecode_bits_in_line;
  double timecode_start_us;
  int field_mark_digit;
} SlScan;

extern const SlScan sl_scan_525, sl_scan_625;

typedef enum {
  SL_INTERLACED,
  SL_PROGRESSIVE, /* every field is whole lines, and a picture by itself */
} SlScanMode;

static inline const char *
sl_scan_mode_name (SlScanMode mode)
{
  return mode == SL_PROGRESSIVE ? "progressive" : "interlaced";
}

/* Any other name, and NULL, is interlaced. */
static inline SlScanMode
sl_scan_mode_named (const char *name)
{
  return g_strcmp0 (name, sl_scan_mode_name (SL_PROGRESSIVE)) == 0 ? SL_PROGRESSIVE : SL_INTERLACED;
}

typedef struct {
  const SlScan *scan;
  SlScanMode mode;
} SlRaster;

typedef enum {
  SL_STANDARD_AUTO,
  SL_STANDARD_NTSC,
  SL_STANDARD_NTSC_J,
  SL_STANDARD_PAL,
  SL_STANDARD_PAL_M,
  SL_STANDARD_PAL_N,
  SL_STANDARD_PAL_60,
  SL_STANDARD_NTSC_443,
  SL_STANDARD_SECAM, /* is recognized, and neither made nor decoded in colour */
  SL_N_STANDARDS
} SlStandardId;

typedef enum {
  SL_COLOUR_NTSC,
  SL_COLOUR_PAL, /* V changes sign from line to line, and the burst swings with it */
  SL_COLOUR_SECAM,
} SlColourSystem;

typedef struct {
  double sync_ire; /* below blanking */
  double burst_ire; /* peak, not peak to peak */
} SlSyncLevels;

typedef struct {
  const char *name, *description;
  const SlScan *scan;
  SlColourSystem system;
  double cycles; /* of subcarrier in a line */
  int line_samples; /* on the grid: the whole number nearest to four for each cycle */
  double burst_start_us;
  int burst_cycles;
  SlSyncLevels nominal;
  double black_ire;
} SlStandard;

/* SL_STANDARD_AUTO gives NTSC. */
const SlStandard *sl_standard (SlStandardId id);

/* NULL if there is none. */
const SlStandard *sl_standard_named (const char *name);

/* The first standard of that kind whose subcarrier is within a few percent, or NULL. */
const SlStandard *sl_standard_find (const SlScan *scan, SlColourSystem system, double subcarrier);

/* What a signal is taken for when its burst says nothing. */
const SlStandard *sl_standard_usual (const SlScan *scan);

static inline double
sl_scan_line_rate (const SlScan *scan)
{
  return (double) scan->lines * scan->fps_n / scan->fps_d;
}

/* Fields are kept as whole lines, as in a .tbc file: the first has the one that they share. */
static inline int
sl_scan_field_lines (const SlScan *scan, int parity)
{
  return (scan->lines + 1 - parity) / 2;
}

/* Of the picture, in one field. */
static inline int
sl_scan_field_rows (const SlScan *scan)
{
  return scan->height / 2;
}

static inline int
sl_scan_height (const SlScan *scan, SlScanMode mode)
{
  return mode == SL_PROGRESSIVE ? sl_scan_field_rows (scan) : scan->height;
}

/* In a field. Consoles leave out the odd one. */
static inline int
sl_raster_half_lines (SlRaster raster)
{
  return raster.scan->lines - (raster.mode == SL_PROGRESSIVE);
}

static inline double
sl_standard_subcarrier (const SlStandard *standard)
{
  return sl_scan_line_rate (standard->scan) * standard->cycles;
}

static inline double
sl_4fsc_rate (const SlStandard *standard)
{
  return sl_scan_line_rate (standard->scan) * standard->line_samples;
}

static inline double
sl_4fsc_position (const SlStandard *standard, double us)
{
  return SL_ZERO_H + us * 1e-6 * sl_4fsc_rate (standard);
}

/* A stretch of a line of the grid. */
typedef struct {
  int from, end;
} SlSampleSpan;

static inline SlSampleSpan
sl_4fsc_picture_span (const SlStandard *standard)
{
  return (SlSampleSpan){ (int) sl_4fsc_position (standard, standard->scan->picture_start_us),
    (int) sl_4fsc_position (standard, standard->scan->picture_end_us) };
}

static inline gboolean
sl_standard_has_burst (const SlStandard *standard)
{
  return standard->system != SL_COLOUR_SECAM;
}

/* How many lines, or frames, away the nearest is whose chroma has the opposite sign. */
static inline int
sl_standard_comb_distance (const SlStandard *standard)
{
  return standard->system == SL_COLOUR_PAL ? 2 : 1;
}
