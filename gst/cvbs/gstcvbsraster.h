/* The shapes of picture that cvbsdec gives, as caps. */
#pragma once

#include <gst/video/video.h>

#include "composite/decoder/picture.h"

/* Of every raster, in every output format. */
GstCaps *gst_cvbs_region_caps (SlRegion region);
GstCaps *gst_cvbs_all_caps (void);

SlRaster gst_cvbs_raster_from_info (const GstVideoInfo *info);

/* Takes the caps, and keeps those that suit the raster best: its own, or else its scan's
 * interlaced ones, or else all. */
GstCaps *gst_cvbs_raster_prefer (SlRaster raster, SlRegion region, GstCaps *caps);

SlPicture gst_cvbs_picture (const GstVideoFrame *frame, SlRegion region);
