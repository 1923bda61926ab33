/* cvbsscope: a waveform monitor, vectorscope and spectrum analyser for composite video.
 *
 *   gst-launch-1.0 filesrc location=capture.u8 ! cvbsparse ! cvbsscope ! videoconvert ! autovideosink
 */
#include <gst/base/gstadapter.h>
#include <math.h>

#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlinevideo.h"
#include "cvbs/gstcvbsinput.h"
#include "cvbs/gstcvbsspectrum.h"
#include "cvbs/gstcvbsstandard.h"
#include "draw/scope/scope.h"

/* The frame rate is variable, because it follows the signal. */
/* clang-format off */
#define SRC_CAPS "video/x-raw, format = (string) BGRx, " \
    "width = (int) " G_STRINGIFY (SL_SCOPE_WIDTH) ", height = (int) " G_STRINGIFY (SL_SCOPE_HEIGHT) ", " \
    "pixel-aspect-ratio = (fraction) 1/1, framerate = (fraction) 0/1"
/* clang-format on */

/* Two 625-line frames: the frame itself, and one to acquire lock. */
#define SEEK_MARGIN (80 * GST_MSECOND)

/* The line period of 625-line video, which is the longer of the two. */
#define LINE_SECONDS 64e-6

typedef enum {
  VIEW_WAVEFORM,
  VIEW_VECTOR,
  VIEW_RASTER,
  VIEW_SPECTRUM,
} View;

typedef struct {
  View view;
  SlWaveformSettings waveform;
  gboolean post_messages;
} Settings;

G_DECLARE_FINAL_TYPE (GstCvbsScope, gst_cvbs_scope, GST, CVBS_SCOPE, GstCvbsInput)

struct _GstCvbsScope {
  GstCvbsInput input;

  Settings settings;

  GstVideoInfo out_info;
  GstAdapter *history; /* the run's samples from `history_start` on */
  gint64 history_start;
  int n_fields; /* fields in the record so far */
  SlRecord record;
  SlScope *scope;
  GstFFTF32 *fft;
  gboolean has_had_frame, has_warned;
};

G_DEFINE_TYPE (GstCvbsScope, gst_cvbs_scope, GST_TYPE_CVBS_INPUT);
GST_ELEMENT_REGISTER_DEFINE (cvbsscope, "cvbsscope", GST_RANK_NONE, gst_cvbs_scope_get_type ());

#define PARENT GST_BASE_TRANSFORM_CLASS (gst_cvbs_scope_parent_class)

GST_SCANLINE_DEFINE_ENUM (view_get_type, "GstCvbsScopeView",
    { VIEW_WAVEFORM, "Level against time", "waveform" },
    { VIEW_VECTOR, "Hue and saturation", "vector" },
    { VIEW_RASTER, "The whole frame, with sync and blanking", "raster" },
    { VIEW_SPECTRUM, "Level against frequency", "spectrum" })

GST_SCANLINE_DEFINE_ENUM (sweep_get_type, "GstCvbsScopeSweep",
    { SL_SWEEP_LINE, "One line", "line" }, { SL_SWEEP_TWO_LINES, "Two lines", "two-lines" },
    { SL_SWEEP_FIELD, "A field", "field" })

GST_SCANLINE_DEFINE_ENUM (response_get_type, "GstCvbsScopeResponse",
    { SL_RESPONSE_FLAT, "The whole signal", "flat" },
    { SL_RESPONSE_LUMA, "Without the subcarrier", "luma" },
    { SL_RESPONSE_CHROMA, "Only the subcarrier", "chroma" })

static void
gst_cvbs_scope_reset (GstStreamTransform *trans, gboolean hard)
{
  GstCvbsScope *self = GST_CVBS_SCOPE (trans);

  GST_STREAM_TRANSFORM_CLASS (PARENT)->reset (trans, hard);
  if (self->history)
    gst_adapter_clear (self->history);
  self->history_start = self->n_fields = 0;
}

