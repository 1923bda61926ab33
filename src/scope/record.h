/* One frame of a signal as it was on the wire, with its hum, tilt and clipping, scaled to IRE. */
#pragma once

#include "composite/signal/field.h"
#include "composite/signal/samples.h"

/* How many lines it keeps before the first field and after the second. */
#define SL_RECORD_MARGIN 3

/* Start at zero. */
typedef struct {
  SlField *fields[2]; /* the caller's, in the order that they came */

  float *ire;
  int count, capacity;
  double rate;
  gint64 first; /* the number of ire[0] in the stream */

  double starts[2 * SL_MAX_FIELD_LINES]; /* 0H of each line, as a position in `ire` */
  int n_lines, second_field; /* the latter is its first line */

  gboolean has_codes; /* a converter's, so that the rest mean something */
  double limits[2]; /* its lowest and highest code, in IRE */
  double range, clipped; /* the share of its codes in use, and of the samples at its limits */
  double tips_clipped; /* the last, of the sync tips alone */
} SlRecord;

/* These go by `fields`, which are wholly filled in. */
void sl_record_take_samples (SlRecord *record, const SlSamples *samples, double rate);
void sl_record_take_fields (SlRecord *record);
void sl_record_clear (SlRecord *record);

static inline const SlStandard *
sl_record_standard (const SlRecord *record)
{
  return record->fields[1]->info.standard;
}

static inline gboolean
sl_record_has_hsync (const SlRecord *record)
{
  return record->fields[0]->info.has_hsync && record->fields[1]->info.has_hsync;
}

static inline double
sl_record_samples_per_us (const SlRecord *record)
{
  return record->rate * 1e-6;
}

/* Over the lines of the first field's picture, and between these times after 0H. */
double sl_record_mean (const SlRecord *record, SlLineWindow window);
