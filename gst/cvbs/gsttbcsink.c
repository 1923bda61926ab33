/* tbcsink: writes a .tbc file and its sidecar, for the tools of ld-decode.
 *
 *   gst-launch-1.0 cvbstestsrc num-buffers=2 ! cvbssync ! tbcsink location=bars.tbc
 */
#include <gst/base/gstbasesink.h>

#include "common/gstinputfiles.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "cvbs/gstcvbsfields.h"
#include "file/file.h"
#include "tbc/names.h"
#include "tbc/writer.h"

/* Viewers notice an offset of about this much between sound and picture. */
#define MAX_DRIFT_SECONDS 0.05

G_DECLARE_FINAL_TYPE (GstTbcSink, gst_tbc_sink, GST, TBC_SINK, GstBaseSink)

struct _GstTbcSink {
  GstBaseSink parent;

  char *location;

  char *path; /* `location` when the element started */
  SlStoredFormat format, written;
  SlTbcWriter *writer; /* opened at the first field, when the caps are final */
  gboolean has_had_field;
  GstClockTime last_pts; /* in this segment */
  double lost_seconds; /* the stream's duration minus the file's */
};

G_DEFINE_TYPE (GstTbcSink, gst_tbc_sink, GST_TYPE_BASE_SINK);
GST_ELEMENT_REGISTER_DEFINE (tbcsink, "tbcsink", GST_RANK_NONE, gst_tbc_sink_get_type ());

static GstFlowReturn
open_files (GstTbcSink *self)
{
  g_autofree char *chroma = sl_tbc_chroma_path (self->path);
  g_auto (GStrv) paths = sl_tbc_all_paths (self->path);
  g_autoptr (GError) error = NULL;

  if (!sl_tbc_system_name (self->format.standard)) {
    GST_ELEMENT_ERROR (self, STREAM, FORMAT,
        ("A .tbc file holds NTSC, PAL or PAL-M, and this is %s. Keep the raw capture instead.",
            self->format.standard->name),
        (NULL));
    return GST_FLOW_ERROR;
  }
  if (!self->format.has_separate_chroma && g_file_test (chroma, G_FILE_TEST_EXISTS)) {
    GST_ELEMENT_ERROR (self, RESOURCE, OPEN_WRITE,
        ("\"%s\" would be taken for the colour of \"%s\". Move it, or choose another name.", chroma,
            self->path),
        (NULL));
    return GST_FLOW_ERROR;
  }
  self->written = self->format;
  for (char **path = paths; *path && !error; path++)
    gst_scanline_check_not_input (GST_BASE_SINK_PAD (self), *path, &error);
  if (!error)
    self->writer = sl_tbc_writer_open (self->path, &self->format, &error);
  return self->writer ? GST_FLOW_OK : gst_scanline_fail (self, GST_RESOURCE_ERROR_WRITE, error);
}

static gboolean
fits_file (const GstTbcSink *self)
{
  const SlStoredFormat *now = &self->format, *file = &self->written;

  return sl_stored_plane_size (now) == sl_stored_plane_size (file) &&
      now->blanking == file->blanking && now->white == file->white &&
      now->has_separate_chroma == file->has_separate_chroma;
}

/* Accumulates the drift between the stream and the file. The file has no timestamps, so each of its
 * fields lasts the nominal field period. */
static void
follow_time (GstTbcSink *self, GstClockTime pts)
{
  const SlScan *scan = self->written.standard->scan;

  if (GST_CLOCK_TIME_IS_VALID (pts) && GST_CLOCK_TIME_IS_VALID (self->last_pts))
    self->lost_seconds += (double) GST_CLOCK_DIFF (self->last_pts, pts) / GST_SECOND -
        scan->fps_d / (2.0 * scan->fps_n);
  self->last_pts = pts;
}

static void
finish (GstTbcSink *self)
{
  g_autoptr (GError) error = NULL;

  if (!sl_tbc_writer_flush (self->writer, &error))
    gst_scanline_fail (self, GST_RESOURCE_ERROR_WRITE, error);
  else if (ABS (self->lost_seconds) > MAX_DRIFT_SECONDS)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("\"%s\" plays %.2f s %s than the capture, which has cuts or is off speed. To keep sound "
         "in step, decode the capture itself.",
            self->path, ABS (self->lost_seconds), self->lost_seconds > 0 ? "shorter" : "longer"),
        (NULL));
}

