/* What cvbsdec tells of its signal. */
#pragma once

#include <gst/gst.h>

#include "composite/decoder.h"

/* Start at zero. */
typedef struct {
  gboolean is_known;
  gboolean locked, has_colour;
  const SlStandard *standard;
  SlScanMode mode;
  SlFieldLevels levels;
  guint64 dropouts, lost_fields;
} GstCvbsStatus;

/* Returns whether the change is worth a message. Levels and counts alone are not. */
gboolean gst_cvbs_status_update (GstCvbsStatus *status, const SlFrameInfo *frame);

GstStructure *gst_cvbs_status_to_structure (const GstCvbsStatus *status);