static GstFlowReturn
gst_cvbs_scope_accept (GstStreamTransform *trans, GstBuffer *buffer)
{
  GstCvbsScope *self = GST_CVBS_SCOPE (trans);
  const SlScan *named = sl_standard (GST_SCANLINE_READ (self, input.standard))->scan;

  if (!self->input.has_fields)
    gst_adapter_push (self->history, gst_buffer_ref (buffer));
  return gst_cvbs_input_accept (&self->input, buffer,
      self->input.samples.raster.scan ? self->input.samples.raster
                                      : (SlRaster){ named, SL_INTERLACED },
      SL_FILL_ALL);
}

static void
gst_cvbs_scope_finish (GstStreamTransform *trans)
{
  const GstCvbsScope *self = GST_CVBS_SCOPE (trans);

  if (self->input.has_had_data && !self->has_had_frame)
    GST_ELEMENT_ERROR (self, STREAM, DECODE,
        ("The capture ended before one whole frame. At least 80 ms of signal is sure to hold one."),
        (NULL));
}

/* Drops the samples that a record starting at sample `position` does not need. */
static void
forget_before (GstCvbsScope *self, double position)
{
  const int size = sl_sample_size (self->input.samples.format);
  const gint64 margin = (gint64) ((SL_RECORD_MARGIN + 1) * LINE_SECONDS * self->input.samples.rate);
  const gint64 held = (gint64) gst_adapter_available (self->history) / size;
  const gint64 count =
      CLAMP ((gint64) position - margin - self->history_start, 0, MAX (held - 1, 0));

  gst_adapter_flush (self->history, count * size);
  self->history_start += count;
}

/* A frame is a first field followed by a second field of the same standard and scan mode. In a
 * progressive signal, any field can be either. */
static gboolean
next_frame (GstCvbsScope *self, gboolean draining)
{
  SlField **fields = self->record.fields;

  while (gst_cvbs_input_next (&self->input, fields[self->n_fields], draining)) {
    SlField *last = fields[self->n_fields];
    const gboolean is_interlaced = last->info.mode == SL_INTERLACED;

    if (self->n_fields == 1 && last->info.standard == fields[0]->info.standard &&
        last->info.mode == fields[0]->info.mode && (!is_interlaced || last->info.parity == 1)) {
      self->n_fields = 0;
      self->has_had_frame = TRUE;
      return TRUE;
    }
    fields[self->n_fields] = fields[0];
    fields[0] = last;
    self->n_fields = !is_interlaced || last->info.parity == 0;
    if (!self->input.has_fields)
      forget_before (self, last->info.start_ns * 1e-9 * self->input.samples.rate);
  }
  return FALSE;
}

static void
take_record (GstCvbsScope *self)
{
  if (self->input.has_fields) {
    sl_record_take_fields (&self->record);
    return;
  }

  const GstCvbsInfo *info = &self->input.samples;
  const double wanted = self->record.fields[1]->info.end_ns * 1e-9 * info->rate +
      SL_RECORD_MARGIN * LINE_SECONDS * info->rate;
  const gsize size = MIN (gst_adapter_available (self->history),
      (gsize) MAX (wanted - (double) self->history_start, 1) * sl_sample_size (info->format));
  SlSamples samples = sl_samples_wrap (info->format, gst_adapter_map (self->history, size), size);

  samples.first += self->history_start;
  samples.end += self->history_start;
  sl_record_take_samples (&self->record, &samples, info->rate);
  gst_adapter_unmap (self->history);
}

