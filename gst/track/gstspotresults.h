/* Converts spottrack's results to structures, and to metas on a buffer. */
#pragma once

#include <gst/gst.h>

#include "track/gstspotgeometry.h"
#include "track/measure/tables.h"

void gst_spot_results_register_meta (void);

/* An unknown value has no field in the structure. */
GstStructure *gst_spot_position_structure (const SlPosition *position);
GstStructure *gst_spot_swing_structure (const SlPosition *of, const SlSwing *swing);
GstStructure *gst_spot_bout_structure (const SlPosition *of, const SlBout *bout);
GstStructure *gst_spot_summary_structure (const SlSummary *summary);
GstStructure *gst_spot_zone_structure (const SlSummary *summary, guint index);

/* Takes ownership of the structure. */
void gst_spot_results_attach_position (GstBuffer *buffer, GstStructure *position);

/* Regions are in the buffer's own pixels, however the picture is turned. */
void gst_spot_results_attach_regions (
    GstBuffer *buffer, const SlSighting *sighting, const GstSpotGeometry *geometry);
