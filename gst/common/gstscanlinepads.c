/* Pad templates and caps negotiation. */
#include "common/gstscanlinepads.h"

#include "common/gstcvbscaps.h"
#include "common/gstscanlineplugin.h"

void
gst_scanline_add_pad_template (gpointer element_class, GstPadDirection direction, const char *caps)
{
  g_autoptr (GstCaps) parsed = gst_caps_from_string (caps);

  GST_MINI_OBJECT_FLAG_SET (parsed, GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new (
          direction == GST_PAD_SRC ? "src" : "sink", direction, GST_PAD_ALWAYS, parsed));
}

GstCaps *
gst_scanline_filter_caps (GstCaps *caps, GstCaps *filter)
{
  g_autoptr (GstCaps) owned = caps;

  return filter ? gst_caps_intersect_full (filter, owned, GST_CAPS_INTERSECT_FIRST)
                : g_steal_pointer (&owned);
}

static GstPadProbeReturn
check_caps (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  /* If the peer has caps that this pad refused, the ordinary negotiation error applies. */
  g_autoptr (GstPad) peer = gst_pad_has_current_caps (pad) ? NULL : gst_pad_get_peer (pad);

  if (peer && !gst_pad_has_current_caps (peer)) {
    g_autoptr (GstCaps) taken = gst_pad_get_pad_template_caps (pad);
    const gboolean takes_samples =
        gst_structure_has_name (gst_caps_get_structure (taken, 0), GST_CVBS_MEDIA_TYPE);
    GstElement *element = GST_PAD_PARENT (pad);

    GST_ELEMENT_ERROR (element, CORE, NEGOTIATION,
        ("The input is bytes with no format. Put %s before %s.",
            takes_samples ? "cvbsparse" : "decodebin ! videoconvert",
            GST_OBJECT_NAME (gst_element_get_factory (element))),
        (NULL));
  }
  return GST_PAD_PROBE_OK;
}

void
gst_scanline_expect_caps (GstPad *sinkpad)
{
  gst_pad_add_probe (sinkpad, GST_PAD_PROBE_TYPE_BUFFER, check_caps, NULL, NULL);
}
