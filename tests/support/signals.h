/* Composite signals for tests. Samples are floats in IRE, so that faults are easy to add. */
#pragma once

#include "composite/encoder/pattern.h"

#define RATE_4FSC 14318181
#define RATE_8FSC 28636363
#define LINE_4FSC 910
#define FRAME_4FSC (525 * LINE_4FSC)
#define FRAME_SECONDS (1001 / 30000.0)

typedef struct {
  float *ire;
  int count;
} Signal;

void signal_clear (Signal *signal);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Signal, signal_clear)

/* `row_func` is called with an SlPattern as its source, which holds the current field's time. */
Signal signal_encode (
    const SlEncoderSettings *settings, SlRowFunc row_func, SlPatternId id, int rate, int frames);

/* Encodes SMPTE bars. In a progressive signal, each of the `frames` holds two pictures. */
Signal signal_of_standard (SlStandardId standard, SlScanMode mode, int rate, int frames);

/* These two functions encode NTSC. */
Signal signal_of_rows (SlRowFunc row_func, SlPatternId id, int rate, int frames, gboolean colour);
Signal signal_of_pattern (SlPatternId id, int rate, int frames);

/* Each field is a flat grey whose luma code, numbered_field_level(), identifies the field. */
Signal signal_of_numbered_fields (int rate, int frames);
double numbered_field_level (int field);

void signal_add_noise (Signal *signal, double rms_ire, guint32 seed);

void signal_append (Signal *signal, const Signal *more);

/* Keeps only the `count` samples that start at index `first`. */
void signal_cut (Signal *signal, int first, int count);

/* Stores the signal as an ADC would: sample = zero + scale * IRE. */
GBytes *signal_store_scaled (
    const Signal *signal, SlSampleFormat format, double zero, double scale);

/* Stores the signal at levels that use most of the format's range. */
GBytes *signal_store (const Signal *signal, SlSampleFormat format);
