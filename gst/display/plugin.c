/* Registers the display elements. */
#include "common/gstscanlineelements.h"
#include "common/gstscanlineplugin.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
  return GST_ELEMENT_REGISTER (bandclassify, plugin) && GST_ELEMENT_REGISTER (bandmap, plugin) &&
      GST_ELEMENT_REGISTER (bandmerge, plugin) && GST_ELEMENT_REGISTER (pixelprobe, plugin) &&
      GST_ELEMENT_REGISTER (pseudocolor, plugin);
}

GST_SCANLINE_DEFINE_PLUGIN (scanlinedisplay, "Ways to look at a picture", plugin_init)
