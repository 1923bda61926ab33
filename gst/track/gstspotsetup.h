/* Checks spottrack's properties, and turns them into what the code in src/ takes. */
#pragma once

#include "track/gstspotgeometry.h"
#include "track/gstspotproperties.h"

SlReport *gst_spot_make_report (
    const GstSpotProperties *properties, const SlReportListener *listener, GError **error);

/* `arenas` must outlive it. */
SlTracker *gst_spot_make_tracker (const GstSpotProperties *properties,
    const GstSpotGeometry *geometry, const GArray *arenas, gboolean revises, GError **error);
