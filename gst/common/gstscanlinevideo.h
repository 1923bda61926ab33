/* Shows GStreamer's video frames to the code in src/. */
#pragma once

#include <gst/base/gstbasetransform.h>
#include <gst/video/video.h>

#include "image/image.h"

/* The formats that image elements take directly. */
#define GST_SCANLINE_IMAGE_FORMATS \
  "{ Y42B, I420, YV12, NV12, NV21, Y444, YUY2, UYVY, I422_10LE, I420_10LE, Y444_10LE, BGRx, " \
  "RGBx, xRGB, xBGR, BGRA, RGBA, ARGB, ABGR, RGB, BGR, GRAY8, GRAY16_LE }"

/* For a format above, or any other whose components each have whole bytes or low bits of words. */
SlImage gst_scanline_image (const GstVideoFrame *frame);

SlPlanes gst_scanline_planes (const GstVideoFrame *frame);

/* gst_video_frame_copy() leaves out the last chroma sample of an odd-sized YUY2 or UYVY row. */
void gst_scanline_copy_frame (GstVideoFrame *out, const GstVideoFrame *in);

/* The first plane of a packed format, with a step of one whole pixel. */
SlPlane gst_scanline_pixels (const GstVideoFrame *frame);

/* A converter with the frame that it writes. Start at zero. */
typedef struct {
  GstVideoInfo in_info;
  GstVideoConverter *converter;
  GstVideoFrame frame;
} GstScanlineConversion;

/* The output takes its frame rate and interlacing from the input. Nothing is dithered. */
gboolean gst_scanline_conversion_set_up (
    GstScanlineConversion *conversion, const GstVideoInfo *in, const GstVideoInfo *out);
const GstVideoFrame *gst_scanline_conversion_run (
    GstScanlineConversion *conversion, const GstVideoFrame *in);
void gst_scanline_conversion_clear (GstScanlineConversion *conversion);

/* For the instance of an element that gives one frame for each. A filler frame stays marked as a
 * gap. */
void gst_scanline_init_filter (GstBaseTransform *trans);

/* A transform_meta function for elements that keep the picture's size and place. */
gboolean gst_scanline_keeps_meta (
    GstBaseTransform *trans, GstBuffer *output, GstMeta *meta, GstBuffer *input);

/* Flags, times, and the metas that such an element keeps. */
void gst_scanline_copy_details (GstBuffer *to, GstBuffer *from);

/* The same pictures, in any of those formats. */
GstCaps *gst_scanline_caps_in_formats (const GstCaps *caps, GstCaps *formats);

/* For a transform_caps function: the same pictures, in any format of the other pad's template. */
GstCaps *gst_scanline_caps_in_any_format (
    GstBaseTransform *trans, GstPadDirection direction, const GstCaps *caps);

/* Takes the caps. Fixates on a colour format wherever one is on offer: through videoconvert, a sink
 * that takes grey and RGB offers grey first, as needing no conversion. */
GstCaps *gst_scanline_fixate_in_colour (GstCaps *caps);
