/* propquant: quantizes a picture or a composite signal as a propagation converter does.
 *
 *   gst-launch-1.0 cvbstestsrc ! propquant model=measured ! cvbsdec ! videoconvert ! videoscale ! \
 *       autovideosink
 */
#include <gst/base/gstbasetransform.h>
#include <math.h>

#include "common/gstcvbscaps.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlinepool.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlinevideo.h"
#include "quantize/quantizer.h"

#define CAPS GST_VIDEO_CAPS_MAKE (GST_SCANLINE_IMAGE_FORMATS) "; " GST_CVBS_CAPS

typedef enum {
  MODEL_IDEAL,
  MODEL_MEASURED,
} Model;

G_DECLARE_FINAL_TYPE (GstPropQuant, gst_prop_quant, GST, PROP_QUANT, GstBaseTransform)

struct _GstPropQuant {
  GstBaseTransform parent;

  guint bits;
  double full_scale;
  Model model;
  GArray *thresholds;
  SlQuantizerSettings settings;

  gboolean is_video;
  GstVideoInfo video;
  GstCvbsInfo signal;
  int depth; /* 0 until negotiated */
  SlConverter converter; /* the last valid converter */
  gboolean has_converter;
  SlQuantizer *quantizer;
  GstBuffer *partial_sample; /* the bytes of a sample that the last buffer cut short */
};

G_DEFINE_TYPE (GstPropQuant, gst_prop_quant, GST_TYPE_BASE_TRANSFORM);
GST_ELEMENT_REGISTER_DEFINE (propquant, "propquant", GST_RANK_NONE, gst_prop_quant_get_type ());

#define PARENT GST_BASE_TRANSFORM_CLASS (gst_prop_quant_parent_class)

GST_SCANLINE_DEFINE_ENUM (gst_prop_quant_model_get_type, "GstPropQuantModel",
    { MODEL_IDEAL, "Evenly spaced thresholds", "ideal" },
    { MODEL_MEASURED, "A real 4-bit, 5 V converter", "measured" })

GST_SCANLINE_DEFINE_ENUM (gst_prop_quant_output_get_type, "GstPropQuantOutput",
    { SL_OUTPUT_SCALED, "Codes spread over the full range", "scaled" },
    { SL_OUTPUT_CODES, "The codes themselves", "codes" })

GST_SCANLINE_DEFINE_ENUM (gst_prop_quant_diffusion_get_type, "GstPropQuantDiffusion",
    { SL_DIFFUSION_NONE, "Each sample by itself", "none" },
    { SL_DIFFUSION_IGS, "Improved grey scale", "igs" },
    { SL_DIFFUSION_FLOYD_STEINBERG, "Floyd and Steinberg's", "floyd-steinberg" })

/* Returns NULL on success, or a message that says what is wrong with the properties. */
static char *
read_converter (GstPropQuant *self, SlConverter *converter)
{
  GST_SCANLINE_LOCK (self);
  const guint needed = (1U << self->bits) - 1;

  *converter = sl_converter_ideal ((int) self->bits, self->full_scale);
  if (self->thresholds) {
    if (self->thresholds->len != needed)
      return g_strdup_printf ("bits=%u needs %u thresholds, and %u are given.", self->bits, needed,
          self->thresholds->len);
    for (guint i = 0; i < needed; i++) {
      converter->thresholds[i] = g_array_index (self->thresholds, double, i);
      if (!isfinite (converter->thresholds[i]))
        return g_strdup_printf ("Threshold %u is not a number of volts.", i + 1);
    }
  } else if (self->model == MODEL_MEASURED) {
    if (self->bits > SL_MEASURED_BITS)
      return g_strdup_printf (
          "model=measured has only %d bits. For bits=%u, use model=ideal or give thresholds.",
          SL_MEASURED_BITS, self->bits);
    *converter = sl_converter_measured ((int) self->bits, self->full_scale);
  }
  return NULL;
}

static void
get_stats (gpointer element, GValue *value)
{
  SlConverter converter;
  SlConverterStats stats;
  g_autofree char *problem = read_converter (element, &converter);
  g_auto (GValue) list = G_VALUE_INIT;
  g_auto (GValue) code = G_VALUE_INIT;
  GstStructure *s = gst_structure_new_empty ("propquant-stats");

  if (!problem) {
    sl_converter_measure (&converter, &stats);
    g_value_init (&list, GST_TYPE_ARRAY);
    g_value_init (&code, G_TYPE_INT);
    for (int i = 0; i < stats.n_missing; i++) {
      g_value_set_int (&code, stats.missing[i]);
      gst_value_array_append_value (&list, &code);
    }
    gst_structure_set (s, "offset", G_TYPE_DOUBLE, stats.offset, "gain-error", G_TYPE_DOUBLE,
        stats.gain_error, "inl", G_TYPE_DOUBLE, stats.inl, "dnl", G_TYPE_DOUBLE, stats.dnl, "snr",
        G_TYPE_DOUBLE, stats.snr, NULL);
    gst_structure_set_value (s, "missing-codes", &list);
  }
  g_value_take_boxed (value, s);
}

