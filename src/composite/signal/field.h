/* One field on the grid: what the receiver makes and the demodulator takes. */
#pragma once

#include "composite/signal/standard.h"

/* Zeros after each line, where filters may read. */
#define SL_FIELD_TAIL 32
#define SL_FIELD_STRIDE ((SL_MAX_LINE_SAMPLES + SL_FIELD_TAIL + 15) / 16 * 16)

/* Where a field lies in the stream. */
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

/* What the time base finds in a field. Levels are in IRE after its gain control. */
typedef struct {
  gboolean is_inverted;
  double sync, burst; /* depth, and peak */
  double noise; /* rms, in one sample of the grid */
  int dropouts;
} SlFieldLevels;

/* White over noise, in dB. */
double sl_field_levels_snr (const SlFieldLevels *levels);

/* How much of a field is filled in. */
typedef enum {
  SL_FILL_PICTURE, /* the lines that have picture or data, from the burst on */
  SL_FILL_ALL,
  SL_FILL_ALIGNED, /* all, and moved by up to a sample to put NTSC's I and Q axes on the grid */
} SlFieldFill;

typedef float SlFieldLines[SL_MAX_FIELD_LINES][SL_FIELD_STRIDE];

typedef struct {
  _Alignas(64) SlFieldLines lines; /* IRE */
  gboolean has_separate_chroma; /* as from S-Video */
  SlFieldLines *chroma; /* NULL until it is first needed */

  /* When each line began after the first, and how long it took, in nominal lines. */
  double starts[SL_MAX_FIELD_LINES], lengths[SL_MAX_FIELD_LINES];
  double headroom; /* the share by which its levels, the burst's too, are meant to fall short */
  gboolean has_extra_rows; /* the picture is taken to be all the active lines, and one to pair */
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

/* The line with the burst and the chroma. */
static inline const float *
sl_field_chroma_line (const SlField *field, int line)
{
  return field->has_separate_chroma ? (*field->chroma)[line] : field->lines[line];
}

/* The line whose right half is the start of vertical sync, or -1. */
int sl_field_half_line (const SlField *field);
