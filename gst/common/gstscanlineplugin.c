/* What every plugin declares about itself, and its debug category. */
#include "common/gstscanlineplugin.h"

GST_DEBUG_CATEGORY (gst_scanline_debug);
