/* A view of the part of a sample stream that is in memory. */
#pragma once

#include "composite/signal/sample-kernels.h"

typedef struct {
  const SlSampleKernels *kernels;
  SlSampleFormat format;
  const guint8 *data; /* holds samples [first, end) of the stream */
  gint64 first, end;
  gboolean complete; /* the stream ends at `end` */
} SlSamples;

/* The format's name in caps, such as U16LE. */
const char *sl_sample_format_name (SlSampleFormat format);
gboolean sl_sample_format_from_name (const char *name, SlSampleFormat *format);
int sl_sample_size (SlSampleFormat format);

typedef struct {
  float blanking, per_ire;
} SlSampleLevels;

/* A format's default signal levels: those of SMPTE 244M for integers, and volts for floats. */
SlSampleLevels sl_sample_levels (SlSampleFormat format);

/* Returns a view of a complete stream of `size` bytes. */
SlSamples sl_samples_wrap (SlSampleFormat format, const guint8 *data, gsize size);

/* Whether the samples before `position` have all arrived, or the stream has ended. */
static inline gboolean
sl_samples_available (const SlSamples *samples, double position)
{
  return samples->complete || position <= (double) samples->end;
}

/* Positions outside the view repeat the nearest sample. The view must not be empty. */
void sl_samples_read (const SlSamples *samples, float *out, gint64 from, int count);

/* A queue of input bytes, which may end part way through a sample. `view` covers the whole
 * samples. */
typedef struct {
  SlSamples view;
  GByteArray *bytes;
} SlSampleQueue;

SlSampleQueue sl_sample_queue_new (SlSampleFormat format);
void sl_sample_queue_clear (SlSampleQueue *queue);
void sl_sample_queue_append (SlSampleQueue *queue, const guint8 *data, gsize size);

/* `first` must not be beyond the view's end. */
void sl_sample_queue_drop_before (SlSampleQueue *queue, gint64 first);
