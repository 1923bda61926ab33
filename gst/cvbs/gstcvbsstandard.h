/* The properties that choose a television standard. */
#pragma once

#include <gst/gst.h>

/* The values are those of SlStandardId. Only the input standard has `auto`. */
GParamSpec *gst_cvbs_param_spec_input_standard (void);
GParamSpec *gst_cvbs_param_spec_output_standard (void);

GParamSpec *gst_cvbs_param_spec_colour (void);

/* The values are those of SlScanMode. */
GParamSpec *gst_cvbs_param_spec_scan (void);