static void
post_reading (GstCvbsScope *self, const Settings *settings, const SlMeter *meter, GstClockTime pts)
{
  const SlRecord *record = &self->record;
  const int cursor = sl_scope_cursor (record, &settings->waveform);
  GstStructure *s = gst_structure_new (
      "cvbsscope", "timestamp", G_TYPE_UINT64, pts, "locked", G_TYPE_BOOLEAN, meter != NULL, NULL);

  if (meter)
    gst_structure_set (s, "standard", G_TYPE_STRING, sl_record_standard (record)->name,
        "sync-level", G_TYPE_DOUBLE, meter->sync, "sync-width", G_TYPE_DOUBLE, meter->sync_width_us,
        "burst-level", G_TYPE_DOUBLE, meter->burst, "white-level", G_TYPE_DOUBLE, meter->white,
        "line-rate", G_TYPE_DOUBLE, meter->line_rate, NULL);
  if (meter && !isnan (meter->snr_db))
    gst_structure_set (s, "snr", G_TYPE_DOUBLE, meter->snr_db, NULL);
  if (record->has_codes)
    gst_structure_set (
        s, "range", G_TYPE_DOUBLE, record->range, "clipped", G_TYPE_DOUBLE, record->clipped, NULL);
  if (cursor >= 0)
    gst_structure_set (s, "cursor-sample", G_TYPE_INT64, record->first + cursor, "cursor-level",
        G_TYPE_DOUBLE, (double) record->ire[cursor], NULL);
  gst_scanline_post (self, s);
}

static void
draw (
    GstCvbsScope *self, const GstVideoFrame *frame, const Settings *settings, const SlMeter *meter)
{
  const SlPlane screen = gst_scanline_pixels (frame);
  SlScope *scope = self->scope;
  float levels[GST_CVBS_SPECTRUM_SIZE];

  sl_scope_begin (scope, &screen);
  sl_scope_draw_panel (scope, meter);
  switch (settings->view) {
    case VIEW_WAVEFORM:
      sl_scope_draw_waveform (scope, &settings->waveform);
      break;
    case VIEW_VECTOR:
      sl_scope_draw_vectors (scope, MIN (settings->waveform.line, self->record.n_lines));
      break;
    case VIEW_RASTER:
      sl_scope_draw_raster (scope);
      break;
    case VIEW_SPECTRUM:
      gst_cvbs_spectrum (self->fft, levels, &self->record);
      sl_scope_draw_spectrum (scope, levels, GST_CVBS_SPECTRUM_SIZE);
      break;
  }
  sl_scope_end (scope);
}

static gboolean
show_frame (GstCvbsScope *self, GstBuffer *buffer)
{
  const Settings settings = GST_SCANLINE_READ (self, settings);
  g_auto (GstVideoFrame) frame = { 0 };

  if (!gst_video_frame_map (&frame, &self->out_info, buffer, GST_MAP_WRITE))
    return FALSE;
  take_record (self);

  const gboolean is_locked = sl_record_has_hsync (&self->record);
  const SlMeter meter = is_locked ? sl_meter_read (&self->record) : (SlMeter){ 0 };

  sl_record_filter (&self->record, settings.waveform.response);
  draw (self, &frame, &settings, is_locked ? &meter : NULL);
  if (settings.post_messages)
    post_reading (self, &settings, is_locked ? &meter : NULL, GST_BUFFER_PTS (buffer));
  if (sl_scope_is_clipping (&self->record) && !self->has_warned) {
    self->has_warned = TRUE;
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("The converter clips: %.1f%% of the samples are at its limits. Lower its gain, or centre "
         "its offset. If the trace wraps around, the samples are named with the wrong sign.",
            100 * self->record.clipped),
        (NULL));
  }
  return TRUE;
}

static GstFlowReturn
gst_cvbs_scope_produce (GstStreamTransform *trans, gboolean draining, GstBuffer **out)
{
  GstCvbsScope *self = GST_CVBS_SCOPE (trans);
  g_autoptr (GstBuffer) buffer = NULL;

  if (!next_frame (self, draining))
    return GST_FLOW_OK;

  const GstFlowReturn flow = gst_cvbs_input_begin (&self->input,
      self->record.fields[0]->info.start_ns, self->record.fields[1]->info.end_ns, &buffer);

  if (flow != GST_FLOW_OK)
    return flow;
  if (!show_frame (self, buffer))
    return gst_scanline_fail_to_map (self);
  *out = g_steal_pointer (&buffer);
  return GST_FLOW_OK;
}

