/* Makes a composite signal from pictures, one field at a time. */
#pragma once

#include "composite/signal/samples.h"
#include "composite/signal/vbi.h"

/* Black to white is 0 to 1 in y; pb and pr run from -0.5 to 0.5. Values may lie outside. */
typedef struct {
  float y[SL_PICTURE_WIDTH], pb[SL_PICTURE_WIDTH], pr[SL_PICTURE_WIDTH];
} SlSourceRow;

/* Fills `out` with a row of the full frame, which in a progressive signal is one field. */
typedef void (*SlRowFunc) (gconstpointer source, int row, SlSourceRow *out);

typedef struct {
  SlStandardId standard;
  gboolean colour; /* if FALSE, the signal has no burst and no chroma */
  SlScanMode mode;
} SlEncoderSettings;

typedef struct SlEncoder SlEncoder;

SlEncoder *sl_encoder_new (const SlEncoderSettings *settings, SlSampleFormat format, int rate);
void sl_encoder_free (SlEncoder *encoder);

/* The first sample of a field, where field 0 is colour field I and starts at sample 0. */
gint64 sl_encoder_field_start (const SlEncoder *encoder, gint64 field);

/* The maximum size of a field of any standard, in bytes. */
gsize sl_encoder_max_field_size (SlSampleFormat format, int rate);

/* The field rate, in Hz. */
double sl_encoder_field_rate (const SlEncoderSettings *settings);

/* Whether fields start at the same times under both settings. */
gboolean sl_encoder_same_timing (const SlEncoderSettings *a, const SlEncoderSettings *b);

/* Sets what the vertical interval of each field carries from now on. */
void sl_encoder_set_data (SlEncoder *encoder, const SlVbi *data);

/* Writes the samples from the start of `field` to the start of the next field, and returns their
 * size in bytes. Fields may be written in any order, and still join seamlessly. */
gsize sl_encoder_write_field (
    SlEncoder *encoder, guint8 *out, gint64 field, SlRowFunc row_func, gconstpointer source);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlEncoder, sl_encoder_free)
