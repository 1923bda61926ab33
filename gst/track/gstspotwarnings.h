/* What spottrack says when its results may not mean what they seem to. */
#pragma once

#include <gst/base/gstbasetransform.h>

#include "track/gstspotproperties.h"
#include "track/measure/timeline.h"

void gst_spot_warn_of_calibration (
    GstElement *element, const GstSpotProperties *properties, const SlReport *report);

/* These two are for the end of a summary. */
void gst_spot_warn_of_times (
    GstElement *element, const SlTimeline *timeline, const SlReport *report);
void gst_spot_warn_of_tracking (
    GstElement *element, const SlTracker *tracker, const SlReport *report);
void gst_spot_warn_of_layout (GstElement *element, const GstSpotProperties *properties,
    const SlReport *report, int width, int height);

/* Call it at EOS. */
void gst_spot_warn_of_early_end (GstBaseTransform *trans, const SlTimeline *timeline);