static gboolean
gst_cvbs_scope_set_caps (GstBaseTransform *trans, GstCaps *incaps, GstCaps *outcaps)
{
  GstCvbsScope *self = GST_CVBS_SCOPE (trans);
  const SlScan *slowest = &sl_scan_625;

  if (!PARENT->set_caps (trans, incaps, outcaps) ||
      !gst_video_info_from_caps (&self->out_info, outcaps))
    return FALSE;
  gst_cvbs_input_configure (&self->input, self->out_info.size, slowest, slowest->lines);
  return TRUE;
}

static gboolean
gst_cvbs_scope_start (GstBaseTransform *trans)
{
  GstCvbsScope *self = GST_CVBS_SCOPE (trans);

  self->record = (SlRecord){ .fields = { sl_field_new (), sl_field_new () } };
  self->history = gst_adapter_new ();
  self->scope = sl_scope_new (&self->record);
  self->fft = gst_cvbs_spectrum_fft_new ();
  self->has_had_frame = self->has_warned = FALSE;
  return PARENT->start (trans);
}

static gboolean
gst_cvbs_scope_stop (GstBaseTransform *trans)
{
  GstCvbsScope *self = GST_CVBS_SCOPE (trans);

  for (int i = 0; i < 2; i++)
    g_clear_pointer (&self->record.fields[i], sl_field_free);
  sl_record_clear (&self->record);
  g_clear_object (&self->history);
  g_clear_pointer (&self->scope, sl_scope_free);
  g_clear_pointer (&self->fft, gst_fft_f32_free);
  return PARENT->stop (trans);
}

static void
gst_cvbs_scope_class_init (GstCvbsScopeClass *klass)
{
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);
  GstStreamTransformClass *stream_class = GST_STREAM_TRANSFORM_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Composite video scope",
      "Filter/Analyzer/Video", "Draws and measures a composite video signal", GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SINK, GST_CVBS_INPUT_CAPS);
  gst_scanline_add_pad_template (klass, GST_PAD_SRC, SRC_CAPS);

  GST_SCANLINE_BIND (klass, GstCvbsScope, settings.view,
      g_param_spec_enum (
          "view", "View", "The instrument", view_get_type (), VIEW_WAVEFORM, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstCvbsScope, settings.waveform.sweep,
      g_param_spec_enum ("sweep", "Sweep", "How much time the waveform spans", sweep_get_type (),
          SL_SWEEP_LINE, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstCvbsScope, settings.waveform.response,
      g_param_spec_enum ("response", "Response",
          "The filter before the waveform, raster and spectrum", response_get_type (),
          SL_RESPONSE_FLAT, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstCvbsScope, settings.waveform.line,
      g_param_spec_int ("line", "Line", "The line of the frame to show (0 = those of the picture)",
          0, 625, 0, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstCvbsScope, settings.waveform.cursor_us,
      g_param_spec_double ("cursor", "Cursor",
          "Microseconds from the sync edge that starts the sweep (-1 = no cursor)", -1, 20000, -1,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstCvbsScope, input.standard, gst_cvbs_param_spec_input_standard ());
  GST_SCANLINE_BIND (
      klass, GstCvbsScope, settings.post_messages, gst_scanline_param_spec_post_messages ());

  trans_class->start = gst_cvbs_scope_start;
  trans_class->stop = gst_cvbs_scope_stop;
  trans_class->set_caps = gst_cvbs_scope_set_caps;
  stream_class->accept = gst_cvbs_scope_accept;
  stream_class->produce = gst_cvbs_scope_produce;
  stream_class->reset = gst_cvbs_scope_reset;
  stream_class->finish = gst_cvbs_scope_finish;
  stream_class->seek_margin = SEEK_MARGIN;
}

static void
gst_cvbs_scope_init (GstCvbsScope *self)
{
  gst_scanline_set_defaults (self);
  gst_base_transform_set_qos_enabled (GST_BASE_TRANSFORM (self), TRUE);
}
