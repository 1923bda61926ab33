/* Registers the filter elements. */
#include "common/gstscanlineelements.h"
#include "common/gstscanlineplugin.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
  return GST_ELEMENT_REGISTER (edgefilter, plugin) && GST_ELEMENT_REGISTER (fielddeint, plugin) &&
      GST_ELEMENT_REGISTER (propquant, plugin);
}

GST_SCANLINE_DEFINE_PLUGIN (
    scanlinefilters, "Deinterlacing, edge detection and quantization", plugin_init)
