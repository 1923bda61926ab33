/* One field of 4fsc samples, as it passes from the receiver to the decoder. */
#pragma once

#include "composite/signal/standard.h"

/* This many zeros follow each line, so that filters may read past its end. */
#define SL_FIELD_TAIL 32
#define SL_FIELD_STRIDE ((SL_MAX_LINE_SAMPLES + SL_FIELD_TAIL + 15) / 16 * 16)

/* A field's standard, timing and lock state. */
typedef struct {
  const SlStandard *standard;
  SlScanMode mode;
  int parity; /* 0 for the first field, which starts at line 1 and has the top row */
  /* Nanoseconds from the start of the run of input. A line starts SL_ZERO_H samples before 0H. */
  double start_ns, end_ns;
  gboolean is_locked; /* Both horizontal and vertical sync were found. */
  gboolean has_hsync; /* Horizontal sync was found, which is enough for a picture. */
  gboolean is_complete; /* Nearly every line of the picture has its sync pulse. */
} SlFieldInfo;

/* The levels that the TBC measures in a field, in IRE after AGC. */
typedef struct {
  gboolean is_inverted;
  double sync, burst; /* sync depth, and peak burst amplitude */
  double noise; /* rms, per 4fsc sample */
  int dropouts;
} SlFieldLevels;

/* The ratio of 100 IRE to rms noise, in dB. */
double sl_field_levels_snr (const SlFieldLevels *levels);

/* How much of a field is filled in. */
typedef enum {
  SL_FILL_PICTURE, /* the lines that have picture or data, from the burst on */
  SL_FILL_ALL,
  SL_FILL_ALIGNED, /* as SL_FILL_ALL, shifted by up to a sample onto NTSC's I and Q axes */
} SlFieldFill;

typedef float SlFieldLines[SL_MAX_FIELD_LINES][SL_FIELD_STRIDE];

typedef struct {
  _Alignas(64) SlFieldLines lines; /* IRE */
  gboolean has_separate_chroma; /* as from S-Video */
  SlFieldLines *chroma; /* NULL until it is first needed */

  /* Each input line's start, relative to the first line, and its length, in nominal line
   * periods. */
  double starts[SL_MAX_FIELD_LINES], lengths[SL_MAX_FIELD_LINES];
  double headroom; /* the fraction by which all levels, including the burst, are below nominal */
  gboolean has_extra_rows; /* rows cover all active lines, rounded up to an even count */
  SlFieldInfo info;
  SlFieldLevels levels;
} SlField;

SlField *sl_field_new (void);
void sl_field_free (SlField *field);

static inline int
sl_field_n_rows (const SlField *field)
{
  const SlScan *scan = field->info.standard->scan;

  return sl_scan_field_rows (scan) + (field->has_extra_rows ? (scan->extra_lines + 1) / 2 * 2 : 0);
}

/* Which line holds a row of the field's picture. */
static inline int
sl_field_line_of (const SlField *field, int row)
{
  const SlScan *scan = field->info.standard->scan;

  return scan->first_picture_line - (field->has_extra_rows ? scan->extra_lines : 0) + row;
}

/* The samples that carry a line's burst and chroma. */
static inline const float *
sl_field_chroma_line (const SlField *field, int line)
{
  return field->has_separate_chroma ? (*field->chroma)[line] : field->lines[line];
}

/* Returns the line whose second half holds the first equalizing pulse, or -1 if there is none. */
int sl_field_half_line (const SlField *field);
