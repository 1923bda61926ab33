/* bandmerge: makes one picture of three or four grey ones: red, green, blue and infrared.
 *
 *   gst-launch-1.0 bandmerge name=m ! bandmap bands=irg ! videoconvert ! autovideosink \
 *       videotestsrc ! m. videotestsrc pattern=ball ! m. videotestsrc pattern=snow ! m. \
 *       videotestsrc pattern=circular ! m.
 */
#include <gst/base/gstaggregator.h>
#include <string.h>

#include "bands/bands.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlineutils.h"
#include "common/gstscanlinevideo.h"

G_DECLARE_FINAL_TYPE (GstBandMerge, gst_band_merge, GST, BAND_MERGE, GstAggregator)

struct _GstBandMerge {
  GstAggregator parent;

  GstVideoInfo info; /* of the output */
};

G_DEFINE_TYPE (GstBandMerge, gst_band_merge, GST_TYPE_AGGREGATOR);
GST_ELEMENT_REGISTER_DEFINE (bandmerge, "bandmerge", GST_RANK_NONE, gst_band_merge_get_type ());

typedef struct {
  GstAggregatorPad *pads[SL_N_BANDS]; /* by their numbers; the last may be NULL */
  GstVideoInfo infos[SL_N_BANDS];
  int count;
} Inputs;

