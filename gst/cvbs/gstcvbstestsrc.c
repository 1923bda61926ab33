/* cvbstestsrc: a simulated composite video source, one frame of test pattern a buffer.
 *
 *   gst-launch-1.0 cvbstestsrc pattern=zone-plate ! cvbsdec ! videoconvert ! videoscale ! \
 *       autovideosink
 */
#include <gst/base/gstpushsrc.h>
#include <string.h>

#include "common/gstcvbscaps.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlinepool.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlineseek.h"
#include "composite/encoder/pattern.h"
#include "cvbs/gstcvbsstandard.h"

/* Keeps a whole duration from being truncated to the one below by floating-point error. */
#define DURATION_EPSILON_NS 0.001

G_DECLARE_FINAL_TYPE (GstCvbsTestSrc, gst_cvbs_test_src, GST, CVBS_TEST_SRC, GstPushSrc)

struct _GstCvbsTestSrc {
  GstPushSrc parent;

  SlPattern pattern;
  SlEncoderSettings settings;
  gboolean is_live;

  GstCvbsInfo info;
  SlEncoder *encoder;
  SlEncoderSettings applied; /* the settings that `encoder` was made with */
  gint64 field; /* the next field, counted from `origin` */
  guint64 origin; /* the sample at which the current field timing began */
};

G_DEFINE_TYPE (GstCvbsTestSrc, gst_cvbs_test_src, GST_TYPE_PUSH_SRC);
GST_ELEMENT_REGISTER_DEFINE (
    cvbstestsrc, "cvbstestsrc", GST_RANK_NONE, gst_cvbs_test_src_get_type ());

GST_SCANLINE_DEFINE_ENUM (gst_cvbs_pattern_get_type, "GstCvbsTestSrcPattern",
    { SL_PATTERN_SMPTE, "SMPTE colour bars", "smpte" },
    { SL_PATTERN_BARS_75, "75% colour bars", "bars75" },
    { SL_PATTERN_BARS_100, "100% colour bars", "bars100" },
    { SL_PATTERN_RAMP, "A ramp from black to white", "ramp" },
    { SL_PATTERN_MULTIBURST, "Luma packets from 0.5 to 4.2 MHz", "multiburst" },
    { SL_PATTERN_ZONE_PLATE, "A moving zone plate", "zone-plate" },
    { SL_PATTERN_SPOT, "A white spot that swings on black", "spot" })

/* Returns the duration of one buffer, which holds two fields. */
static double
frame_seconds (GstCvbsTestSrc *self)
{
  const SlEncoderSettings settings = GST_SCANLINE_READ (self, settings);

  return 2 / sl_encoder_field_rate (&settings);
}

static void
follow_settings (GstCvbsTestSrc *self)
{
  const SlEncoderSettings settings = GST_SCANLINE_READ (self, settings);

  if (self->encoder && memcmp (&settings, &self->applied, sizeof settings) == 0)
    return;
  if (self->encoder && !sl_encoder_same_timing (&settings, &self->applied)) {
    self->origin += sl_encoder_field_start (self->encoder, self->field);
    self->field = 0;
  }
  g_clear_pointer (&self->encoder, sl_encoder_free);
  self->encoder = sl_encoder_new (&settings, self->info.format, self->info.rate);
  self->applied = settings;
}

