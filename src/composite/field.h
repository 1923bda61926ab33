/* One field on the grid: what the receiver makes and the picture stage takes. */
#pragma once

#include "composite/standard.h"

/* Zeros after each line, where filters may read. */
#define SL_FIELD_TAIL 32
#define SL_FIELD_STRIDE ((SL_MAX_LINE_SAMPLES + SL_FIELD_TAIL + 15) / 16 * 16)

/* Where a field lies in the stream. */
typedef struct {
  const SlStandard *standard;
  SlScanMode mode;
  int parity; /* 0 for the first field, which starts at line 1 and has the top row */
  double start, end; /* in samples */
  gboolean locked; /* to both horizontal and vertical sync */
  gboolean has_lines; /* horizontal sync, which is enough for a picture */
  gboolean is_whole; /* next to no line of the picture lacks it */
} SlFieldInfo;

/* What the time base finds in a field. Levels are in IRE after its gain control. */
typedef struct {
  gboolean is_inverted;
  double sync, burst; /* depth, and peak */
  double noise; /* rms, in one sample of the grid */
  int dropouts;
} SlFieldLevels;

/* Only what the picture needs is filled in: its lines, from the burst on. */
typedef struct {
  _Alignas(64) float lines[SL_MAX_FIELD_LINES][SL_FIELD_STRIDE]; /* IRE */
  /* When each line began after the first, and how long it took, in nominal lines. */
  double starts[SL_MAX_FIELD_LINES], lengths[SL_MAX_FIELD_LINES];
  SlFieldInfo info;
  SlFieldLevels levels;
} SlField;

static inline int
sl_field_n_rows (const SlField *field)
{
  return field->info.standard->scan->height / 2;
}

/* Which line holds a row of the field's picture. */
static inline int
sl_field_line_of (const SlField *field, int row)
{
  return field->info.standard->scan->first_picture_line + row;
}
