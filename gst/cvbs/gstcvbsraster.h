/* The shapes of picture that cvbsdec gives, as caps. */
#pragma once

#include <gst/video/video.h>

#include "composite/picture.h"

typedef struct {
  const SlScan *scan;
  SlScanMode mode;
} GstCvbsRaster;

/* In every output format. */
GstCaps *gst_cvbs_raster_to_caps (GstCvbsRaster raster);
GstCaps *gst_cvbs_raster_all_caps (void);

GstCvbsRaster gst_cvbs_raster_from_info (const GstVideoInfo *info);

/* Takes the caps, and keeps those that suit the raster best: its own, or else its scan's
 * interlaced ones, or else all. */
GstCaps *gst_cvbs_raster_prefer (GstCvbsRaster raster, GstCaps *caps);

SlPicture gst_cvbs_picture (const GstVideoFrame *frame);
