/* Validates spottrack's properties, and builds the report and the tracker from them. */
#pragma once

#include "track/gstspotgeometry.h"
#include "track/gstspotproperties.h"

SlReport *gst_spot_make_report (
    const GstSpotProperties *properties, const SlReportListener *listener, GError **error);

/* `arenas` must outlive the tracker. */
SlTracker *gst_spot_make_tracker (const GstSpotProperties *properties,
    const GstSpotGeometry *geometry, const GArray *arenas, gboolean revises, GError **error);
