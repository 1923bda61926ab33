/* Turns an element's input, of samples or of stored fields, into fields on the grid. */
#include "cvbs/gstcvbsinput.h"

#include "common/gstscanlineutils.h"

/* A DISCONT buffer stamped this close to where the last one ended has lost nothing. */
#define CONTINUITY_TOLERANCE (10 * GST_USECOND)

gboolean
gst_cvbs_input_set_caps (GstCvbsInput *self, const GstCaps *caps)
{
  self->has_fields = gst_cvbs_fields_from_caps (&self->fields, caps);
  return self->has_fields || gst_cvbs_info_from_caps (&self->samples, caps);
}

SlRaster
gst_cvbs_input_raster_in_caps (const GstCaps *caps)
{
  GstCvbsInput input = { 0 };

  gst_cvbs_input_set_caps (&input, caps);
  return input.has_fields ? (SlRaster){ input.fields.standard->scan, input.fields.mode }
                          : input.samples.raster;
}

static void
release_buffer (GstCvbsInput *self)
{
  if (self->buffer) {
    gst_buffer_unmap (self->buffer, &self->map);
    gst_clear_buffer (&self->buffer);
  }
}

void
gst_cvbs_input_reset (GstCvbsInput *self)
{
  release_buffer (self);
  g_clear_pointer (&self->receiver, sl_receiver_free);
  self->is_running = FALSE;
}

GstClockTime
gst_cvbs_input_time (const GstCvbsInput *self, double position)
{
  return self->origin +
      (GstClockTime) (MAX (position, 0) *
          (self->has_fields ? 1 : (double) GST_SECOND / self->samples.rate));
}

gboolean
gst_cvbs_input_breaks (const GstCvbsInput *self, const GstBuffer *buffer)
{
  const guint64 position =
      self->has_fields ? self->progress : self->progress / sl_sample_size (self->samples.format);

  /* Some of the last buffer is left only if downstream refused what was made of it. */
  return self->buffer ||
      (GST_BUFFER_IS_DISCONT (buffer) && self->is_running && GST_BUFFER_PTS_IS_VALID (buffer) &&
          ABS (GST_CLOCK_DIFF (gst_cvbs_input_time (self, (double) position),
              GST_BUFFER_PTS (buffer))) > CONTINUITY_TOLERANCE);
}

GstFlowReturn
gst_cvbs_input_accept (GstCvbsInput *self, GstStreamTransform *element, GstBuffer *buffer,
    SlRaster expected, SlFieldFill fill)
{
  if ((self->has_fields && gst_buffer_get_size (buffer) < sl_stored_size (&self->fields)) ||
      !gst_buffer_map (buffer, &self->map, GST_MAP_READ)) {
    gst_buffer_unref (buffer);
    return gst_scanline_fail_to_map (element);
  }
  self->buffer = buffer;
  self->used = 0;
  self->has_had_data |= self->map.size > 0;
  if (!self->is_running) {
    if (!self->has_fields)
      self->receiver = sl_receiver_new (expected, self->samples.format, self->samples.rate, fill);
    self->origin = GST_BUFFER_PTS_IS_VALID (buffer) ? GST_BUFFER_PTS (buffer)
                                                    : gst_stream_transform_position (element);
    self->progress = 0;
    self->is_running = TRUE;
  }
  return GST_FLOW_OK;
}

void
gst_cvbs_input_finish (const GstCvbsInput *self, GstStreamTransform *element)
{
  if (self->has_had_data && !self->has_given_field)
    GST_ELEMENT_ERROR (element, STREAM, DECODE,
        ("The capture ended before one whole field. At least 40 ms of signal is sure to hold one."),
        (NULL));
}

static gboolean
unpack (GstCvbsInput *self, SlField *field, SlStandardId wanted)
{
  const GstBuffer *buffer = self->buffer;
  SlStoredFormat format = self->fields;
  const SlStandard *named = sl_standard (wanted);

  if (!buffer)
    return FALSE;
  if (wanted != SL_STANDARD_AUTO && named->scan == format.standard->scan &&
      named->line_samples == format.standard->line_samples)
    format.standard = named;

  const SlScan *scan = format.standard->scan;
  const int parity = format.mode == SL_INTERLACED && gst_cvbs_fields_parity (buffer);
  const gboolean has_sync = gst_cvbs_fields_have_sync (buffer);
  const guint64 start = GST_BUFFER_PTS_IS_VALID (buffer)
      ? MAX (GST_BUFFER_PTS (buffer), self->origin) - self->origin
      : self->progress;

  self->progress = start +
      (GST_BUFFER_DURATION_IS_VALID (buffer) ? GST_BUFFER_DURATION (buffer)
                                             : (guint64) (sl_scan_field_lines (scan, parity) /
                                                   sl_scan_line_rate (scan) * GST_SECOND));
  field->info = (SlFieldInfo){ format.standard, format.mode, parity, (double) start,
    (double) self->progress, has_sync, has_sync, has_sync };
  sl_stored_unpack (&format, field, self->map.data);
  release_buffer (self);
  return TRUE;
}

static gboolean
receive (
    GstCvbsInput *self, SlField *field, SlStandardId standard, gboolean draining, SlSlices *slices)
{
  sl_receiver_set_standard (self->receiver, standard);
  while (!sl_receiver_next (self->receiver, field, slices)) {
    if (self->buffer && self->used < self->map.size) {
      const gsize taken = sl_receiver_feed (
          self->receiver, self->map.data + self->used, self->map.size - self->used);

      self->used += taken;
      self->progress += taken;
    } else if (draining && !sl_receiver_is_finished (self->receiver)) {
      sl_receiver_finish (self->receiver);
    } else {
      release_buffer (self);
      return FALSE;
    }
  }
  return TRUE;
}

gboolean
gst_cvbs_input_next (
    GstCvbsInput *self, SlField *field, SlStandardId standard, gboolean draining, SlSlices *slices)
{
  const gboolean has_field = self->is_running &&
      (self->has_fields ? unpack (self, field, standard)
                        : receive (self, field, standard, draining, slices));

  self->has_given_field |= has_field;
  return has_field;
}

int
gst_cvbs_input_delay (const GstCvbsInput *self, const SlScan *scan)
{
  return self->has_fields ? 0 : sl_receiver_delay (scan);
}