static GstFlowReturn
gst_cvbs_test_src_fill (GstPushSrc *src, GstBuffer *buffer)
{
  GstCvbsTestSrc *self = GST_CVBS_TEST_SRC (src);
  GstMapInfo map;
  gsize size = 0;

  if (!self->info.rate)
    return GST_FLOW_NOT_NEGOTIATED;
  if (!gst_buffer_map (buffer, &map, GST_MAP_WRITE))
    return gst_scanline_fail_to_map (self);
  follow_settings (self);
  gst_cvbs_info_stamp (&self->info, buffer, 0,
      self->origin + sl_encoder_field_start (self->encoder, self->field),
      self->origin + sl_encoder_field_start (self->encoder, self->field + 2));
  gst_object_sync_values (GST_OBJECT (self), GST_BUFFER_PTS (buffer));

  SlPattern pattern = GST_SCANLINE_READ (self, pattern);

  pattern.scan = sl_standard (self->applied.standard)->scan;
  pattern.mode = self->applied.mode;
  for (int i = 0; i < 2; i++, self->field++) {
    pattern.time = (double) self->origin / self->info.rate +
        (double) self->field / sl_encoder_field_rate (&self->applied);
    size += sl_encoder_write_field (
        self->encoder, map.data + size, self->field, sl_pattern_row, &pattern);
  }
  gst_buffer_unmap (buffer, &map);
  gst_buffer_set_size (buffer, (gssize) size);
  return GST_FLOW_OK;
}

static GstCaps *
gst_cvbs_test_src_fixate (GstBaseSrc *src, GstCaps *caps)
{
  return gst_cvbs_fixate_caps (
      caps, GST_SCANLINE_READ (GST_CVBS_TEST_SRC (src), settings.standard));
}

static gboolean
gst_cvbs_test_src_set_caps (GstBaseSrc *src, GstCaps *caps)
{
  GstCvbsTestSrc *self = GST_CVBS_TEST_SRC (src);

  const int old_rate = self->info.rate;

  g_clear_pointer (&self->encoder, sl_encoder_free);
  if (!gst_cvbs_info_from_caps (&self->info, caps))
    return FALSE;
  if (old_rate)
    self->origin = gst_util_uint64_scale_int (self->origin, self->info.rate, old_rate);
  return TRUE;
}

static gboolean
gst_cvbs_test_src_decide_allocation (GstBaseSrc *src, GstQuery *query)
{
  const GstCvbsInfo *info = &GST_CVBS_TEST_SRC (src)->info;

  gst_scanline_require_pool (query, 2 * sl_encoder_max_field_size (info->format, info->rate));
  return GST_BASE_SRC_CLASS (gst_cvbs_test_src_parent_class)->decide_allocation (src, query);
}

static void
gst_cvbs_test_src_get_times (
    GstBaseSrc *src, GstBuffer *buffer, GstClockTime *start, GstClockTime *end)
{
  if (gst_base_src_is_live (src)) {
    *start = GST_BUFFER_PTS (buffer);
    *end = *start + GST_BUFFER_DURATION (buffer);
  }
}

static gboolean
gst_cvbs_test_src_query (GstBaseSrc *src, GstQuery *query)
{
  const double frame_time = frame_seconds (GST_CVBS_TEST_SRC (src)) * GST_SECOND;

  if (GST_QUERY_TYPE (query) == GST_QUERY_LATENCY) {
    gst_query_set_latency (
        query, gst_base_src_is_live (src), (GstClockTime) frame_time, GST_CLOCK_TIME_NONE);
    return TRUE;
  }
  if (GST_QUERY_TYPE (query) == GST_QUERY_DURATION && src->num_buffers >= 0) {
    GstFormat format;

    gst_query_parse_duration (query, &format, NULL);
    if (format == GST_FORMAT_TIME) {
      gst_query_set_duration (
          query, format, (gint64) (frame_time * src->num_buffers + DURATION_EPSILON_NS));
      return TRUE;
    }
  }
  return GST_BASE_SRC_CLASS (gst_cvbs_test_src_parent_class)->query (src, query);
}

static gboolean
gst_cvbs_test_src_is_seekable (GstBaseSrc *src)
{
  return TRUE;
}

static gboolean
gst_cvbs_test_src_event (GstBaseSrc *src, GstEvent *event)
{
  return !gst_scanline_is_reverse_seek (event) &&
      GST_BASE_SRC_CLASS (gst_cvbs_test_src_parent_class)->event (src, event);
}

