/* Registers the tracking elements. */
#include "common/gstscanlineelements.h"
#include "common/gstscanlineplugin.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
  return GST_ELEMENT_REGISTER (spottrack, plugin);
}

GST_SCANLINE_DEFINE_PLUGIN (scanlinetrack, "Tracking and measuring movement", plugin_init)
