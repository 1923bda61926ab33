/* Errors and element messages on the bus. */
#include "common/gstscanlinebus.h"

#include "common/gstscanlineplugin.h"

GstFlowReturn
gst_scanline_fail (gpointer element, GstResourceError code, const GError *error)
{
  const gboolean is_native = error->domain == GST_LIBRARY_ERROR;

  if (g_error_matches (error, G_FILE_ERROR, G_FILE_ERROR_NOSPC))
    code = GST_RESOURCE_ERROR_NO_SPACE_LEFT;
  gst_element_message_full (element, GST_MESSAGE_ERROR,
      is_native ? error->domain : GST_RESOURCE_ERROR, is_native ? error->code : (int) code,
      g_strconcat (error->message, g_str_has_suffix (error->message, ".") ? "" : ".", NULL), NULL,
      __FILE__, GST_FUNCTION, __LINE__);
  return GST_FLOW_ERROR;
}

void
gst_scanline_post (gpointer element, GstStructure *structure)
{
  GST_LOG_OBJECT (element, "posting %" GST_PTR_FORMAT, structure);
  gst_element_post_message (element, gst_message_new_element (element, structure));
}

GstFlowReturn
gst_scanline_fail_to_map (gpointer element)
{
  GST_ELEMENT_ERROR (element, STREAM, FORMAT,
      ("A buffer is smaller than its caps say, or its memory cannot be reached."), (NULL));
  return GST_FLOW_ERROR;
}
