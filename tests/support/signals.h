/* Composite signals for tests, as floats in IRE that are easy to damage. */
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

/* The row function's source is an SlPattern that has each field's time. */
Signal signal_encode (
    const SlEncoderSettings *settings, SlRowFunc row_func, SlPatternId id, int rate, int frames);

/* SMPTE bars. A progressive signal has two pictures for each frame. */
Signal signal_of_standard (SlStandardId standard, SlScanMode mode, int rate, int frames);

/* These are NTSC. */
Signal signal_of_rows (SlRowFunc row_func, SlPatternId id, int rate, int frames, gboolean colour);
Signal signal_of_pattern (SlPatternId id, int rate, int frames);

/* Each field is a flat grey that gives its number away. */
Signal signal_of_numbered_fields (int rate, int frames);
double numbered_field_level (int field);

void signal_add_noise (Signal *signal, double rms_ire, guint32 seed);

void signal_append (Signal *signal, const Signal *more);

/* Keeps `count` samples from `first`. */
void signal_cut (Signal *signal, int first, int count);

/* As a converter would store it: zero + scale * IRE. */
GBytes *signal_store_scaled (
    const Signal *signal, SlSampleFormat format, double zero, double scale);

/* At levels that use most of the format's range. */
GBytes *signal_store (const Signal *signal, SlSampleFormat format);