static gboolean
update_quantizer (GstPropQuant *self)
{
  if (!gst_scanline_take_change (self) && self->quantizer)
    return TRUE;

  const SlQuantizerSettings settings = GST_SCANLINE_READ (self, settings);
  SlConverter converter;
  g_autofree char *problem = read_converter (self, &converter);

  if (problem && !self->has_converter) {
    GST_ELEMENT_ERROR (self, LIBRARY, SETTINGS, ("%s", problem), (NULL));
    return FALSE;
  }
  gst_scanline_warn_of_settings (self, problem, GST_SCANLINE_KEEPS_SETTING);
  if (!problem)
    self->converter = converter;
  self->has_converter = TRUE;
  g_clear_pointer (&self->quantizer, sl_quantizer_free);
  self->quantizer = sl_quantizer_new (&self->converter, &settings, self->depth);
  return TRUE;
}

/* Chroma is left alone, because a coarse quantizer has no level at neutral chroma. */
static gboolean
quantize_video (GstPropQuant *self, GstBuffer *input, GstBuffer *output)
{
  g_auto (GstVideoFrame) in_frame = { 0 };
  g_auto (GstVideoFrame) out_frame = { 0 };

  if (!gst_video_frame_map (&in_frame, &self->video, input, GST_MAP_READ) ||
      !gst_video_frame_map (&out_frame, &self->video, output, GST_MAP_WRITE))
    return FALSE;

  const SlImage in = gst_scanline_image (&in_frame);
  SlImage out = gst_scanline_image (&out_frame);

  out.interlaced = in.interlaced;
  if (in.kind != SL_IMAGE_GREY)
    gst_scanline_copy_frame (&out_frame, &in_frame);
  for (int field = 0; field < sl_image_n_fields (&in); field++) {
    const SlImage from = sl_image_field (&in, field), to = sl_image_field (&out, field);

    for (int plane = 0; plane < (in.kind == SL_IMAGE_RGB ? 3 : 1); plane++)
      sl_quantizer_plane (self->quantizer, &to.planes[plane], &from.planes[plane]);
  }
  return TRUE;
}

static gboolean
quantize_signal (GstPropQuant *self, GstBuffer *input, GstBuffer *output)
{
  g_auto (GstBufferMapInfo) in = { 0 };
  g_auto (GstBufferMapInfo) out = { 0 };

  if (!gst_buffer_map (input, &in, GST_MAP_READ) || !gst_buffer_map (output, &out, GST_MAP_WRITE))
    return FALSE;
  sl_quantizer_stream (self->quantizer, out.data, in.data,
      in.size / sl_sample_size (self->signal.format), self->signal.format);
  return TRUE;
}

static GstFlowReturn
gst_prop_quant_transform (GstBaseTransform *trans, GstBuffer *input, GstBuffer *output)
{
  GstPropQuant *self = GST_PROP_QUANT (trans);

  gst_scanline_sync_values (self, &trans->segment, GST_BUFFER_PTS (input));
  if (!update_quantizer (self))
    return GST_FLOW_ERROR;
  if (!(self->is_video ? quantize_video : quantize_signal) (self, input, output))
    return gst_scanline_fail_to_map (self);
  return GST_FLOW_OK;
}

/* Composite buffers are trimmed to whole samples. They bypass the base class's QoS, which would
 * leave gaps in the signal. */
static GstFlowReturn
gst_prop_quant_submit_input_buffer (GstBaseTransform *trans, gboolean is_discont, GstBuffer *input)
{
  GstPropQuant *self = GST_PROP_QUANT (trans);

  if (self->is_video || !self->depth)
    return PARENT->submit_input_buffer (trans, is_discont, input);
  if (self->partial_sample && !GST_BUFFER_IS_DISCONT (input))
    input = gst_buffer_append (g_steal_pointer (&self->partial_sample), input);
  gst_clear_buffer (&self->partial_sample);

  const gsize size = gst_buffer_get_size (input),
              whole = size - size % sl_sample_size (self->signal.format);

  if (whole < size) {
    self->partial_sample = gst_buffer_copy_region (input, GST_BUFFER_COPY_ALL, whole, size - whole);
    input = gst_buffer_make_writable (input);
    gst_buffer_set_size (input, (gssize) whole);
  }
  if (whole > 0 && gst_base_transform_reconfigure (trans)) {
    trans->queued_buf = input;
    return GST_FLOW_OK;
  }
  gst_buffer_unref (input);
  return whole == 0 ? GST_FLOW_OK : gst_scanline_negotiation_flow (trans->srcpad);
}

static void
forget_stream (GstPropQuant *self)
{
  g_clear_pointer (&self->quantizer, sl_quantizer_free);
  gst_clear_buffer (&self->partial_sample);
}

