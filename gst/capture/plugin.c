/* Registers the capture element and its device provider. */
#include "common/gstscanlineelements.h"
#include "common/gstscanlineplugin.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
  return GST_ELEMENT_REGISTER (analogsrc, plugin) &&
      GST_DEVICE_PROVIDER_REGISTER (analogdeviceprovider, plugin);
}

GST_SCANLINE_DEFINE_PLUGIN (scanlinecapture, "Analog video capture", plugin_init)
