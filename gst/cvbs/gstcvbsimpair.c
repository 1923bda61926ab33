/* cvbsimpair: damages a clean composite signal, repeatably.
 *
 *   gst-launch-1.0 cvbstestsrc ! cvbsimpair preset=vhs ! cvbsdec ! videoconvert ! videoscale ! \
 *       autovideosink
 */
#include "common/gstcvbscaps.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "common/gststreamtransform.h"
#include "composite/encoder/impairer.h"
#include "cvbs/gstcvbsstandard.h"

typedef enum {
  PRESET_NONE,
  PRESET_VHS,
  PRESET_ANTENNA,
  PRESET_LONG_CABLE,
  N_PRESETS
} Preset;

G_DECLARE_FINAL_TYPE (GstCvbsImpair, gst_cvbs_impair, GST, CVBS_IMPAIR, GstStreamTransform)

struct _GstCvbsImpair {
  GstStreamTransform parent;

  SlImpairment settings;
  Preset preset;

  GstCvbsInfo info;

  /* The current run of samples. */
  SlImpairer *impairer;
  GstClockTime origin;
  guint64 n_samples_out;
};

G_DEFINE_TYPE (GstCvbsImpair, gst_cvbs_impair, GST_TYPE_STREAM_TRANSFORM);
GST_ELEMENT_REGISTER_DEFINE (cvbsimpair, "cvbsimpair", GST_RANK_NONE, gst_cvbs_impair_get_type ());

GST_SCANLINE_DEFINE_ENUM (preset_get_type, "GstCvbsImpairPreset",
    { PRESET_NONE, "No damage", "none" }, { PRESET_VHS, "A worn tape", "vhs" },
    { PRESET_ANTENNA, "A weak broadcast with an echo", "antenna" },
    { PRESET_LONG_CABLE, "Loss and an earth loop", "long-cable" })

#define AT(member) G_STRUCT_OFFSET (SlImpairment, member)

static const struct {
  const char *name, *nick, *blurb;
  gsize offset;
  double min, max;
  double values[N_PRESETS];
} amounts[] = {
  { "noise", "Noise", "IRE rms", AT (noise), 0, 100, { 0, 2.5, 7, 1 } },
  { "hum", "Hum", "IRE peak", AT (hum), 0, 100, { 0, 0, 0, 8 } },
  { "hum-frequency", "Hum frequency", "Hz", AT (hum_frequency), 1, 1e7, { 60, 60, 60, 60 } },
  { "ghost", "Ghost", "An echo's share of the signal", AT (ghost), -1, 1, { 0, 0, 0.15, 0.04 } },
  { "ghost-delay", "Ghost delay", "Microseconds", AT (ghost_delay), 0, SL_IMPAIR_MAX_GHOST_US,
      { 1.5, 1.5, 1.5, 0.6 } },
  { "bandwidth", "Bandwidth", "Hz at -3 dB (0 = no limit)", AT (bandwidth), 0, 1e8,
      { 0, 2.5e6, 0, 2.2e6 } },
  { "gain", "Gain", "Scales the signal about blanking", AT (gain), 0, 10, { 1, 1, 0.8, 0.7 } },
  { "offset", "Offset", "IRE", AT (offset), -200, 200, { 0 } },
  { "wow", "Wow", "Peak error of speed, in percent", AT (wow), 0, SL_IMPAIR_MAX_WOW, { 0, 0.1 } },
  { "jitter", "Jitter", "Microseconds rms", AT (jitter), 0, SL_IMPAIR_MAX_JITTER_US, { 0, 0.03 } },
  { "head-switch", "Head switch", "The step in time near each field's end, in microseconds",
      AT (head_switch), -SL_IMPAIR_MAX_SWITCH_US, SL_IMPAIR_MAX_SWITCH_US, { 0, 2 } },
  { "dropouts", "Dropouts", "How many in a second", AT (dropouts), 0, 15000, { 0, 60 } },
};

/* The preset supplies only the properties that have not been set. */
static SlImpairment
take_settings (GstCvbsImpair *self)
{
  SlImpairment settings = GST_SCANLINE_READ (self, settings);
  const Preset preset = GST_SCANLINE_READ (self, preset);

  for (gsize i = 0; i < G_N_ELEMENTS (amounts); i++) {
    if (!gst_scanline_was_set (self, amounts[i].name))
      G_STRUCT_MEMBER (double, &settings, amounts[i].offset) = amounts[i].values[preset];
  }
  return settings;
}

static GstFlowReturn
gst_cvbs_impair_accept (GstStreamTransform *trans, GstBuffer *input)
{
  GstCvbsImpair *self = GST_CVBS_IMPAIR (trans);
  g_autoptr (GstBuffer) buffer = input;
  GstMapInfo map;

  if (!self->impairer) {
    self->impairer = sl_impairer_new (self->info.format, self->info.rate);
    self->origin = GST_BUFFER_PTS_IS_VALID (buffer) ? GST_BUFFER_PTS (buffer)
                                                    : gst_stream_transform_position (trans);
    self->n_samples_out = 0;
  }
  if (!gst_buffer_map (buffer, &map, GST_MAP_READ))
    return gst_scanline_fail_to_map (self);
  sl_impairer_feed (self->impairer, map.data, map.size);
  gst_buffer_unmap (buffer, &map);
  return GST_FLOW_OK;
}

