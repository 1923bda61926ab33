/* Lets players open a raw capture: a typefinder, and a subclass of cvbsparse for decodebin.
 *
 *   gst-launch-1.0 filesrc location=capture.u8 ! decodebin ! videoconvert ! videoscale ! \
 *       autovideosink
 */
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "composite/receiver/probe.h"
#include "cvbs/gstcvbsparse.h"

#define MEDIA_TYPE "video/x-cvbs-capture"

/* The typefinder runs on every file whose type is uncertain, so the search is kept short. */
#define MAX_SEARCH_BYTES (2 << 20)
#define HEAD_SIZE 16384

static void
find_capture (GstTypeFind *find, gpointer unused)
{
  const guint64 length = gst_type_find_get_length (find);
  const guint8 *data = gst_type_find_peek (find, 0, HEAD_SIZE);
  SlProbe probe = {
    .formats = SL_PROBE_ANY_FORMAT, .limit = MAX_SEARCH_BYTES, .wanted = HEAD_SIZE
  };
  SlProbeStatus status =
      data && !sl_probe_looks_random (data, HEAD_SIZE) ? SL_PROBE_NEEDS_MORE : SL_PROBE_NO_SIGNAL;

  while (status == SL_PROBE_NEEDS_MORE) {
    const gboolean is_all = length > 0 && probe.wanted >= length;
    const guint size = (guint) (is_all ? length : probe.wanted);

    data = gst_type_find_peek (find, 0, size);
    status = data ? sl_probe_run (&probe, data, size, is_all) : SL_PROBE_NO_SIGNAL;
  }
  if (status == SL_PROBE_FOUND && probe.is_proven)
    gst_type_find_suggest_empty_simple (find, GST_TYPE_FIND_MAXIMUM, MEDIA_TYPE);
}

static gboolean
register_typefinder (GstPlugin *plugin)
{
  g_autoptr (GstCaps) caps = gst_caps_new_empty_simple (MEDIA_TYPE);

  return gst_type_find_register (plugin, MEDIA_TYPE, GST_RANK_MARGINAL, find_capture,
      "u8,s8,u16,s16,r8,r16", caps, NULL, NULL);
}

GST_TYPE_FIND_REGISTER_DEFINE_CUSTOM (cvbscapture, register_typefinder);

/* cvbsparse accepts any caps, so decodebin would pick it for every file if it had a rank. This
 * ranked subclass accepts only the typefinder's caps. */
static void
file_parse_class_init (gpointer klass, gpointer data)
{
  gst_element_class_set_static_metadata (klass, "Composite video file parser", "Codec/Parser/Video",
      "cvbsparse, for files that are known to be raw composite video", GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SINK, MEDIA_TYPE);
}

static gboolean
register_file_parse (GstPlugin *plugin)
{
  GTypeQuery parent;

  g_type_query (gst_cvbs_parse_get_type (), &parent);
  return gst_element_register (plugin, "cvbsfileparse", GST_RANK_PRIMARY,
      g_type_register_static_simple (parent.type, "GstCvbsFileParse", parent.class_size,
          file_parse_class_init, parent.instance_size, NULL, 0));
}

GST_ELEMENT_REGISTER_DEFINE_CUSTOM (cvbsfileparse, register_file_parse);
