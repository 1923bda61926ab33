/* cvbsdec's signal status, with the messages and warnings that report it. */
#pragma once

#include "composite/decoder/decoder.h"
#include "cvbs/gstcvbsinput.h"

/* Initialize it to zero. The element's object lock protects it. */
typedef struct {
  gboolean is_known, was_unlocked;
  gboolean has_hsync; /* reported as "locked" */
  gboolean has_colour;
  const SlStandard *standard;
  SlScanMode mode;
  SlFieldLevels levels;
  guint64 dropouts, lost_fields;
} GstCvbsStatus;

/* Updates the status from a frame, and posts any messages and warnings that are due. */
void gst_cvbs_status_report (GstCvbsStatus *status, GstCvbsInput *input, const SlFrameInfo *frame);

GstStructure *gst_cvbs_status_to_structure (const GstCvbsStatus *status);
