/* Describes the picture that spottrack measures: the video, rotated as a player would show it. */
#include "track/gstspotgeometry.h"

#include <string.h>

GstSpotGeometry
gst_spot_geometry_of (const GstVideoInfo *info, GstVideoOrientationMethod method)
{
  static const SlTurn turns[GST_VIDEO_ORIENTATION_CUSTOM + 1] = {
    [GST_VIDEO_ORIENTATION_90R] = { TRUE, TRUE, FALSE },
    [GST_VIDEO_ORIENTATION_180] = { FALSE, TRUE, TRUE },
    [GST_VIDEO_ORIENTATION_90L] = { TRUE, FALSE, TRUE },
    [GST_VIDEO_ORIENTATION_HORIZ] = { FALSE, TRUE, FALSE },
    [GST_VIDEO_ORIENTATION_VERT] = { FALSE, FALSE, TRUE },
    [GST_VIDEO_ORIENTATION_UL_LR] = { TRUE, FALSE, FALSE },
    [GST_VIDEO_ORIENTATION_UR_LL] = { TRUE, TRUE, TRUE },
  };
  const SlTurn turn = turns[method];
  const double aspect = info->par_n > 0 ? (double) info->par_n / info->par_d : 1;

  return (GstSpotGeometry){
    .format = info->finfo,
    .turn = turn,
    .width = turn.transposes ? info->height : info->width,
    .height = turn.transposes ? info->width : info->height,
    /* A mixed stream has its progressive frames measured twice, so that the rate stays constant. */
    .n_fields = GST_VIDEO_INFO_IS_INTERLACED (info) && info->height > 1 && !turn.transposes ? 2 : 1,
    .pixel_aspect = turn.transposes ? 1 / aspect : aspect,
    .studio_range = info->colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235,
  };
}

gboolean
gst_spot_geometry_is_alike (const GstSpotGeometry *a, const GstSpotGeometry *b)
{
  return a->format == b->format && a->width == b->width && a->height == b->height &&
      a->n_fields == b->n_fields && memcmp (&a->turn, &b->turn, sizeof a->turn) == 0;
}

int
gst_spot_geometry_first_parity (const GstSpotGeometry *self, const GstVideoFrame *frame)
{
  const int stored = GST_VIDEO_FRAME_IS_INTERLACED (frame) && !GST_VIDEO_FRAME_IS_TFF (frame);

  return self->n_fields == 2 ? stored ^ (self->turn.flips_y && self->height % 2 == 0) : 0;
}

static gboolean
turns_video (GstObject *object)
{
  GstVideoOrientationMethod method = GST_VIDEO_ORIENTATION_IDENTITY;

  if (GST_IS_VIDEO_DIRECTION (object))
    g_object_get (object, "video-direction", &method, NULL);
  return method != GST_VIDEO_ORIENTATION_IDENTITY;
}

/* Returns the sink pad that feeds `peer` inside its element, or NULL. */
static GstPad *
next_upstream (GstPad *peer)
{
  g_autoptr (GstIterator) links = gst_pad_iterate_internal_links (peer);
  g_auto (GValue) link = G_VALUE_INIT;

  return links && gst_iterator_next (links, &link) == GST_ITERATOR_OK ? g_value_dup_object (&link)
                                                                      : NULL;
}

/* In GStreamer 1.22, videoflip turns the video and leaves the tag as it was. */
static gboolean
is_turned_upstream (GstPad *sinkpad)
{
  g_autoptr (GstPad) pad = gst_object_ref (sinkpad);

  while (pad) {
    g_autoptr (GstPad) peer = gst_pad_get_peer (pad);
    g_autoptr (GstObject) parent = peer ? gst_pad_get_parent (peer) : NULL;

    if (!parent || turns_video (parent))
      return parent != NULL;
    gst_object_unref (pad);
    pad = next_upstream (peer);
  }
  return FALSE;
}

void
gst_spot_read_orientation (GstPad *sinkpad, GstEvent *event, GstVideoOrientationMethod *method)
{
  GstVideoOrientationMethod tagged;
  GstTagList *tags;

  gst_event_parse_tag (event, &tags);
  if (gst_video_orientation_from_tag (tags, &tagged))
    *method = is_turned_upstream (sinkpad) ? GST_VIDEO_ORIENTATION_IDENTITY : tagged;
}
