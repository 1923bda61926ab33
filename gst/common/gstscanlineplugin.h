/* What every plugin declares about itself, and its debug category. */
#pragma once

#include <gst/gst.h>

#include "cpu/cpu.h"

/* Each plugin logs under its own name, so GST_DEBUG=scanline*:5 shows them all. */
GST_DEBUG_CATEGORY_EXTERN (gst_scanline_debug);
#define GST_CAT_DEFAULT gst_scanline_debug

/* GST_SCANLINE_DEFINE_PLUGIN defines it. */
extern const char gst_scanline_plugin_name[];

#define GST_SCANLINE_AUTHOR "The Scanline developers"

#define GST_SCANLINE_DEFINE_PLUGIN(name, description, init) \
  const char gst_scanline_plugin_name[] = #name; \
  static gboolean init_with_log (GstPlugin *plugin) \
  { \
    GST_DEBUG_CATEGORY_INIT (gst_scanline_debug, #name, 0, description); \
    GST_INFO ("using the %s kernels", sl_cpu_level_name (sl_cpu_level ())); \
    return init (plugin); \
  } \
  GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, name, description, init_with_log, \
      VERSION, "LGPL", PACKAGE, "Unknown package origin")
