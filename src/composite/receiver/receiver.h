/* The receiver, which is the decoder's first half: turns raw samples into line-locked 4fsc
 * fields. */
#pragma once

#include "composite/signal/field.h"
#include "composite/signal/samples.h"
#include "cpu/slices.h"

typedef struct SlReceiver SlReceiver;

/* Fields have the `expected` raster until the signal's own raster is detected. */
SlReceiver *sl_receiver_new (
    SlRaster expected, SlSampleFormat format, double rate, SlFieldFill fill);
void sl_receiver_free (SlReceiver *receiver);

/* Forces a standard for signals that have its line count. For any other signal, and with
 * SL_STANDARD_AUTO, the standard is detected from the colour burst. */
void sl_receiver_set_standard (SlReceiver *receiver, SlStandardId standard);

/* Returns the number of bytes consumed, which may be less than `size`. Memory stays bounded
 * provided that the caller feeds only after sl_receiver_next() has returned FALSE. */
gsize sl_receiver_feed (SlReceiver *receiver, const guint8 *data, gsize size);
void sl_receiver_finish (SlReceiver *receiver);
gboolean sl_receiver_is_finished (const SlReceiver *receiver);

/* Fills in the next field whose whole picture is in the stream, or returns FALSE if more input is
 * needed. Without sync, the receiver free-runs at the last known field rate. */
gboolean sl_receiver_next (SlReceiver *receiver, SlField *field, SlSlices *slices);

/* The latency: the maximum number of lines, from a field's start, that must arrive before the field
 * is returned. */
int sl_receiver_delay (const SlScan *scan);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlReceiver, sl_receiver_free)