static gboolean
gst_cvbs_test_src_do_seek (GstBaseSrc *src, GstSegment *segment)
{
  GstCvbsTestSrc *self = GST_CVBS_TEST_SRC (src);
  /* The microsecond keeps a rounded frame time from landing in the frame before. */
  const double seconds = (double) (segment->position + GST_USECOND) / GST_SECOND;

  segment->time = segment->start;
  g_clear_pointer (&self->encoder, sl_encoder_free);
  self->origin = 0;
  self->field = 2 * (gint64) (seconds / frame_seconds (self));
  return TRUE;
}

static gboolean
gst_cvbs_test_src_stop (GstBaseSrc *src)
{
  GstCvbsTestSrc *self = GST_CVBS_TEST_SRC (src);

  g_clear_pointer (&self->encoder, sl_encoder_free);
  self->info.rate = 0;
  return TRUE;
}

/* GstBaseSrc must know whether the source is live before the state changes, which is earlier than
 * start(). */
static void
gst_cvbs_test_src_changed (GObject *object, guint n_pspecs, GParamSpec **pspecs)
{
  GstCvbsTestSrc *self = GST_CVBS_TEST_SRC (object);

  gst_base_src_set_live (GST_BASE_SRC (self), GST_SCANLINE_READ (self, is_live));
  G_OBJECT_CLASS (gst_cvbs_test_src_parent_class)
      ->dispatch_properties_changed (object, n_pspecs, pspecs);
}

static void
gst_cvbs_test_src_class_init (GstCvbsTestSrcClass *klass)
{
  GstBaseSrcClass *src_class = GST_BASE_SRC_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Composite video test source",
      "Source/Video", "Generates test patterns as a sampled NTSC or PAL signal",
      GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SRC, GST_CVBS_CAPS);

  GST_SCANLINE_BIND (klass, GstCvbsTestSrc, pattern.id,
      g_param_spec_enum ("pattern", "Pattern", "The picture", gst_cvbs_pattern_get_type (),
          SL_PATTERN_SMPTE, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstCvbsTestSrc, pattern.spot_amplitude,
      g_param_spec_double ("spot-amplitude", "Spot amplitude",
          "How far the spot swings to either side of the centre, in pixels", 0, 340, 100,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstCvbsTestSrc, pattern.spot_period,
      g_param_spec_double ("spot-period", "Spot period",
          "Seconds for the spot to swing there and back", 0.01, 86400, 2, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (
      klass, GstCvbsTestSrc, settings.standard, gst_cvbs_param_spec_output_standard ());
  GST_SCANLINE_BIND (klass, GstCvbsTestSrc, settings.colour, gst_cvbs_param_spec_colour ());
  GST_SCANLINE_BIND (klass, GstCvbsTestSrc, settings.mode, gst_cvbs_param_spec_scan ());
  GST_SCANLINE_BIND (klass, GstCvbsTestSrc, is_live,
      g_param_spec_boolean ("is-live", "Is live", "Whether to act as a live source", FALSE,
          G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));

  G_OBJECT_CLASS (klass)->dispatch_properties_changed = gst_cvbs_test_src_changed;
  src_class->fixate = gst_cvbs_test_src_fixate;
  src_class->set_caps = gst_cvbs_test_src_set_caps;
  src_class->decide_allocation = gst_cvbs_test_src_decide_allocation;
  src_class->get_times = gst_cvbs_test_src_get_times;
  src_class->query = gst_cvbs_test_src_query;
  src_class->is_seekable = gst_cvbs_test_src_is_seekable;
  src_class->event = gst_cvbs_test_src_event;
  src_class->do_seek = gst_cvbs_test_src_do_seek;
  src_class->stop = gst_cvbs_test_src_stop;
  GST_PUSH_SRC_CLASS (klass)->fill = gst_cvbs_test_src_fill;
}

static void
gst_cvbs_test_src_init (GstCvbsTestSrc *self)
{
  gst_scanline_set_defaults (self);
  gst_base_src_set_format (GST_BASE_SRC (self), GST_FORMAT_TIME);
}
