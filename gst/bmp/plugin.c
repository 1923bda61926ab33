/* Registers the BMP elements. */
#include "common/gstscanlineelements.h"
#include "common/gstscanlineplugin.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
  return GST_ELEMENT_REGISTER (bmpdec, plugin) && GST_ELEMENT_REGISTER (bmpenc, plugin);
}

GST_SCANLINE_DEFINE_PLUGIN (scanlinebmp, "BMP images", plugin_init)
