/* Posts spottrack's warnings about results that may be misleading. */
#pragma once

#include <gst/base/gstbasetransform.h>

#include "track/gstspotproperties.h"
#include "track/measure/timeline.h"

void gst_spot_warn_of_calibration (
    GstElement *element, const GstSpotProperties *properties, const SlReport *report);

/* Call the next two functions after a run's summary. */
void gst_spot_warn_of_times (
    GstElement *element, const SlTimeline *timeline, const SlReport *report);
void gst_spot_warn_of_tracking (
    GstElement *element, const SlTracker *tracker, const SlReport *report);
void gst_spot_warn_of_layout (GstElement *element, const GstSpotProperties *properties,
    const SlReport *report, int width, int height);

/* Call this at EOS. */
void gst_spot_warn_of_early_end (GstBaseTransform *trans, const SlTimeline *timeline);
