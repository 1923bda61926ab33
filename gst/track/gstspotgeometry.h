/* Describes the picture that spottrack measures: the video, rotated as a player would show it. */
#pragma once

#include <gst/video/video.h>

#include "image/turn.h"

typedef struct {
  const GstVideoFormatInfo *format;
  SlTurn turn;
  int width, height, n_fields;
  double pixel_aspect;
  gboolean studio_range;
} GstSpotGeometry;

GstSpotGeometry gst_spot_geometry_of (const GstVideoInfo *info, GstVideoOrientationMethod method);

/* Whether a tracker that was built for one geometry can carry on with the other. */
gboolean gst_spot_geometry_is_alike (const GstSpotGeometry *a, const GstSpotGeometry *b);

/* The parity, in the turned picture, of a frame's earlier field. */
int gst_spot_geometry_first_parity (const GstSpotGeometry *geometry, const GstVideoFrame *frame);

/* Sets `method` if a tag event that came to this pad says how the video is to be turned. */
void gst_spot_read_orientation (
    GstPad *sinkpad, GstEvent *event, GstVideoOrientationMethod *method);
