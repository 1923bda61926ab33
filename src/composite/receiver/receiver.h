/* The decoder's first half: a stream of samples in, line-locked fields out. */
#pragma once

#include "composite/signal/field.h"
#include "composite/signal/samples.h"
#include "cpu/slices.h"

typedef struct SlReceiver SlReceiver;

/* Fields have the expected raster until the signal shows its own. */
SlReceiver *sl_receiver_new (
    SlRaster expected, SlSampleFormat format, double rate, SlFieldFill fill);
void sl_receiver_free (SlReceiver *receiver);

/* A named standard holds for signals with its number of lines. Others go by their bursts. */
void sl_receiver_set_standard (SlReceiver *receiver, SlStandardId standard);

/* Takes some of the bytes and says how many. Memory is bounded as long as this is called only
 * when there is no field to be had. */
gsize sl_receiver_feed (SlReceiver *receiver, const guint8 *data, gsize size);
void sl_receiver_finish (SlReceiver *receiver);
gboolean sl_receiver_is_finished (const SlReceiver *receiver);

/* Moves on to the next field whose picture is whole, or returns FALSE until it is fed. Without
 * sync, fields keep coming at the last known rate. */
gboolean sl_receiver_next (SlReceiver *receiver, SlField *field, SlSlices *slices);

/* The most lines after a field's start that must arrive before it comes out. */
int sl_receiver_delay (const SlScan *scan);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlReceiver, sl_receiver_free)
