/* One field of 4fsc samples. */
#include "composite/signal/field.h"

#include <math.h>

/* This floor limits the SNR to 80 dB, so that a noiseless signal gives a finite figure. */
#define MIN_NOISE_IRE 0.01

SlField *
sl_field_new (void)
{
  return g_aligned_alloc0 (1, sizeof (SlField), 64);
}

void
sl_field_free (SlField *field)
{
  g_aligned_free (field->chroma);
  g_aligned_free (field);
}

int
sl_field_half_line (const SlField *field)
{
  const SlScan *scan = field->info.standard->scan;
  const int first_pulse =
      scan->lines - field->info.parity + scan->first_broad - scan->vertical_pulses;

  return field->info.mode == SL_INTERLACED && first_pulse % 2 ? first_pulse / 2 : -1;
}

double
sl_field_levels_snr (const SlFieldLevels *levels)
{
  return 20 * log10 (SL_WHITE_IRE / MAX (levels->noise, MIN_NOISE_IRE));
}
