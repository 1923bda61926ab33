/* bandmerge: makes one picture of three or four grey ones: red, green, blue and infrared.
 *
 *   gst-launch-1.0 bandmerge name=m ! bandmap bands=irg ! videoconvert ! autovideosink \
 *       videotestsrc ! m. videotestsrc pattern=ball ! m. videotestsrc pattern=snow ! m. \
 *       videotestsrc pattern=circular ! m.
 *
 * The base class is GstAggregator, because GstVideoAggregator matches frames by time, and drops or
 * repeats them to fit its output rate. Bands must be matched by their order, each frame exactly
 * once, and they often come from still images that have no timestamps.
 */
#include <gst/base/gstaggregator.h>
#include <string.h>

#include "bands/bands.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlinepool.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlinevideo.h"

#define SINK_CAPS GST_VIDEO_CAPS_MAKE ("{ GRAY8, GRAY16_LE, GRAY16_BE }")

G_DECLARE_FINAL_TYPE (GstBandMergePad, gst_band_merge_pad, GST, BAND_MERGE_PAD, GstAggregatorPad)
G_DECLARE_FINAL_TYPE (GstBandMerge, gst_band_merge, GST, BAND_MERGE, GstAggregator)

struct _GstBandMergePad {
  GstAggregatorPad parent;

  GstVideoInfo info; /* of the next queued buffer; the pad's caps may be newer */
};

struct _GstBandMerge {
  GstAggregator parent;

  GstVideoInfo info; /* of the output */
  gboolean has_merged;
};

G_DEFINE_TYPE (GstBandMergePad, gst_band_merge_pad, GST_TYPE_AGGREGATOR_PAD);
G_DEFINE_TYPE (GstBandMerge, gst_band_merge, GST_TYPE_AGGREGATOR);
GST_ELEMENT_REGISTER_DEFINE (bandmerge, "bandmerge", GST_RANK_NONE, gst_band_merge_get_type ());

#define PARENT GST_AGGREGATOR_CLASS (gst_band_merge_parent_class)

typedef struct {
  GstAggregatorPad *pads[SL_N_BANDS]; /* indexed by band; the infrared pad may be NULL */
  GstBuffer *heads[SL_N_BANDS]; /* each pad's next buffer, still queued */
  GstVideoInfo infos[SL_N_BANDS];
  int count;
} Inputs;

static void
inputs_clear (Inputs *inputs)
{
  for (int band = 0; band < SL_N_BANDS; band++) {
    gst_clear_buffer (&inputs->heads[band]);
    gst_clear_object (&inputs->pads[band]);
  }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Inputs, inputs_clear)

static GstPad *
get_band_pad (GstBandMerge *self, int band)
{
  return gst_element_get_static_pad (
      GST_ELEMENT (self), gst_scanline_intern_name ("sink_%d", band));
}

/* Handles EOS on the band `ended`. EOS before the first frame is an error if another band has a
 * frame, because a decoder may end silently on a file that it cannot read. */
static GstFlowReturn
end_with (GstBandMerge *self, const Inputs *inputs, int ended)
{
  for (int band = 0; band < inputs->count && !self->has_merged; band++) {
    if (inputs->heads[band]) {
      GST_ELEMENT_ERROR (self, STREAM, FAILED,
          ("The %s band, on sink_%d, ended with no picture. Check that its file is whole, and of "
           "the kind that its decoder reads.",
              sl_band_names[ended], ended),
          (NULL));
      return GST_FLOW_ERROR;
    }
  }
  return GST_FLOW_EOS;
}

/* Returns GST_AGGREGATOR_FLOW_NEED_DATA until every pad has a buffer. */
static GstFlowReturn
find_inputs (GstBandMerge *self, Inputs *inputs)
{
  for (int band = 0; band < SL_N_BANDS; band++) {
    inputs->pads[band] = (GstAggregatorPad *) get_band_pad (self, band);
    inputs->count += inputs->pads[band] && inputs->count == band;
  }
  if (inputs->count < 3) {
    GST_ELEMENT_ERROR (self, CORE, PAD,
        ("bandmerge needs red, green and blue on sink_0, sink_1 and sink_2, and may have infrared "
         "on sink_3."),
        (NULL));
    return GST_FLOW_ERROR;
  }
  for (int band = 0; band < inputs->count; band++) {
    inputs->heads[band] = gst_aggregator_pad_peek_buffer (inputs->pads[band]);
    inputs->infos[band] = GST_BAND_MERGE_PAD (inputs->pads[band])->info;
  }
  for (int band = 0; band < inputs->count; band++) {
    if (!inputs->heads[band] && gst_aggregator_pad_is_eos (inputs->pads[band]))
      return end_with (self, inputs, band);
  }
  for (int band = 0; band < inputs->count; band++) {
    const GstVideoInfo *info = &inputs->infos[band], *red = &inputs->infos[0];

    if (!inputs->heads[band])
      return GST_AGGREGATOR_FLOW_NEED_DATA;
    if (!info->finfo)
      return GST_FLOW_NOT_NEGOTIATED;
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
  GST_VIDEO_INFO_FIELD_ORDER (&info) = GST_VIDEO_INFO_FIELD_ORDER (red);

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

  const char *format = gst_structure_get_string (gst_caps_get_structure (offered, 0), "format");

  GST_ELEMENT_ERROR (aggregator, CORE, NEGOTIATION,
      ("The next element does not take this %s image. Put videoconvert after bandmerge%s.", format,
          g_str_equal (format, "RGBA64_LE")
              ? ", which may cut it to 8 bits, or keep all 16 by writing it raw with filesink"
              : ""),
      (NULL));
  return GST_FLOW_ERROR;
}

static gboolean
gst_band_merge_negotiated_src_caps (GstAggregator *aggregator, GstCaps *caps)
{
  return gst_video_info_from_caps (&GST_BAND_MERGE (aggregator)->info, caps);
}

/* The base class turns a GAP event into an empty buffer with the GAP flag. */
static gboolean
is_gap (GstBuffer *buffer)
{
  return GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_GAP) && gst_buffer_get_size (buffer) == 0;
}

