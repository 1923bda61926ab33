/* The properties that choose a television standard. */
#include "cvbs/gstcvbsstandard.h"

#include "common/gstscanlineprops.h"
#include "composite/signal/standard.h"

GST_SCANLINE_DEFINE_ENUM (scan_get_type, "GstCvbsScan",
    { SL_INTERLACED, "Two fields to a frame", "interlaced" },
    { SL_PROGRESSIVE, "240p or 288p, as from a console", "progressive" })

/* Returns the enum type for an input standard or an output standard. Only the input type has
 * `auto`. */
static GType
standard_get_type (gboolean has_auto)
{
  static GEnumValue values[SL_N_STANDARDS] = { { SL_STANDARD_AUTO, "Go by the signal", "auto" } };
  static gsize with_auto;
  static GType without_auto;

  if (g_once_init_enter (&with_auto)) {
    for (SlStandardId id = SL_STANDARD_NTSC; id < SL_STANDARD_SECAM; id++)
      values[id] = (GEnumValue){ (int) id, sl_standard (id)->description, sl_standard (id)->name };
    without_auto = g_enum_register_static ("GstCvbsOutputStandard", values + 1);
    g_once_init_leave (&with_auto, g_enum_register_static ("GstCvbsInputStandard", values));
  }
  return has_auto ? with_auto : without_auto;
}

GParamSpec *
gst_cvbs_param_spec_input_standard (void)
{
  return g_param_spec_enum ("standard", "Standard", "Television standard of the input",
      standard_get_type (TRUE), SL_STANDARD_AUTO, GST_SCANLINE_PARAM);
}

GParamSpec *
gst_cvbs_param_spec_output_standard (void)
{
  return g_param_spec_enum ("standard", "Standard", "Television standard of the output",
      standard_get_type (FALSE), SL_STANDARD_NTSC, GST_SCANLINE_PARAM);
}

GParamSpec *
gst_cvbs_param_spec_colour (void)
{
  return g_param_spec_boolean (
      "colour", "Colour", "Whether the signal has a burst and chroma", TRUE, GST_SCANLINE_PARAM);
}

GParamSpec *
gst_cvbs_param_spec_scan (void)
{
  return g_param_spec_enum ("scan", "Scan", "Whether the fields are interlaced", scan_get_type (),
      SL_INTERLACED, GST_SCANLINE_PARAM);
}
