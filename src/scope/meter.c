/* Measures a composite signal's levels, sync width, line rate and signal-to-noise ratio. */
#include "scope/meter.h"

#include <math.h>

/* The search for the sync edges starts inside the pulse, and covers 5 us in each direction. */
#define SYNC_MIDDLE_US 2
#define STEP_US 0.05
#define MAX_EDGE_STEPS 100

/* Clipping this fraction of the sync tip samples hides almost a decibel of their noise. */
#define MAX_TIPS_CLIPPED 0.1

/* Four whole subcarrier cycles, so that chroma averages to zero. */
#define WHITE_SAMPLES 16

/* Returns the time, in microseconds after 0H, at which the average line crosses `level`. The search
 * moves outwards from the middle of the sync pulse, `step` microseconds at a time. */
static double
find_edge (const SlRecord *record, double level, double step)
{
  double us = SYNC_MIDDLE_US, inner = sl_record_mean (record, (SlLineWindow){ us, us });

  for (int i = 0; i < MAX_EDGE_STEPS; i++) {
    const double outer = sl_record_mean (record, (SlLineWindow){ us + step, us + step });

    if (outer >= level)
      return us + (inner < level ? step * (level - inner) / (outer - inner) : 0);
    inner = outer;
    us += step;
  }
  return us;
}

/* Returns the level of the brightest patch that is two rows high. Requiring two rows rejects
 * impulse noise. */
static double
find_white (const SlField *field)
{
  const SlSampleSpan span = sl_4fsc_picture_span (field->info.standard);
  double white = 0;

  for (int x = span.from; x + WHITE_SAMPLES <= span.end; x += WHITE_SAMPLES) {
    float above = 0;

    for (int row = 0; row < sl_field_n_rows (field); row++) {
      float sum = 0;

      for (int i = 0; i < WHITE_SAMPLES; i++)
        sum += field->lines[sl_field_line_of (field, row)][x + i];
      white = MAX (white, MIN (sum, above) / WHITE_SAMPLES);
      above = sum;
    }
  }
  return white;
}

SlMeter
sl_meter_read (const SlRecord *record)
{
  const SlField *field = record->fields[0];
  const int top = sl_field_line_of (field, 0), n_rows = sl_field_n_rows (field) - 1;
  const double half = -field->levels.sync / 2;

  return (SlMeter){
    .sync = field->levels.sync,
    .burst = 2 * field->levels.burst,
    .white = find_white (field),
    .sync_width_us = find_edge (record, half, STEP_US) - find_edge (record, half, -STEP_US),
    .line_rate =
        record->rate * n_rows / MAX (record->starts[top + n_rows] - record->starts[top], 1),
    .snr_db = record->has_codes && record->tips_clipped > MAX_TIPS_CLIPPED
        ? NAN
        : sl_field_levels_snr (&field->levels),
  };
}
