/* What cvbsdec tells of its signal. */
#pragma once

#include "composite/decoder/decoder.h"
#include "cvbs/gstcvbsinput.h"

/* Start at zero. It is kept under the element's object lock. */
typedef struct {
  gboolean is_known, was_unlocked;
  gboolean has_hsync; /* The status structure's field for this is named "locked". */
  gboolean has_colour;
  const SlStandard *standard;
  SlScanMode mode;
  SlFieldLevels levels;
  guint64 dropouts, lost_fields;
} GstCvbsStatus;

/* Takes in a frame, and posts the messages and warnings that it calls for. */
void gst_cvbs_status_report (GstCvbsStatus *status, GstCvbsInput *input, const SlFrameInfo *frame);

GstStructure *gst_cvbs_status_to_structure (const GstCvbsStatus *status);
