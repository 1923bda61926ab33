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

/* The range of sample rates that can be read and written, in Hz. */
#define SL_MIN_RATE 6000000
#define SL_MAX_RATE 100000000

/* Bounds over every standard, for buffers of fixed size. */
#define SL_MAX_LINE_SAMPLES 1135
#define SL_MAX_FIELD_LINES 313

/* Times in a line are measured from 0H, the half-amplitude point of the leading edge of sync. 4fsc
 * samples are line-locked at four times the subcarrier. This is the position of 0H in such a line,
 * in samples: an offset of 123 degrees puts NTSC's samples on the I and Q axes (SMPTE 244M). */
#define SL_ZERO_H (123.0 / 90)

/* A part of a line, in microseconds from 0H. */
typedef struct {
  double from_us, to_us;
} SlLineWindow;

/* A scanning standard: the timing of the sync pulses, and the position of the picture. */
typedef struct {
  int lines; /* per frame */
  int fps_n, fps_d; /* frames a second, as a fraction */

  double sync_us, equalizing_us, broad_us;
  int vertical_pulses; /* in each group: pre-equalizing, broad and post-equalizing */
  int first_broad; /* half lines after a field's start */
  double picture_start_us, picture_end_us;

  int first_pixel; /* periods of SL_PIXEL_RATE after 0H */
  int first_picture_line; /* in either field, counting from 0 */
  int height;
  int extra_lines; /* active lines per field above the picture; 525 lines have 486 in all */
  int first_data_line, caption_line, timecode_line; /* counting from 0 */
  gboolean has_half_lines; /* the top row lacks its left half, and the bottom row its right */
  int par_n, par_d; /* pixel aspect ratio */

  /* VITC (SMPTE 12M). */
  int timecode_bits_in_line;
  double timecode_start_us;
  int field_mark_digit; /* the group whose bit 3 marks the second field */
} SlScan;

extern const SlScan sl_scan_525, sl_scan_625;

typedef enum {
  SL_INTERLACED,
  SL_PROGRESSIVE, /* each field has a whole number of lines, and is a complete picture */
} SlScanMode;

static inline const char *
sl_scan_mode_name (SlScanMode mode)
{
  return mode == SL_PROGRESSIVE ? "progressive" : "interlaced";
}

/* Any name but "progressive", and NULL, gives SL_INTERLACED. */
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
  SL_STANDARD_SECAM, /* detected, but neither encoded nor decoded in colour */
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
  double cycles; /* subcarrier cycles per line */
  int line_samples; /* 4fsc samples per line: 4 * cycles, rounded */
  double burst_start_us;
  int burst_cycles;
  SlSyncLevels nominal;
  double black_ire;
} SlStandard;

/* SL_STANDARD_AUTO gives NTSC. */
const SlStandard *sl_standard (SlStandardId id);

/* Returns NULL if no standard has that name. */
const SlStandard *sl_standard_named (const char *name);

/* Returns the first standard with this scan and colour system whose subcarrier is within 5% of
 * `subcarrier`, or NULL. */
const SlStandard *sl_standard_find (const SlScan *scan, SlColourSystem system, double subcarrier);

/* The standard to assume when the burst does not identify one: NTSC or PAL. */
const SlStandard *sl_standard_usual (const SlScan *scan);

static inline double
sl_scan_line_rate (const SlScan *scan)
{
  return (double) scan->lines * scan->fps_n / scan->fps_d;
}

/* Fields are stored as whole lines, as in a .tbc file. The line that the two fields share belongs
 * to the first. */
static inline int
sl_scan_field_lines (const SlScan *scan, int parity)
{
  return (scan->lines + 1 - parity) / 2;
}

/* The number of picture rows in one field. */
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

/* The number of half lines in a field. A progressive field omits the odd half line. */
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

/* A range [from, end) of 4fsc samples in a line. */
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

/* The distance, in lines or in frames, to the nearest line whose chroma is in antiphase. */
static inline int
sl_standard_comb_distance (const SlStandard *standard)
{
  return standard->system == SL_COLOUR_PAL ? 2 : 1;
}
