/* The video/x-cvbs media type. */
#pragma once

#include <gst/gst.h>

#include "composite/signal/samples.h"
#include "composite/signal/standard.h"

#define GST_CVBS_MEDIA_TYPE "video/x-cvbs"

#define GST_CVBS_FORMATS "{ S16LE, U16LE, U8, S8, F32LE }"
#define GST_CVBS_RATES "[ " G_STRINGIFY (SL_MIN_RATE) ", " G_STRINGIFY (SL_MAX_RATE) " ]"
#define GST_CVBS_CAPS GST_CVBS_MEDIA_TYPE ", format = " GST_CVBS_FORMATS ", rate = " GST_CVBS_RATES

typedef struct {
  SlSampleFormat format;
  int rate;
  SlRaster raster; /* the expected raster; `scan` is NULL if the caps give none */
} GstCvbsInfo;

gboolean gst_cvbs_info_from_caps (GstCvbsInfo *info, const GstCaps *caps);
GstCaps *gst_cvbs_info_to_caps (const GstCvbsInfo *info);

static inline GstClockTime
gst_cvbs_info_time (const GstCvbsInfo *info, guint64 samples)
{
  return gst_util_uint64_scale_int_round (samples, GST_SECOND, info->rate);
}

/* Sets the times and offsets of a buffer that holds samples [first, end) of a stream that began at
 * `origin`. */
void gst_cvbs_info_stamp (
    const GstCvbsInfo *info, GstBuffer *buffer, GstClockTime origin, guint64 first, guint64 end);

/* Fixates the rate as near as possible to the standard's 4fsc. Takes ownership of `caps`. */
GstCaps *gst_cvbs_fixate_caps (GstCaps *caps, SlStandardId standard);
