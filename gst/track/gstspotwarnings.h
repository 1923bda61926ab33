/* What spottrack says when its results may not mean what they seem to. */
#pragma once

#include "measure/timeline.h"
#include "track/gstspotproperties.h"

void gst_spot_warn_of_calibration (
    GstElement *element, const GstSpotProperties *properties, const SlReport *report);

/* These two are for the end of a summary. */
void gst_spot_warn_of_times (
    GstElement *element, const SlTimeline *timeline, const SlReport *report);
void gst_spot_warn_of_doubts (GstElement *element, SlTrackerDoubts doubts);