static GstFlowReturn
gst_cvbs_impair_produce (GstStreamTransform *trans, gboolean draining, GstBuffer **out)
{
  GstCvbsImpair *self = GST_CVBS_IMPAIR (trans);
  const int count = self->impairer ? sl_impairer_ready (self->impairer, draining) : 0;
  g_autoptr (GstBuffer) buffer = NULL;
  GstMapInfo map;

  if (count == 0)
    return GST_FLOW_OK;

  const GstFlowReturn flow = gst_stream_transform_acquire (trans, &buffer);

  if (flow != GST_FLOW_OK)
    return flow;
  gst_cvbs_info_stamp (
      &self->info, buffer, self->origin, self->n_samples_out, self->n_samples_out + count);
  gst_scanline_sync_values (self, &GST_BASE_TRANSFORM (self)->segment, GST_BUFFER_PTS (buffer));
  if (!gst_buffer_map (buffer, &map, GST_MAP_WRITE))
    return gst_scanline_fail_to_map (self);

  const SlImpairment settings = take_settings (self);

  sl_impairer_run (self->impairer, map.data, count, &settings);
  gst_buffer_unmap (buffer, &map);
  gst_buffer_set_size (buffer, (gssize) count * sl_sample_size (self->info.format));
  self->n_samples_out += count;
  *out = g_steal_pointer (&buffer);
  return GST_FLOW_OK;
}

static void
gst_cvbs_impair_reset (GstStreamTransform *trans, gboolean hard)
{
  g_clear_pointer (&GST_CVBS_IMPAIR (trans)->impairer, sl_impairer_free);
}

static gboolean
gst_cvbs_impair_set_caps (GstBaseTransform *trans, GstCaps *incaps, GstCaps *outcaps)
{
  GstCvbsImpair *self = GST_CVBS_IMPAIR (trans);

  if (!gst_cvbs_info_from_caps (&self->info, incaps))
    return FALSE;
  gst_stream_transform_configure (GST_STREAM_TRANSFORM (self),
      (gsize) SL_IMPAIR_BLOCK * sl_sample_size (self->info.format),
      gst_cvbs_info_time (&self->info, sl_impairer_delay (self->info.rate)));
  return TRUE;
}

static GstCaps *
gst_cvbs_impair_transform_caps (
    GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps, GstCaps *filter)
{
  return gst_scanline_filter_caps (gst_caps_ref (caps), filter);
}

static void
gst_cvbs_impair_class_init (GstCvbsImpairClass *klass)
{
  GstStreamTransformClass *stream_class = GST_STREAM_TRANSFORM_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Composite video impairer",
      "Filter/Effect/Video", "Damages a composite signal as tapes, cables and aerials do",
      GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SINK, GST_CVBS_CAPS);
  gst_scanline_add_pad_template (klass, GST_PAD_SRC, GST_CVBS_CAPS);

  GST_SCANLINE_BIND (klass, GstCvbsImpair, preset,
      g_param_spec_enum ("preset", "Preset", "Values for the properties that are not set",
          preset_get_type (), PRESET_NONE, GST_SCANLINE_PARAM));
  for (gsize i = 0; i < G_N_ELEMENTS (amounts); i++)
    gst_scanline_bind (G_OBJECT_CLASS (klass),
        G_STRUCT_OFFSET (GstCvbsImpair, settings) + amounts[i].offset, sizeof (double),
        g_param_spec_double (amounts[i].name, amounts[i].nick, amounts[i].blurb, amounts[i].min,
            amounts[i].max, amounts[i].values[PRESET_NONE], GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstCvbsImpair, settings.invert,
      g_param_spec_boolean ("invert", "Invert", "Makes sync the highest level", FALSE,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstCvbsImpair, settings.seed,
      g_param_spec_uint ("seed", "Seed", "The same seed gives the same damage", 0, G_MAXUINT, 0,
          GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (
      klass, GstCvbsImpair, settings.standard, gst_cvbs_param_spec_output_standard ());

  GST_BASE_TRANSFORM_CLASS (klass)->transform_caps = gst_cvbs_impair_transform_caps;
  GST_BASE_TRANSFORM_CLASS (klass)->set_caps = gst_cvbs_impair_set_caps;
  stream_class->accept = gst_cvbs_impair_accept;
  stream_class->produce = gst_cvbs_impair_produce;
  stream_class->reset = gst_cvbs_impair_reset;
}

static void
gst_cvbs_impair_init (GstCvbsImpair *self)
{
  gst_scanline_set_defaults (self);
}
