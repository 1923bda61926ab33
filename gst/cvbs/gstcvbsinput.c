/* The base class of elements that work on fields, from an input of samples or of stored fields. */
#include "cvbs/gstcvbsinput.h"

#include "common/gstscanlinebus.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"

/* A DISCONT buffer still continues the run if it starts this close to the end of the previous
 * buffer. */
#define CONTINUITY_TOLERANCE (10 * GST_USECOND)

G_DEFINE_ABSTRACT_TYPE (GstCvbsInput, gst_cvbs_input, GST_TYPE_STREAM_TRANSFORM);

static gboolean
gst_cvbs_input_set_caps (GstBaseTransform *trans, GstCaps *incaps, GstCaps *outcaps)
{
  GstCvbsInput *self = GST_CVBS_INPUT (trans);

  self->has_fields = gst_cvbs_fields_from_caps (&self->fields, incaps);
  return self->has_fields || gst_cvbs_info_from_caps (&self->samples, incaps);
}

SlRaster
gst_cvbs_input_raster_in_caps (const GstCaps *caps)
{
  SlStoredFormat fields;
  GstCvbsInfo samples;

  if (gst_cvbs_fields_from_caps (&fields, caps))
    return (SlRaster){ fields.standard->scan, fields.mode };
  gst_cvbs_info_from_caps (&samples, caps);
  return samples.raster;
}

static void
release_buffer (GstCvbsInput *self)
{
  if (self->buffer) {
    gst_buffer_unmap (self->buffer, &self->map);
    gst_clear_buffer (&self->buffer);
  }
}

static void
gst_cvbs_input_reset (GstStreamTransform *trans, gboolean hard)
{
  GstCvbsInput *self = GST_CVBS_INPUT (trans);

  release_buffer (self);
  g_clear_pointer (&self->receiver, sl_receiver_free);
  self->is_running = FALSE;
}

GstClockTime
gst_cvbs_input_time (const GstCvbsInput *self, double ns)
{
  return self->origin + (GstClockTime) MAX (ns, 0);
}

/* Returns the timestamp of the end of the input so far. */
static GstClockTime
end_of_input (const GstCvbsInput *self)
{
  if (self->has_fields)
    return self->origin + self->fields_end_ns;

  const guint64 n_samples = self->n_bytes / sl_sample_size (self->samples.format);

  return gst_cvbs_input_time (self, (double) n_samples * GST_SECOND / self->samples.rate);
}

static gboolean
gst_cvbs_input_breaks (GstStreamTransform *trans, GstBuffer *buffer)
{
  GstCvbsInput *self = GST_CVBS_INPUT (trans);

  /* The previous buffer is still held only if downstream refused its output. Its remainder is lost,
   * so the run ends. */
  return self->buffer ||
      (GST_BUFFER_IS_DISCONT (buffer) && self->is_running && GST_BUFFER_PTS_IS_VALID (buffer) &&
          ABS (GST_CLOCK_DIFF (end_of_input (self), GST_BUFFER_PTS (buffer))) >
              CONTINUITY_TOLERANCE);
}

GstFlowReturn
gst_cvbs_input_accept (GstCvbsInput *self, GstBuffer *buffer, SlRaster expected, SlFieldFill fill)
{
  if ((self->has_fields && gst_buffer_get_size (buffer) < sl_stored_size (&self->fields)) ||
      !gst_buffer_map (buffer, &self->map, GST_MAP_READ)) {
    gst_buffer_unref (buffer);
    return gst_scanline_fail_to_map (self);
  }
  self->buffer = buffer;
  self->used = 0;
  self->has_had_data |= self->map.size > 0;
  if (!self->is_running) {
    if (!self->has_fields)
      self->receiver = sl_receiver_new (expected, self->samples.format, self->samples.rate, fill);
    self->origin = GST_BUFFER_PTS_IS_VALID (buffer) ? GST_BUFFER_PTS (buffer)
                                                    : gst_stream_transform_position (&self->parent);
    self->n_bytes = self->fields_end_ns = 0;
    self->is_running = TRUE;
    GST_DEBUG_OBJECT (self, "a run starts at %" GST_TIME_FORMAT, GST_TIME_ARGS (self->origin));
  }
  return GST_FLOW_OK;
}