static gboolean
gst_prop_quant_set_caps (GstBaseTransform *trans, GstCaps *incaps, GstCaps *outcaps)
{
  GstPropQuant *self = GST_PROP_QUANT (trans);

  forget_stream (self);
  self->is_video = !gst_cvbs_info_from_caps (&self->signal, incaps);
  if (self->is_video && !gst_video_info_from_caps (&self->video, incaps))
    return FALSE;
  self->depth = self->is_video ? (int) GST_VIDEO_INFO_COMP_DEPTH (&self->video, 0)
                               : MIN (16, 8 * sl_sample_size (self->signal.format));
  return TRUE;
}

static gboolean
gst_prop_quant_transform_size (GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps,
    gsize size, GstCaps *othercaps, gsize *othersize)
{
  const GstPropQuant *self = GST_PROP_QUANT (trans);

  *othersize = self->is_video ? self->video.size : size;
  return TRUE;
}

static gboolean
gst_prop_quant_decide_allocation (GstBaseTransform *trans, GstQuery *query)
{
  const GstPropQuant *self = GST_PROP_QUANT (trans);

  if (self->is_video)
    gst_scanline_require_pool (query, self->video.size);
  /* A signal's buffers have any length, which no pool gives. */
  while (!self->is_video && gst_query_get_n_allocation_pools (query) > 0)
    gst_query_remove_nth_allocation_pool (query, 0);
  return PARENT->decide_allocation (trans, query);
}

static gboolean
gst_prop_quant_propose_allocation (GstBaseTransform *trans, GstQuery *decide_query, GstQuery *query)
{
  if (GST_PROP_QUANT (trans)->is_video)
    gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return PARENT->propose_allocation (trans, decide_query, query);
}

static gboolean
gst_prop_quant_sink_event (GstBaseTransform *trans, GstEvent *event)
{
  if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP)
    forget_stream (GST_PROP_QUANT (trans));
  return PARENT->sink_event (trans, event);
}

static gboolean
gst_prop_quant_stop (GstBaseTransform *trans)
{
  forget_stream (GST_PROP_QUANT (trans));
  GST_PROP_QUANT (trans)->depth = 0;
  GST_PROP_QUANT (trans)->has_converter = FALSE;
  return TRUE;
}

static void
gst_prop_quant_class_init (GstPropQuantClass *klass)
{
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Propagation quantizer",
      "Filter/Effect/Video", "Quantizes video or a composite signal with one comparator a bit",
      GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SINK, CAPS);
  gst_scanline_add_pad_template (klass, GST_PAD_SRC, CAPS);

  GST_SCANLINE_BIND (klass, GstPropQuant, bits,
      g_param_spec_uint ("bits", "Bits", "How many comparators there are", 1, SL_MAX_CONVERTER_BITS,
          4, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstPropQuant, full_scale,
      g_param_spec_double ("full-scale", "Full scale",
          "The volts that the input's range stands for", 1e-6, 1e6, 5,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstPropQuant, model,
      g_param_spec_enum ("model", "Model", "Where the thresholds lie, unless they are given",
          gst_prop_quant_model_get_type (), MODEL_IDEAL, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstPropQuant, thresholds,
      gst_scanline_param_spec_numbers (
          "thresholds", "Thresholds", "Volts, in code order: one fewer than there are codes"));
  GST_SCANLINE_BIND (klass, GstPropQuant, settings.output,
      g_param_spec_enum ("output", "Output", "How codes are written",
          gst_prop_quant_output_get_type (), SL_OUTPUT_SCALED, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstPropQuant, settings.diffusion,
      g_param_spec_enum ("diffusion", "Diffusion", "How each sample's error is passed on",
          gst_prop_quant_diffusion_get_type (), SL_DIFFUSION_NONE, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstPropQuant, settings.hold,
      g_param_spec_uint ("hold", "Hold", "Keeps one sample in this many, and repeats it", 1,
          G_MAXUINT16, 1, GST_SCANLINE_PARAM_CONTROLLABLE));
  gst_scanline_bind_getter (klass, get_stats,
      g_param_spec_boxed ("stats", "Statistics", "The converter's static errors",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));

  trans_class->set_caps = gst_prop_quant_set_caps;
  trans_class->transform_size = gst_prop_quant_transform_size;
  trans_class->decide_allocation = gst_prop_quant_decide_allocation;
  trans_class->propose_allocation = gst_prop_quant_propose_allocation;
  trans_class->submit_input_buffer = gst_prop_quant_submit_input_buffer;
  trans_class->transform = gst_prop_quant_transform;
  trans_class->transform_meta = gst_scanline_keeps_meta;
  trans_class->sink_event = gst_prop_quant_sink_event;
  trans_class->stop = gst_prop_quant_stop;
}

static void
gst_prop_quant_init (GstPropQuant *self)
{
  gst_scanline_set_defaults (self);
  gst_base_transform_set_qos_enabled (GST_BASE_TRANSFORM (self), TRUE);
  gst_scanline_init_filter (GST_BASE_TRANSFORM (self));
}
