/* Converts between cvbsdec's output rasters and video caps. */
#pragma once

#include <gst/video/video.h>

#include "composite/decoder/picture.h"

/* Returns caps for every raster and output format, for one region or for all regions. */
GstCaps *gst_cvbs_region_caps (SlRegion region);
GstCaps *gst_cvbs_all_caps (void);

SlRaster gst_cvbs_raster_from_info (const GstVideoInfo *info);

/* Narrows `caps` to the raster's own, or failing that to the interlaced caps with the same line
 * count. If neither is allowed, `caps` is returned unchanged. Takes ownership of `caps`. */
GstCaps *gst_cvbs_raster_prefer (SlRaster raster, SlRegion region, GstCaps *caps);

SlPicture gst_cvbs_picture (const GstVideoFrame *frame, SlRegion region);
