/* Declares the type of cvbsparse for its subclass, cvbsfileparse. */
#pragma once

#include "common/gstcaptureparse.h"

G_DECLARE_FINAL_TYPE (GstCvbsParse, gst_cvbs_parse, GST, CVBS_PARSE, GstCaptureParse)
