/* A resampler for rows that are all read at the same positions, at a ratio near one. */
#pragma once

#include "resample/lowpass.h"
#include "resample/resample-kernels.h"

typedef struct SlRowScaler SlRowScaler;

/* Output i is the filtered input at first + i * step. `count` is rounded up to SL_SCALER_BLOCK. */
SlRowScaler *sl_row_scaler_new (const SlLowpass *filter, double first, double step, int count);
void sl_row_scaler_free (SlRowScaler *scaler);

/* Scales two rows, which may be the same row. The input must be finite under the filter at every
 * output position, and for a further SL_SCALER_BLOCK * |step - 1| + 1 samples on each side. */
void sl_row_scaler_run (
    const SlRowScaler *scaler, float *out_a, const float *in_a, float *out_b, const float *in_b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlRowScaler, sl_row_scaler_free)
