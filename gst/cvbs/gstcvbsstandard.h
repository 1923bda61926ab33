/* The properties that choose a television standard. */
#pragma once

#include <gst/gst.h>

/* Values are SlStandardId's. Only a decoder has `auto`. */
GParamSpec *gst_cvbs_param_spec_input_standard (void);
GParamSpec *gst_cvbs_param_spec_output_standard (void);

GParamSpec *gst_cvbs_param_spec_colour (void);

/* Values are SlScanMode's. */
GParamSpec *gst_cvbs_param_spec_scan (void);