static void
gst_cvbs_input_finish (GstStreamTransform *trans)
{
  GstCvbsInput *self = GST_CVBS_INPUT (trans);

  if (self->has_had_data && !self->has_output_field)
    GST_ELEMENT_ERROR (self, STREAM, DECODE,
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
  const gboolean has_hsync = gst_cvbs_fields_have_hsync (buffer);
  const guint64 start = GST_BUFFER_PTS_IS_VALID (buffer)
      ? MAX (GST_BUFFER_PTS (buffer), self->origin) - self->origin
      : self->fields_end_ns;

  self->fields_end_ns = start +
      (GST_BUFFER_DURATION_IS_VALID (buffer) ? GST_BUFFER_DURATION (buffer)
                                             : (guint64) (sl_scan_field_lines (scan, parity) /
                                                   sl_scan_line_rate (scan) * GST_SECOND));
  /* A stored field is already aligned vertically, so horizontal sync also implies vertical sync and
   * lock. */
  field->info = (SlFieldInfo){ format.standard, format.mode, parity, (double) start,
    (double) self->fields_end_ns, has_hsync, has_hsync, has_hsync };
  sl_stored_unpack (&format, field, self->map.data);
  release_buffer (self);
  return TRUE;
}

static gboolean
receive (GstCvbsInput *self, SlField *field, SlStandardId standard, gboolean draining)
{
  sl_receiver_set_standard (self->receiver, standard);
  while (!sl_receiver_next (self->receiver, field, self->slices)) {
    if (self->buffer && self->used < self->map.size) {
      const gsize taken = sl_receiver_feed (
          self->receiver, self->map.data + self->used, self->map.size - self->used);

      self->used += taken;
      self->n_bytes += taken;
    } else if (draining && !sl_receiver_is_finished (self->receiver)) {
      sl_receiver_finish (self->receiver);
    } else {
      release_buffer (self);
      return FALSE;
    }
  }
  return TRUE;
}

static void
note_standard (GstCvbsInput *self, const SlStandard *found, SlStandardId wanted)
{
  const SlStandard *named = sl_standard (wanted);

  self->last_standard = found;
  GST_INFO_OBJECT (self, "locked to %s", found->name);
  if (wanted != SL_STANDARD_AUTO && named->scan != found->scan)
    GST_ELEMENT_WARNING (self, STREAM, DECODE,
        ("standard=%s has %d lines, but the signal has %d. It is decoded as %s.", named->name,
            named->scan->lines, found->scan->lines, found->name),
        (NULL));
}

gboolean
gst_cvbs_input_next (GstCvbsInput *self, SlField *field, gboolean draining)
{
  const SlStandardId wanted = GST_SCANLINE_READ (self, standard);
  const SlFieldInfo *info = &field->info;

  sl_slices_set_threads (self->slices, GST_SCANLINE_READ (self, n_threads));
  if (!self->is_running ||
      !(self->has_fields ? unpack (self, field, wanted) : receive (self, field, wanted, draining)))
    return FALSE;
  GST_LOG_OBJECT (self, "field %d at %" GST_TIME_FORMAT ", %s, burst %.1f IRE, %d dropouts",
      info->parity + 1, GST_TIME_ARGS (gst_cvbs_input_time (self, info->start_ns)),
      info->is_locked ? "locked" : "not locked", 2 * field->levels.burst, field->levels.dropouts);
  self->has_output_field = TRUE;
  if (info->is_locked && info->standard != self->last_standard)
    note_standard (self, info->standard, wanted);
  return TRUE;
}

GstFlowReturn
gst_cvbs_input_begin (GstCvbsInput *self, double start_ns, double end_ns, GstBuffer **buffer)
{
  const GstClockTime pts = gst_cvbs_input_time (self, start_ns);

  return gst_stream_transform_begin (
      &self->parent, pts, gst_cvbs_input_time (self, end_ns) - pts, buffer);
}

void
gst_cvbs_input_configure (GstCvbsInput *self, gsize output_size, const SlScan *scan, int lines)
{
  lines += self->has_fields ? 0 : sl_receiver_delay (scan);
  gst_stream_transform_configure (
      &self->parent, output_size, (GstClockTime) (lines / sl_scan_line_rate (scan) * GST_SECOND));
}

static gboolean
gst_cvbs_input_start (GstBaseTransform *trans)
{
  GstCvbsInput *self = GST_CVBS_INPUT (trans);

  self->has_had_data = self->has_output_field = FALSE;
  self->last_standard = NULL;
  self->samples = (GstCvbsInfo){ 0 };
  self->slices = sl_slices_new ();
  return TRUE;
}

static gboolean
gst_cvbs_input_stop (GstBaseTransform *trans)
{
  g_clear_pointer (&GST_CVBS_INPUT (trans)->slices, sl_slices_free);
  return GST_BASE_TRANSFORM_CLASS (gst_cvbs_input_parent_class)->stop (trans);
}

static void
gst_cvbs_input_class_init (GstCvbsInputClass *klass)
{
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);

  trans_class->start = gst_cvbs_input_start;
  trans_class->stop = gst_cvbs_input_stop;
  trans_class->set_caps = gst_cvbs_input_set_caps;
  klass->parent_class.reset = gst_cvbs_input_reset;
  klass->parent_class.breaks = gst_cvbs_input_breaks;
  klass->parent_class.finish = gst_cvbs_input_finish;
  gst_type_mark_as_plugin_api (GST_TYPE_CVBS_INPUT, 0);
}

static void
gst_cvbs_input_init (GstCvbsInput *self)
{
  self->n_threads = 1;
}