static GstFlowReturn
gst_tbc_sink_render (GstBaseSink *sink, GstBuffer *buffer)
{
  GstTbcSink *self = GST_TBC_SINK (sink);
  const gboolean is_first = !self->has_had_field;
  g_autoptr (GError) error = NULL;
  GstMapInfo map;

  if (!self->format.standard)
    return GST_FLOW_NOT_NEGOTIATED;
  self->has_had_field = TRUE;
  if (!self->writer && open_files (self) != GST_FLOW_OK)
    return GST_FLOW_ERROR;
  /* A file must start with a whole frame, so a leading second field is dropped. */
  if (is_first && gst_cvbs_fields_parity (buffer) == 1)
    return GST_FLOW_OK;
  if (!fits_file (self)) {
    GST_ELEMENT_ERROR (self, STREAM, FORMAT,
        ("The signal changed from %s to %s at %" GST_TIME_FORMAT
         ", and a .tbc file holds one kind. The fields "
         "before that are written. If it is all one kind, name it in the standard property of "
         "cvbssync.",
            self->written.standard->name, self->format.standard->name,
            GST_TIME_ARGS (GST_BUFFER_PTS (buffer))),
        (NULL));
    return GST_FLOW_ERROR;
  }
  if (gst_buffer_get_size (buffer) < sl_stored_size (&self->format) ||
      !gst_buffer_map (buffer, &map, GST_MAP_READ))
    return gst_scanline_fail_to_map (self);
  sl_tbc_writer_add (self->writer, map.data, gst_cvbs_fields_parity (buffer),
      gst_cvbs_fields_have_hsync (buffer), &error);
  gst_buffer_unmap (buffer, &map);
  follow_time (self, GST_BUFFER_PTS (buffer));
  return error ? gst_scanline_fail (self, GST_RESOURCE_ERROR_WRITE, error) : GST_FLOW_OK;
}

static gboolean
gst_tbc_sink_event (GstBaseSink *sink, GstEvent *event)
{
  GstTbcSink *self = GST_TBC_SINK (sink);

  if (GST_EVENT_TYPE (event) == GST_EVENT_SEGMENT)
    self->last_pts = GST_CLOCK_TIME_NONE;
  if (GST_EVENT_TYPE (event) == GST_EVENT_EOS && self->writer)
    finish (self);
  return GST_BASE_SINK_CLASS (gst_tbc_sink_parent_class)->event (sink, event);
}

static gboolean
gst_tbc_sink_set_caps (GstBaseSink *sink, GstCaps *caps)
{
  return gst_cvbs_fields_from_caps (&GST_TBC_SINK (sink)->format, caps);
}

static gboolean
gst_tbc_sink_stop (GstBaseSink *sink)
{
  GstTbcSink *self = GST_TBC_SINK (sink);

  g_clear_pointer (&self->writer, sl_tbc_writer_free);
  g_clear_pointer (&self->path, g_free);
  self->has_had_field = FALSE;
  return TRUE;
}

static gboolean
gst_tbc_sink_start (GstBaseSink *sink)
{
  GstTbcSink *self = GST_TBC_SINK (sink);
  g_autoptr (GError) error = NULL;

  self->last_pts = GST_CLOCK_TIME_NONE;
  self->lost_seconds = 0;
  g_object_get (self, "location", &self->path, NULL);
  if (!self->path)
    GST_ELEMENT_ERROR (self, RESOURCE, NOT_FOUND,
        ("Set the location property to the .tbc file to write."), (NULL));
  else if (!sl_file_check_writable (self->path, &error))
    gst_scanline_fail (self, GST_RESOURCE_ERROR_WRITE, error);
  else
    return TRUE;
  gst_tbc_sink_stop (sink);
  return FALSE;
}

static void
gst_tbc_sink_class_init (GstTbcSinkClass *klass)
{
  GstBaseSinkClass *sink_class = GST_BASE_SINK_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "TBC file sink",
      "Sink/File/Video", "Writes fields to a .tbc file and its sidecar", GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SINK, GST_CVBS_FIELDS_MEDIA_TYPE);

  GST_SCANLINE_BIND (klass, GstTbcSink, location,
      g_param_spec_string ("location", "Location",
          "The .tbc file, whose sidecar gets .json added to that name", NULL,
          GST_SCANLINE_PARAM_AT_START));

  sink_class->start = gst_tbc_sink_start;
  sink_class->stop = gst_tbc_sink_stop;
  sink_class->set_caps = gst_tbc_sink_set_caps;
  sink_class->event = gst_tbc_sink_event;
  sink_class->render = gst_tbc_sink_render;
}

static void
gst_tbc_sink_init (GstTbcSink *self)
{
  gst_scanline_set_defaults (self);
  gst_base_sink_set_sync (GST_BASE_SINK (self), FALSE);
}