static void
inputs_clear (Inputs *inputs)
{
  for (int band = 0; band < SL_N_BANDS; band++)
    gst_clear_object (&inputs->pads[band]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Inputs, inputs_clear)

/* Gives GST_AGGREGATOR_FLOW_NEED_DATA until all have caps. */
static GstFlowReturn
find_inputs (GstBandMerge *self, Inputs *inputs)
{
  for (int band = 0; band < SL_N_BANDS; band++) {
    char name[16];

    g_snprintf (name, sizeof name, "sink_%d", band);
    inputs->pads[band] = (GstAggregatorPad *) gst_element_get_static_pad (GST_ELEMENT (self), name);
    inputs->count += inputs->pads[band] && inputs->count == band;
  }
  if (inputs->count < 3 || inputs->count != GST_ELEMENT (self)->numsinkpads) {
    GST_ELEMENT_ERROR (self, CORE, PAD,
        ("bandmerge needs red, green and blue on sink_0, sink_1 and sink_2, and may have infrared "
         "on sink_3."),
        (NULL));
    return GST_FLOW_ERROR;
  }
  for (int band = 0; band < inputs->count; band++) {
    g_autoptr (GstCaps) caps = gst_pad_get_current_caps (GST_PAD (inputs->pads[band]));
    const GstVideoInfo *info = &inputs->infos[band], *red = &inputs->infos[0];

    if (gst_aggregator_pad_is_eos (inputs->pads[band]))
      return GST_FLOW_EOS;
    if (!caps || !gst_video_info_from_caps (&inputs->infos[band], caps))
      return GST_AGGREGATOR_FLOW_NEED_DATA;
    if (info->width != red->width || info->height != red->height) {
      GST_ELEMENT_ERROR (self, STREAM, FORMAT,
          ("The %s band is %dx%d, and the red one %dx%d. Scale them to one size.",
              sl_band_names[band], info->width, info->height, red->width, red->height),
          (NULL));
      return GST_FLOW_ERROR;
    }
  }
  return GST_FLOW_OK;
}

static GstCaps *
caps_for (const Inputs *inputs)
{
  const GstVideoInfo *red = &inputs->infos[0];
  gboolean is_deep = FALSE;
  GstVideoInfo info;

  for (int band = 0; band < inputs->count; band++)
    is_deep |= GST_VIDEO_INFO_COMP_DEPTH (&inputs->infos[band], 0) > 8;
  gst_video_info_set_interlaced_format (&info,
      is_deep                  ? GST_VIDEO_FORMAT_RGBA64_LE
          : inputs->count == 4 ? GST_VIDEO_FORMAT_RGBA
                               : GST_VIDEO_FORMAT_RGBx,
      red->interlace_mode, red->width, red->height);
  info.fps_n = red->fps_n;
  info.fps_d = red->fps_d;
  info.par_n = red->par_n;
  info.par_d = red->par_d;

  GstCaps *caps = gst_video_info_to_caps (&info);

  if (GST_VIDEO_INFO_FORMAT (&info) == GST_VIDEO_FORMAT_RGBx) {
    GstStructure *packed = gst_structure_copy (gst_caps_get_structure (caps, 0));

    gst_structure_set (packed, "format", G_TYPE_STRING, "RGB", NULL);
    gst_caps_append_structure (caps, packed);
  }
  return caps;
}

static GstFlowReturn
gst_band_merge_update_src_caps (GstAggregator *aggregator, GstCaps *downstream, GstCaps **caps)
{
  g_auto (Inputs) inputs = { 0 };
  const GstFlowReturn flow = find_inputs (GST_BAND_MERGE (aggregator), &inputs);

  if (flow != GST_FLOW_OK)
    return flow == GST_FLOW_EOS ? GST_AGGREGATOR_FLOW_NEED_DATA : flow;

  g_autoptr (GstCaps) offered = caps_for (&inputs);

  if (gst_caps_can_intersect (offered, downstream)) {
    *caps = gst_caps_intersect_full (offered, downstream, GST_CAPS_INTERSECT_FIRST);
    return GST_FLOW_OK;
  }
  GST_ELEMENT_ERROR (aggregator, CORE, NEGOTIATION,
      ("The next element does not take this %s image. Put videoconvert after bandmerge.",
          gst_structure_get_string (gst_caps_get_structure (offered, 0), "format")),
      (NULL));
  return GST_FLOW_ERROR;
}

static gboolean
gst_band_merge_negotiated_src_caps (GstAggregator *aggregator, GstCaps *caps)
{
  return gst_video_info_from_caps (&GST_BAND_MERGE (aggregator)->info, caps);
}

static gboolean
merge (GstBandMerge *self, const Inputs *inputs, GstBuffer *buffer)
{
  g_auto (GstVideoFrame) out = { 0 };

  if (!gst_video_frame_map (
          &out, &self->info, buffer, GST_MAP_WRITE | (GstMapFlags) GST_VIDEO_FRAME_MAP_FLAG_NO_REF))
    return FALSE;

  const SlImage image = gst_scanline_image (&out);

  if (inputs->count < SL_N_BANDS)
    memset (out.map[0].data, 0xff, out.map[0].size);
  for (int band = 0; band < inputs->count; band++) {
    g_autoptr (GstBuffer) input = gst_aggregator_pad_pop_buffer (inputs->pads[band]);
    g_auto (GstVideoFrame) in = { 0 };

    if (!input || !gst_video_frame_map (&in, &inputs->infos[band], input, GST_MAP_READ))
      return FALSE;
    if (band == 0)
      gst_buffer_copy_into (
          buffer, input, GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS, 0, -1);

    const SlImage grey = gst_scanline_image (&in);

    sl_band_copy (&image.planes[band], &grey.planes[0],
        GST_VIDEO_FRAME_FORMAT (&in) == GST_VIDEO_FORMAT_GRAY16_BE);
  }
  return TRUE;
}

/* Frames are matched by their order, and take the first band's times. */
static GstFlowReturn
gst_band_merge_aggregate (GstAggregator *aggregator, gboolean timeout)
{
  GstBandMerge *self = GST_BAND_MERGE (aggregator);
  g_auto (Inputs) inputs = { 0 };
  GstFlowReturn flow = find_inputs (self, &inputs);

  for (int band = 0; band < inputs.count && flow == GST_FLOW_OK; band++)
    flow = gst_aggregator_pad_has_buffer (inputs.pads[band]) ? flow : GST_AGGREGATOR_FLOW_NEED_DATA;
  if (flow != GST_FLOW_OK)
    return flow;

  g_autoptr (GstCaps) caps = caps_for (&inputs);
  g_autoptr (GstCaps) current = gst_pad_get_current_caps (aggregator->srcpad);

  if ((!current || !gst_caps_can_intersect (caps, current)) &&
      !gst_aggregator_negotiate (aggregator))
    return gst_scanline_negotiation_flow (aggregator->srcpad);

  g_autoptr (GstBufferPool) pool = gst_aggregator_get_buffer_pool (aggregator);
  g_autoptr (GstBuffer) buffer = NULL;

  if (!pool || !gst_buffer_pool_set_active (pool, TRUE))
    return gst_scanline_negotiation_flow (aggregator->srcpad);
  flow = gst_buffer_pool_acquire_buffer (pool, &buffer, NULL);
  if (flow != GST_FLOW_OK)
    return flow;
  if (!merge (self, &inputs, buffer))
    return gst_scanline_fail_to_map (self);

  const GstSegment *segment = &inputs.pads[0]->segment;

  if (segment->format == GST_FORMAT_TIME &&
      !gst_segment_is_equal (segment, &GST_AGGREGATOR_PAD (aggregator->srcpad)->segment))
    gst_aggregator_update_segment (aggregator, segment);
  return gst_aggregator_finish_buffer (aggregator, g_steal_pointer (&buffer));
}

static gboolean
gst_band_merge_decide_allocation (GstAggregator *aggregator, GstQuery *query)
{
  g_autoptr (GstBufferPool) pool = NULL;
  guint size, min, max;
  GstCaps *caps;

  gst_scanline_require_pool (query, GST_BAND_MERGE (aggregator)->info.size);
  gst_query_parse_allocation (query, &caps, NULL);
  gst_query_parse_nth_allocation_pool (query, 0, &pool, &size, &min, &max);

  GstStructure *config = gst_buffer_pool_get_config (pool);

  gst_buffer_pool_config_set_params (config, caps, size, min, max);
  return gst_buffer_pool_set_config (pool, config);
}

static void
gst_band_merge_class_init (GstBandMergeClass *klass)
{
  static GstStaticPadTemplate sink = GST_STATIC_PAD_TEMPLATE ("sink_%u", GST_PAD_SINK,
      GST_PAD_REQUEST, GST_STATIC_CAPS (GST_VIDEO_CAPS_MAKE ("{ GRAY8, GRAY16_LE, GRAY16_BE }")));
  static GstStaticPadTemplate src = GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
      GST_STATIC_CAPS (GST_VIDEO_CAPS_MAKE ("{ RGBA, RGBx, RGB, RGBA64_LE }")));
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstAggregatorClass *aggregator_class = GST_AGGREGATOR_CLASS (klass);

  gst_element_class_set_static_metadata (element_class, "Band merger", "Filter/Video",
      "Makes one picture of three or four grey ones", GST_SCANLINE_AUTHOR);
  gst_element_class_add_static_pad_template_with_gtype (
      element_class, &sink, GST_TYPE_AGGREGATOR_PAD);
  gst_element_class_add_static_pad_template_with_gtype (
      element_class, &src, GST_TYPE_AGGREGATOR_PAD);
  aggregator_class->aggregate = gst_band_merge_aggregate;
  aggregator_class->update_src_caps = gst_band_merge_update_src_caps;
  aggregator_class->negotiated_src_caps = gst_band_merge_negotiated_src_caps;
  aggregator_class->decide_allocation = gst_band_merge_decide_allocation;
}

static void
gst_band_merge_init (GstBandMerge *self)
{
}
