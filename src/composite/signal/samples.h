/* A view of the part of a sample stream that is in memory. */
#pragma once

#include "composite/signal/sample-kernels.h"

typedef struct {
  const SlSampleKernels *kernels;
  SlSampleFormat format;
  const guint8 *data; /* holds samples [first, end) of the stream */
  gint64 first, end;
  gboolean complete; /* no more will come */
} SlSamples;

/* Its usual name, such as U16LE. */
const char *sl_sample_format_name (SlSampleFormat format);
gboolean sl_sample_format_from_name (const char *name, SlSampleFormat *format);
int sl_sample_size (SlSampleFormat format);

typedef struct {
  float blanking, per_ire;
} SlSampleLevels;

/* Where a format has the signal when nothing else says: SMPTE 244M's levels, or volts. */
SlSampleLevels sl_sample_levels (SlSampleFormat format);

/* A complete stream of `size` bytes. */
SlSamples sl_samples_wrap (SlSampleFormat format, const guint8 *data, gsize size);

/* Whether all samples before `position` that will ever exist are here. */
static inline gboolean
sl_samples_available (const SlSamples *samples, double position)
{
  return samples->complete || position <= (double) samples->end;
}

/* Positions outside the view repeat the nearest sample. The view must not be empty. */
void sl_samples_read (const SlSamples *samples, float *out, gint64 from, int count);

/* Samples that arrive in pieces, which may end inside one. `view` holds the whole ones. */
typedef struct {
  SlSamples view;
  GByteArray *bytes;
} SlSampleQueue;

SlSampleQueue sl_sample_queue_new (SlSampleFormat format);
void sl_sample_queue_clear (SlSampleQueue *queue);
void sl_sample_queue_append (SlSampleQueue *queue, const guint8 *data, gsize size);

/* `first` is not beyond the view's end. */
void sl_sample_queue_drop_before (SlSampleQueue *queue, gint64 first);