/* Returns the running time of PTS + fraction * duration, for a band's next buffer. */
static GstClockTime
time_in (const Inputs *inputs, int band, double fraction)
{
  const GstBuffer *head = inputs->heads[band];
  const GstSegment *segment = &inputs->pads[band]->segment;

  if (segment->format != GST_FORMAT_TIME || !GST_BUFFER_PTS_IS_VALID (head) ||
      !GST_BUFFER_DURATION_IS_VALID (head))
    return GST_CLOCK_TIME_NONE;
  return gst_segment_to_running_time (segment, GST_FORMAT_TIME,
      GST_BUFFER_PTS (head) + (GstClockTime) (fraction * (double) GST_BUFFER_DURATION (head)));
}

static gboolean
is_before (GstClockTime a, GstClockTime b)
{
  return GST_CLOCK_TIME_IS_VALID (b) && a < b;
}

/* A live band that has lost frames would stay out of step, so the other bands drop the matching
 * frames. */
static gboolean
drop_stale_frames (const Inputs *inputs)
{
  gboolean has_dropped = FALSE;

  for (int band = 0; band < inputs->count; band++) {
    gboolean is_stale = FALSE;

    for (int other = 0; other < inputs->count; other++)
      is_stale |= is_before (time_in (inputs, band, 1), time_in (inputs, other, 0));
    has_dropped |= is_stale && gst_aggregator_pad_drop_buffer (inputs->pads[band]);
  }
  return has_dropped;
}

/* Drops the merged buffers. A gap stays queued for as long as it covers the leading band's next
 * frame. */
static void
consume (const Inputs *inputs, int leader)
{
  const GstClockTime next = time_in (inputs, leader, 1.5);

  for (int band = 0; band < inputs->count; band++) {
    if (band == leader || !is_gap (inputs->heads[band]) ||
        !is_before (next, time_in (inputs, band, 1)))
      gst_aggregator_pad_drop_buffer (inputs->pads[band]);
  }
}

/* A band in a gap is filled with 0, and the output is flagged as a gap. */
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
    g_auto (GstVideoFrame) in = { 0 };

    if (is_gap (inputs->heads[band])) {
      sl_plane_fill (&image.planes[band], sl_image_kernels (sl_cpu_level ()), 0);
      GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_GAP);
      continue;
    }
    if (!gst_video_frame_map (&in, &inputs->infos[band], inputs->heads[band], GST_MAP_READ))
      return FALSE;

    const SlImage grey = gst_scanline_image (&in);

    sl_band_copy (&image.planes[band], &grey.planes[0],
        GST_VIDEO_FRAME_FORMAT (&in) == GST_VIDEO_FORMAT_GRAY16_BE);
  }
  return TRUE;
}

/* Frames are matched by their order. The output takes the timestamps and metas of the leading band,
 * which is the first band that is not in a gap. */
static GstFlowReturn
gst_band_merge_aggregate (GstAggregator *aggregator, gboolean timeout)
{
  GstBandMerge *self = GST_BAND_MERGE (aggregator);
  g_auto (Inputs) inputs = { 0 };
  GstFlowReturn flow = find_inputs (self, &inputs);
  int leader = 0;

  if (flow != GST_FLOW_OK)
    return flow;
  if (GST_CLOCK_TIME_IS_VALID (gst_aggregator_get_latency (aggregator)) &&
      drop_stale_frames (&inputs))
    return GST_FLOW_OK;
  while (leader < inputs.count - 1 && is_gap (inputs.heads[leader]))
    leader++;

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
  gst_scanline_copy_metadata (buffer, inputs.heads[leader]);
  if (!merge (self, &inputs, buffer))
    return gst_scanline_fail_to_map (self);
  consume (&inputs, leader);
  self->has_merged = TRUE;

  const GstSegment *segment = &inputs.pads[leader]->segment;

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
  if (gst_scanline_configure_pool (pool, caps, size, min, max))
    return TRUE;

  /* A pool that rejects a configuration may have substituted values that are still acceptable. */
  g_autoptr (GstStructure) changed = gst_buffer_pool_get_config (pool);

  if (gst_buffer_pool_config_validate_params (changed, caps, size, min, max) &&
      gst_buffer_pool_set_config (pool, g_steal_pointer (&changed)))
    return TRUE;
  gst_object_unref (pool);
  pool = gst_video_buffer_pool_new ();
  gst_query_set_nth_allocation_pool (query, 0, pool, size, min, 0);
  return gst_scanline_configure_pool (pool, caps, size, min, 0);
}

