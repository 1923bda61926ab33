/* Transforms caps across a deinterlacer, in either direction. */
#include "filters/gstdeinterlacecaps.h"

#include <gst/video/video.h>

static void
scale_fraction (GValue *out, const GValue *in, int n, int d)
{
  int out_n = G_MAXINT, out_d = 1;

  /* On overflow the result stays at G_MAXINT / 1, which is right for the open end of a range. */
  gst_util_fraction_multiply (gst_value_get_fraction_numerator (in),
      gst_value_get_fraction_denominator (in), n, d, &out_n, &out_d);
  gst_value_set_fraction (g_value_init (out, GST_TYPE_FRACTION), out_n, out_d);
}

static void
scale_fraction_or_range (GValue *out, const GValue *in, int n, int d)
{
  g_auto (GValue) min = G_VALUE_INIT;
  g_auto (GValue) max = G_VALUE_INIT;

  if (GST_VALUE_HOLDS_FRACTION (in)) {
    scale_fraction (out, in, n, d);
  } else {
    scale_fraction (&min, gst_value_get_fraction_range_min (in), n, d);
    scale_fraction (&max, gst_value_get_fraction_range_max (in), n, d);
    gst_value_set_fraction_range (g_value_init (out, GST_TYPE_FRACTION_RANGE), &min, &max);
  }
}

/* Appends a copy of the structure in another mode, with its frame rate times n / d. */
static void
append (GstCaps *caps, const GstStructure *original, GstVideoInterlaceMode mode, int n, int d)
{
  GstStructure *s = gst_structure_copy (original);
  const GValue *rate = gst_structure_get_value (original, "framerate");
  GValue scaled = G_VALUE_INIT;

  if (rate && GST_VALUE_HOLDS_LIST (rate)) {
    g_value_init (&scaled, GST_TYPE_LIST);
    for (guint i = 0; i < gst_value_list_get_size (rate); i++) {
      GValue item = G_VALUE_INIT;

      scale_fraction_or_range (&item, gst_value_list_get_value (rate, i), n, d);
      gst_value_list_append_and_take_value (&scaled, &item);
    }
  } else if (rate) {
    scale_fraction_or_range (&scaled, rate, n, d);
  }
  if (rate)
    gst_structure_take_value (s, "framerate", &scaled);
  gst_structure_set (
      s, "interlace-mode", G_TYPE_STRING, gst_video_interlace_mode_to_string (mode), NULL);
  gst_structure_remove_field (s, "field-order");
  gst_caps_append_structure_full (caps, s,
      mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE
          ? gst_caps_features_new (GST_CAPS_FEATURE_FORMAT_INTERLACED, NULL)
          : NULL);
}

static gboolean
allows (const GstStructure *s, GstVideoInterlaceMode mode)
{
  const GValue *modes = gst_structure_get_value (s, "interlace-mode");
  g_auto (GValue) value = G_VALUE_INIT;

  g_value_set_static_string (
      g_value_init (&value, G_TYPE_STRING), gst_video_interlace_mode_to_string (mode));
  return !modes || gst_value_intersect (NULL, modes, &value);
}

GstCaps *
gst_deinterlace_transform_caps (
    GstPadDirection direction, const GstCaps *caps, gboolean force, int multiple)
{
  static const GstVideoInterlaceMode modes[] = { GST_VIDEO_INTERLACE_MODE_PROGRESSIVE,
    GST_VIDEO_INTERLACE_MODE_INTERLEAVED, GST_VIDEO_INTERLACE_MODE_MIXED,
    GST_VIDEO_INTERLACE_MODE_ALTERNATE };
  GstCaps *result = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    const GstStructure *s = gst_caps_get_structure (caps, i);
    /* Fixed caps with no interlace-mode are progressive. */
    const gboolean implied =
        gst_caps_is_fixed (caps) && !gst_structure_has_field (s, "interlace-mode");

    for (gsize m = 0; m < (implied && direction == GST_PAD_SINK ? 1 : G_N_ELEMENTS (modes)); m++) {
      const int factor = m > 0 || force ? multiple : 1;

      if (direction == GST_PAD_SINK && allows (s, modes[m]))
        append (result, s, modes[0], factor, 1);
      else if (direction == GST_PAD_SRC && allows (s, modes[0]))
        append (result, s, modes[m], 1, factor);
    }
  }
  return result;
}
