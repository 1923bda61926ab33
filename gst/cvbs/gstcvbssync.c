/* cvbssync: locks to sampled composite video, and outputs time-base corrected 4fsc fields.
 *
 *   gst-launch-1.0 filesrc location=capture.u8 ! cvbsparse ! cvbssync ! tbcsink location=capture.tbc
 */
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "cvbs/gstcvbsinput.h"
#include "cvbs/gstcvbsstandard.h"

/* Three 625-line fields: the field itself, and two to acquire lock. */
#define SEEK_MARGIN (60 * GST_MSECOND)

G_DECLARE_FINAL_TYPE (GstCvbsSync, gst_cvbs_sync, GST, CVBS_SYNC, GstCvbsInput)

struct _GstCvbsSync {
  GstCvbsInput input;

  SlField *field; /* the latest field; its standard is NULL before the first */
  SlStoredFormat format;
};

G_DEFINE_TYPE (GstCvbsSync, gst_cvbs_sync, GST_TYPE_CVBS_INPUT);
GST_ELEMENT_REGISTER_DEFINE (cvbssync, "cvbssync", GST_RANK_NONE, gst_cvbs_sync_get_type ());

#define PARENT GST_BASE_TRANSFORM_CLASS (gst_cvbs_sync_parent_class)

static GstFlowReturn
gst_cvbs_sync_accept (GstStreamTransform *trans, GstBuffer *buffer)
{
  GstCvbsSync *self = GST_CVBS_SYNC (trans);

  return gst_cvbs_input_accept (&self->input, buffer,
      (SlRaster){ self->format.standard->scan, self->format.mode }, SL_FILL_ALIGNED);
}

static gboolean
fits_caps (const GstCvbsSync *self)
{
  return self->field->info.standard == self->format.standard &&
      self->field->info.mode == self->format.mode;
}

static GstFlowReturn
gst_cvbs_sync_produce (GstStreamTransform *trans, gboolean draining, GstBuffer **out)
{
  GstCvbsSync *self = GST_CVBS_SYNC (trans);
  const SlFieldInfo *info = &self->field->info;
  g_autoptr (GstBuffer) buffer = NULL;
  GstMapInfo map;

  if (!gst_cvbs_input_next (&self->input, self->field, draining))
    return GST_FLOW_OK;
  if (!fits_caps (self) && (!gst_stream_transform_renegotiate (trans) || !fits_caps (self)))
    return gst_scanline_negotiation_flow (GST_BASE_TRANSFORM_SRC_PAD (trans));

  const GstFlowReturn flow =
      gst_cvbs_input_begin (&self->input, info->start_ns, info->end_ns, &buffer);

  if (flow != GST_FLOW_OK)
    return flow;
  gst_cvbs_fields_mark (buffer, info->parity, info->has_hsync);
  if (!gst_buffer_map (buffer, &map, GST_MAP_WRITE))
    return gst_scanline_fail_to_map (self);
  sl_stored_pack (&self->format, map.data, self->field);
  gst_buffer_unmap (buffer, &map);
  gst_buffer_set_size (buffer, (gssize) sl_stored_size (&self->format));
  *out = g_steal_pointer (&buffer);
  return GST_FLOW_OK;
}

/* The output caps follow the signal. Before the first field, they follow the input caps and the
 * standard property. */
static GstCaps *
gst_cvbs_sync_fixate_caps (
    GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps, GstCaps *othercaps)
{
  GstCvbsSync *self = GST_CVBS_SYNC (trans);
  const SlRaster caps_raster = gst_cvbs_input_raster_in_caps (caps);
  const SlStandard *named = sl_standard (GST_SCANLINE_READ (self, input.standard));
  const SlStoredFormat format = self->field->info.standard
      ? sl_stored_format (self->field->info.standard, self->field->info.mode)
      : sl_stored_format (caps_raster.scan && caps_raster.scan != named->scan
                ? sl_standard_usual (caps_raster.scan)
                : named,
            caps_raster.mode);

  gst_caps_unref (othercaps);
  return gst_cvbs_fields_to_caps (&format);
}

static gboolean
gst_cvbs_sync_set_caps (GstBaseTransform *trans, GstCaps *incaps, GstCaps *outcaps)
{
  GstCvbsSync *self = GST_CVBS_SYNC (trans);

  if (!PARENT->set_caps (trans, incaps, outcaps) ||
      !gst_cvbs_fields_from_caps (&self->format, outcaps))
    return FALSE;

  /* The latency has one extra field, because the first field is held until the vertical sync after
   * next. */
  gst_cvbs_input_configure (&self->input, sl_stored_size (&self->format),
      self->format.standard->scan, sl_stored_height (&self->format));
  return TRUE;
}

static gboolean
gst_cvbs_sync_start (GstBaseTransform *trans)
{
  GstCvbsSync *self = GST_CVBS_SYNC (trans);

  self->field = sl_field_new ();
  return PARENT->start (trans);
}

static gboolean
gst_cvbs_sync_stop (GstBaseTransform *trans)
{
  GstCvbsSync *self = GST_CVBS_SYNC (trans);

  g_clear_pointer (&self->field, sl_field_free);
  return PARENT->stop (trans);
}

static void
gst_cvbs_sync_class_init (GstCvbsSyncClass *klass)
{
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);
  GstStreamTransformClass *stream_class = GST_STREAM_TRANSFORM_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass),
      "Composite video time base corrector", "Filter/Converter/Video",
      "Turns sampled composite video into line-locked fields", GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SINK, GST_CVBS_CAPS);
  gst_scanline_add_pad_template (klass, GST_PAD_SRC, GST_CVBS_FIELDS_MEDIA_TYPE);

  GST_SCANLINE_BIND (klass, GstCvbsSync, input.standard, gst_cvbs_param_spec_input_standard ());
  GST_SCANLINE_BIND (klass, GstCvbsSync, input.n_threads, gst_scanline_param_spec_n_threads ());

  trans_class->start = gst_cvbs_sync_start;
  trans_class->stop = gst_cvbs_sync_stop;
  trans_class->fixate_caps = gst_cvbs_sync_fixate_caps;
  trans_class->set_caps = gst_cvbs_sync_set_caps;
  stream_class->accept = gst_cvbs_sync_accept;
  stream_class->produce = gst_cvbs_sync_produce;
  stream_class->seek_margin = SEEK_MARGIN;
}

static void
gst_cvbs_sync_init (GstCvbsSync *self)
{
  gst_scanline_set_defaults (self);
}