static gboolean
gst_band_merge_start (GstAggregator *aggregator)
{
  GST_BAND_MERGE (aggregator)->has_merged = FALSE;
  return TRUE;
}

/* The base class serializes these events with the buffers. */
static gboolean
gst_band_merge_sink_event (GstAggregator *aggregator, GstAggregatorPad *pad, GstEvent *event)
{
  GstCaps *caps;

  if (GST_EVENT_TYPE (event) == GST_EVENT_CAPS) {
    gst_event_parse_caps (event, &caps);
    if (!gst_video_info_from_caps (&GST_BAND_MERGE_PAD (pad)->info, caps)) {
      gst_event_unref (event);
      return FALSE;
    }
  }
  return PARENT->sink_event (aggregator, pad, event);
}

/* Sources are asked for a size and a rate that downstream takes. */
static gboolean
gst_band_merge_sink_query (GstAggregator *aggregator, GstAggregatorPad *pad, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) != GST_QUERY_CAPS)
    return PARENT->sink_query (aggregator, pad, query);

  g_autoptr (GstCaps) own = gst_pad_get_pad_template_caps (GST_PAD (pad));
  g_autoptr (GstCaps) wanted = gst_pad_peer_query_caps (aggregator->srcpad, NULL);
  GstCaps *filter;

  gst_query_parse_caps (query, &filter);

  g_autoptr (GstCaps) result =
      gst_scanline_filter_caps (gst_scanline_caps_in_formats (wanted, own), filter);

  gst_query_set_caps_result (query, result);
  return TRUE;
}

/* A pad's number selects its band. A request without a number gets the first free band. */
static GstAggregatorPad *
gst_band_merge_create_new_pad (
    GstAggregator *aggregator, GstPadTemplate *template, const char *name, const GstCaps *caps)
{
  for (int band = 0; band < SL_N_BANDS; band++) {
    g_autoptr (GstPad) taken = get_band_pad (GST_BAND_MERGE (aggregator), band);
    const char *own = gst_scanline_intern_name ("sink_%d", band);

    if (!taken && (!name || strchr (name, '%') || g_str_equal (name, own)))
      return PARENT->create_new_pad (aggregator, template, own, caps);
  }
  return NULL;
}

static void
gst_band_merge_class_init (GstBandMergeClass *klass)
{
  static GstStaticPadTemplate sink = GST_STATIC_PAD_TEMPLATE (
      "sink_%u", GST_PAD_SINK, GST_PAD_REQUEST, GST_STATIC_CAPS (SINK_CAPS));
  static GstStaticPadTemplate src = GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
      GST_STATIC_CAPS (GST_VIDEO_CAPS_MAKE ("{ RGBA, RGBx, RGB, RGBA64_LE }")));
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstAggregatorClass *aggregator_class = GST_AGGREGATOR_CLASS (klass);

  gst_element_class_set_static_metadata (element_class, "Band merger", "Filter/Video",
      "Makes one picture of three or four grey ones", GST_SCANLINE_AUTHOR);
  gst_element_class_add_static_pad_template_with_gtype (
      element_class, &sink, gst_band_merge_pad_get_type ());
  gst_element_class_add_static_pad_template_with_gtype (
      element_class, &src, GST_TYPE_AGGREGATOR_PAD);
  gst_type_mark_as_plugin_api (gst_band_merge_pad_get_type (), 0);
  aggregator_class->create_new_pad = gst_band_merge_create_new_pad;
  aggregator_class->start = gst_band_merge_start;
  aggregator_class->sink_event = gst_band_merge_sink_event;
  aggregator_class->sink_query = gst_band_merge_sink_query;
  aggregator_class->aggregate = gst_band_merge_aggregate;
  aggregator_class->update_src_caps = gst_band_merge_update_src_caps;
  aggregator_class->negotiated_src_caps = gst_band_merge_negotiated_src_caps;
  aggregator_class->decide_allocation = gst_band_merge_decide_allocation;
}

static void
gst_band_merge_init (GstBandMerge *self)
{
}

static void
gst_band_merge_pad_class_init (GstBandMergePadClass *klass)
{
}

static void
gst_band_merge_pad_init (GstBandMergePad *self)
{
}
