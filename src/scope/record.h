/* Holds one frame of the input signal, scaled to IRE, with its hum, tilt and clipping intact. */
#pragma once

#include "composite/signal/field.h"
#include "composite/signal/samples.h"

/* The record keeps this many extra lines before the first field and after the second. */
#define SL_RECORD_MARGIN 3

/* Initialize a record to all zeros. */
typedef struct {
  SlField *fields[2]; /* owned by the caller, in order of arrival */

  float *ire;
  int count, capacity;
  double rate;
  gint64 first; /* the index of ire[0] in the stream */

  double starts[2 * SL_MAX_FIELD_LINES]; /* 0H of each line, as a position in `ire` */
  int n_lines, second_field; /* second_field is the index of that field's first line */

  gboolean has_codes; /* the input is integer ADC codes; the members below are valid only then */
  double limits[2]; /* the lowest and highest code, in IRE */
  double range, clipped; /* fractions: of the code range in use, and of samples at a limit */
  double tips_clipped; /* the fraction of sync tip samples at a limit */
} SlRecord;

/* Both `fields` must be completely filled in before a record takes its samples or fields. */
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

/* Returns the mean level within `window`, over the first field's picture lines. */
double sl_record_mean (const SlRecord *record, SlLineWindow window);
