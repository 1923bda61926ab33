/* Registers the composite video elements. */
#include "common/gstscanlineelements.h"
#include "common/gstscanlineplugin.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
#ifdef HAVE_CAIRO
  if (!GST_ELEMENT_REGISTER (cvbsscope, plugin))
    return FALSE;
#endif
#ifdef HAVE_TBC
  if (!GST_ELEMENT_REGISTER (tbcsink, plugin) || !GST_ELEMENT_REGISTER (tbcsrc, plugin))
    return FALSE;
#endif
  return GST_ELEMENT_REGISTER (cvbsdec, plugin) && GST_ELEMENT_REGISTER (cvbsenc, plugin) &&
      GST_ELEMENT_REGISTER (cvbsfileparse, plugin) && GST_ELEMENT_REGISTER (cvbsimpair, plugin) &&
      GST_ELEMENT_REGISTER (cvbsparse, plugin) && GST_ELEMENT_REGISTER (cvbssync, plugin) &&
      GST_ELEMENT_REGISTER (cvbstestsrc, plugin) && GST_TYPE_FIND_REGISTER (cvbscapture, plugin);
}

GST_SCANLINE_DEFINE_PLUGIN (scanlinecvbs, "Sampled composite video", plugin_init)
