/* A view of the part of a sample stream that is in memory. */
#include "composite/signal/samples.h"

static const struct {
  const char *name;
  int size;
  SlSampleLevels levels;
} formats[SL_SAMPLE_N_FORMATS] = {
  [SL_SAMPLE_U8] = { "U8", 1, { 60, 1.4F } },
  [SL_SAMPLE_S8] = { "S8", 1, { 60 - 128, 1.4F } },
  [SL_SAMPLE_U16] = { "U16LE", 2, { 60 * 256, 1.4F * 256 } },
  [SL_SAMPLE_S16] = { "S16LE", 2, { (60 - 128) * 256, 1.4F * 256 } },
  [SL_SAMPLE_F32] = { "F32LE", 4, { 0, 1 / 140.0F } },
};

const char *
sl_sample_format_name (SlSampleFormat format)
{
  return formats[format].name;
}

gboolean
sl_sample_format_from_name (const char *name, SlSampleFormat *format)
{
  for (SlSampleFormat known = 0; known < SL_SAMPLE_N_FORMATS; known++) {
    if (g_strcmp0 (name, formats[known].name) == 0) {
      *format = known;
      return TRUE;
    }
  }
  return FALSE;
}

int
sl_sample_size (SlSampleFormat format)
{
  return formats[format].size;
}

SlSampleLevels
sl_sample_levels (SlSampleFormat format)
{
  return formats[format].levels;
}

SlSamples
sl_samples_wrap (SlSampleFormat format, const guint8 *data, gsize size)
{
  return (SlSamples){
    .kernels = sl_sample_kernels (sl_cpu_level ()),
    .format = format,
    .data = data,
    .end = (gint64) (size / sl_sample_size (format)),
    .complete = TRUE,
  };
}

static void
load (const SlSamples *self, float *out, gint64 from, int count)
{
  self->kernels->load (
      out, self->data + (from - self->first) * sl_sample_size (self->format), count, self->format);
}

void
sl_samples_read (const SlSamples *self, float *out, gint64 from, int count)
{
  const int begin = (int) CLAMP (self->first - from, 0, count);
  const int end = (int) CLAMP (self->end - from, 0, count);

  for (int i = 0; i < begin; i++)
    load (self, out + i, self->first, 1);
  if (end > begin)
    load (self, out + begin, from + begin, end - begin);
  for (int i = end; i < count; i++)
    load (self, out + i, self->end - 1, 1);
}

SlSampleQueue
sl_sample_queue_new (SlSampleFormat format)
{
  SlSampleQueue self = { sl_samples_wrap (format, NULL, 0), g_byte_array_new () };

  self.view.complete = FALSE;
  return self;
}

void
sl_sample_queue_clear (SlSampleQueue *self)
{
  g_clear_pointer (&self->bytes, g_byte_array_unref);
}

void
sl_sample_queue_append (SlSampleQueue *self, const guint8 *data, gsize size)
{
  g_byte_array_append (self->bytes, data, size);
  self->view.data = self->bytes->data;
  self->view.end = self->view.first + self->bytes->len / sl_sample_size (self->view.format);
}

void
sl_sample_queue_drop_before (SlSampleQueue *self, gint64 first)
{
  if (first > self->view.first) {
    g_byte_array_remove_range (
        self->bytes, 0, (first - self->view.first) * sl_sample_size (self->view.format));
    self->view.first = first;
  }
}
