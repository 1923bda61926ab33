/* tbcsrc: reads the .tbc files of ld-decode and vhs-decode.
 *
 *   gst-launch-1.0 tbcsrc location=tape.tbc ! cvbsdec ! videoconvert ! videoscale ! autovideosink
 */
#include <gst/base/gstpushsrc.h>
#include <string.h>

#include "common/gstinputfiles.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlinepool.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlineseek.h"
#include "cvbs/gstcvbsfields.h"
#include "tbc/reader.h"

G_DECLARE_FINAL_TYPE (GstTbcSrc, gst_tbc_src, GST, TBC_SRC, GstPushSrc)

struct _GstTbcSrc {
  GstPushSrc parent;

  char *location;
  GstCaps *caps; /* under the object lock, while a file is open */

  SlTbcReader *reader;
  gint64 field;
};

static void gst_tbc_src_uri_handler_init (GstURIHandlerInterface *iface);

G_DEFINE_TYPE_WITH_CODE (GstTbcSrc, gst_tbc_src, GST_TYPE_PUSH_SRC,
    G_IMPLEMENT_INTERFACE (GST_TYPE_URI_HANDLER, gst_tbc_src_uri_handler_init));
GST_ELEMENT_REGISTER_DEFINE (tbcsrc, "tbcsrc", GST_RANK_PRIMARY, gst_tbc_src_get_type ());

static const SlScan *
scan_of (const GstTbcSrc *self)
{
  return sl_tbc_reader_format (self->reader)->standard->scan;
}

static GstClockTime
field_time (const GstTbcSrc *self, gint64 field)
{
  const SlScan *scan = scan_of (self);

  return gst_util_uint64_scale (
      (field * scan->lines + 1) / 2, scan->fps_d * GST_SECOND, (guint64) scan->lines * scan->fps_n);
}

static GstFlowReturn
gst_tbc_src_fill (GstPushSrc *src, GstBuffer *buffer)
{
  GstTbcSrc *self = GST_TBC_SRC (src);
  g_autoptr (GError) error = NULL;
  GstMapInfo map;

  if (self->field >= sl_tbc_reader_n_fields (self->reader) ||
      field_time (self, self->field) >= GST_BASE_SRC (src)->segment.stop)
    return GST_FLOW_EOS;
  if (!gst_buffer_map (buffer, &map, GST_MAP_WRITE))
    return gst_scanline_fail_to_map (self);
  sl_tbc_reader_read (self->reader, self->field, map.data, &error);
  gst_buffer_unmap (buffer, &map);
  if (error)
    return gst_scanline_fail (self, GST_RESOURCE_ERROR_READ, error);
  gst_buffer_set_size (buffer, (gssize) sl_stored_size (sl_tbc_reader_format (self->reader)));
  gst_cvbs_fields_mark (buffer, sl_tbc_reader_parity (self->reader, self->field), TRUE);
  GST_BUFFER_PTS (buffer) = field_time (self, self->field);
  GST_BUFFER_OFFSET (buffer) = self->field++;
  GST_BUFFER_OFFSET_END (buffer) = self->field;
  GST_BUFFER_DURATION (buffer) = field_time (self, self->field) - GST_BUFFER_PTS (buffer);
  return GST_FLOW_OK;
}

static GstCaps *
gst_tbc_src_get_caps (GstBaseSrc *src, GstCaps *filter)
{
  GstTbcSrc *self = GST_TBC_SRC (src);
  g_autoptr (GstCaps) any = gst_pad_get_pad_template_caps (src->srcpad);

  GST_SCANLINE_LOCK (self);
  return gst_scanline_filter_caps (gst_caps_ref (self->caps ? self->caps : any), filter);
}

static gboolean
gst_tbc_src_decide_allocation (GstBaseSrc *src, GstQuery *query)
{
  gst_scanline_require_pool (
      query, sl_stored_size (sl_tbc_reader_format (GST_TBC_SRC (src)->reader)));
  return GST_BASE_SRC_CLASS (gst_tbc_src_parent_class)->decide_allocation (src, query);
}

static gboolean
gst_tbc_src_is_seekable (GstBaseSrc *src)
{
  return TRUE;
}

static gboolean
gst_tbc_src_event (GstBaseSrc *src, GstEvent *event)
{
  return !gst_scanline_is_reverse_seek (event) &&
      GST_BASE_SRC_CLASS (gst_tbc_src_parent_class)->event (src, event);
}

/* Seeks to the start of the frame that contains the position. */
static gboolean
gst_tbc_src_do_seek (GstBaseSrc *src, GstSegment *segment)
{
  GstTbcSrc *self = GST_TBC_SRC (src);
  const SlScan *scan = scan_of (self);

  segment->time = segment->start;
  segment->duration = field_time (self, sl_tbc_reader_n_fields (self->reader));
  /* The microsecond keeps a rounded frame time from landing in the frame before. */
  self->field = 2 *
      (gint64) gst_util_uint64_scale (
          segment->position + GST_USECOND, scan->fps_n, scan->fps_d * GST_SECOND);
  return TRUE;
}

