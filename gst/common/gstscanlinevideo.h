/* Adapts GStreamer's video frames to the image types of src/, and holds the video filters' shared
 * helpers. */
#pragma once

#include <gst/base/gstbasetransform.h>
#include <gst/video/video.h>

#include "image/image.h"

/* The formats that image elements take directly. */
#define GST_SCANLINE_IMAGE_FORMATS \
  "{ Y42B, I420, YV12, NV12, NV21, Y444, YUY2, UYVY, I422_10LE, I420_10LE, Y444_10LE, BGRx, " \
  "RGBx, xRGB, xBGR, BGRA, RGBA, ARGB, ABGR, RGB, BGR, GRAY8, GRAY16_LE }"

/* Wraps a frame with one SlPlane per component. Each component must occupy whole bytes or the low
 * bits of 16-bit words, as in all the formats above. */
SlImage gst_scanline_image (const GstVideoFrame *frame);

SlPlanes gst_scanline_planes (const GstVideoFrame *frame);

/* Replaces gst_video_frame_copy(), which omits the last chroma sample of an odd-width YUY2 or UYVY
 * row. */
void gst_scanline_copy_frame (GstVideoFrame *out, const GstVideoFrame *in);

/* Wraps a frame in a packed format as one plane, whose step is a whole pixel. */
SlPlane gst_scanline_pixels (const GstVideoFrame *frame);

/* A video converter and its output frame. Initialize it to zero. */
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

/* Initializes an element that outputs one frame for each input frame. The GAP flag is passed
 * through. */
void gst_scanline_init_filter (GstBaseTransform *trans);

/* A transform_meta function for elements that do not scale or move the picture. */
gboolean gst_scanline_keeps_meta (
    GstBaseTransform *trans, GstBuffer *output, GstMeta *meta, GstBuffer *input);

/* Copies the flags, the timestamps and the metas that gst_scanline_keeps_meta() accepts. */
void gst_scanline_copy_metadata (GstBuffer *to, GstBuffer *from);

/* Returns `caps` with the pixel format replaced by any in `formats`. */
GstCaps *gst_scanline_caps_in_formats (const GstCaps *caps, GstCaps *formats);

/* For a transform_caps function: returns `caps` with the pixel format replaced by any in the other
 * pad's template. */
GstCaps *gst_scanline_caps_in_any_format (
    GstBaseTransform *trans, GstPadDirection direction, const GstCaps *caps);

/* Fixates on a colour format if one is offered. videoconvert lists grey first when both its input
 * and its sink allow grey, since that needs no conversion. Takes ownership of `caps`. */
GstCaps *gst_scanline_fixate_in_colour (GstCaps *caps);
