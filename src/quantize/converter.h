/* A propagation converter: one comparator for each bit, most significant first, where each decision
 * selects the next comparator's threshold. */
#pragma once

#include <glib.h>

#define SL_MAX_CONVERTER_BITS 8
#define SL_MAX_CODES (1 << SL_MAX_CONVERTER_BITS)
#define SL_MEASURED_BITS 4

typedef struct {
  int bits;
  double full_scale; /* volts */
  double thresholds[SL_MAX_CODES - 1]; /* volts; entry k - 1 decides between codes k - 1 and k */
} SlConverter;

SlConverter sl_converter_ideal (int bits, double full_scale);

/* Returns the measured 4-bit converter, or its first `bits` stages, up to SL_MEASURED_BITS. */
SlConverter sl_converter_measured (int bits, double full_scale);

int sl_converter_code (const SlConverter *converter, double volts);

/* Errors are in ideal steps (LSB), against the line through the first and last transitions. */
typedef struct {
  double offset; /* of the first transition */
  double gain_error; /* of the last transition, minus the offset */
  double inl, dnl; /* the maximum absolute integral and differential nonlinearity */
  double snr; /* dB: full scale over the rms error, for an input spread evenly over it */
  int n_missing;
  int missing[SL_MAX_CODES];
} SlConverterStats;

void sl_converter_measure (const SlConverter *converter, SlConverterStats *stats);