static gboolean
gst_tbc_src_start (GstBaseSrc *src)
{
  GstTbcSrc *self = GST_TBC_SRC (src);
  g_autofree char *location = gst_scanline_dup_string (self, &self->location);
  g_autoptr (GPtrArray) warnings = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GError) error = NULL;

  if (!location) {
    GST_ELEMENT_ERROR (
        self, RESOURCE, NOT_FOUND, ("Set the location property to a .tbc file."), (NULL));
    return FALSE;
  }
  self->reader = sl_tbc_reader_open (location, warnings, &error);
  if (!self->reader) {
    gst_scanline_fail (self, GST_RESOURCE_ERROR_OPEN_READ, error);
    return FALSE;
  }
  for (guint i = 0; i < warnings->len; i++)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT, ("%s", (const char *) warnings->pdata[i]), (NULL));

  GST_SCANLINE_LOCK (self);
  self->caps = gst_cvbs_fields_to_caps (sl_tbc_reader_format (self->reader));
  return TRUE;
}

static gboolean
gst_tbc_src_stop (GstBaseSrc *src)
{
  GstTbcSrc *self = GST_TBC_SRC (src);

  g_clear_pointer (&self->reader, sl_tbc_reader_free);
  GST_SCANLINE_LOCK (self);
  gst_clear_caps (&self->caps);
  return TRUE;
}

static GstURIType
gst_tbc_src_uri_get_type (GType type)
{
  return GST_URI_SRC;
}

static const gchar *const *
gst_tbc_src_uri_get_protocols (GType type)
{
  static const gchar *const protocols[] = { "tbc", NULL };

  return protocols;
}

static gchar *
gst_tbc_src_uri_get_uri (GstURIHandler *handler)
{
  g_autofree char *location = gst_scanline_dup_string (handler, &GST_TBC_SRC (handler)->location);
  g_autofree char *path = location ? g_canonicalize_filename (location, NULL) : NULL;
  g_autofree char *escaped = path ? g_uri_escape_string (path, "/", TRUE) : NULL;

  return escaped ? g_strconcat (GST_TBC_URI_START, escaped, NULL) : NULL;
}

/* Everything after "tbc://" is the path, so tbc://tape.tbc is in the current folder. */
static gboolean
gst_tbc_src_uri_set_uri (GstURIHandler *handler, const gchar *uri, GError **error)
{
  const char *path = g_ascii_strncasecmp (uri, GST_TBC_URI_START, strlen (GST_TBC_URI_START)) == 0
      ? uri + strlen (GST_TBC_URI_START)
      : "";
  g_autofree char *unescaped = g_uri_unescape_string (path, NULL);

  if (!*path) {
    g_set_error (error, GST_URI_ERROR, GST_URI_ERROR_BAD_URI,
        "\"%s\" is not like " GST_TBC_URI_START "/path/name.tbc.", uri);
    return FALSE;
  }
  g_object_set (handler, "location", unescaped ? unescaped : path, NULL);
  return TRUE;
}

static void
gst_tbc_src_uri_handler_init (GstURIHandlerInterface *iface)
{
  iface->get_type = gst_tbc_src_uri_get_type;
  iface->get_protocols = gst_tbc_src_uri_get_protocols;
  iface->get_uri = gst_tbc_src_uri_get_uri;
  iface->set_uri = gst_tbc_src_uri_set_uri;
}

static void
gst_tbc_src_class_init (GstTbcSrcClass *klass)
{
  GstBaseSrcClass *src_class = GST_BASE_SRC_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "TBC file source",
      "Source/File/Video", "Reads the fields of a .tbc file", GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SRC, GST_CVBS_FIELDS_MEDIA_TYPE);

  GST_SCANLINE_BIND (klass, GstTbcSrc, location,
      g_param_spec_string ("location", "Location",
          "The .tbc file, beside which its sidecar and its chroma are looked for", NULL,
          GST_SCANLINE_PARAM_AT_START));

  src_class->start = gst_tbc_src_start;
  src_class->stop = gst_tbc_src_stop;
  src_class->get_caps = gst_tbc_src_get_caps;
  src_class->decide_allocation = gst_tbc_src_decide_allocation;
  src_class->is_seekable = gst_tbc_src_is_seekable;
  src_class->event = gst_tbc_src_event;
  src_class->do_seek = gst_tbc_src_do_seek;
  GST_PUSH_SRC_CLASS (klass)->fill = gst_tbc_src_fill;
}

static void
gst_tbc_src_init (GstTbcSrc *self)
{
  gst_scanline_set_defaults (self);
  gst_base_src_set_format (GST_BASE_SRC (self), GST_FORMAT_TIME);
}
