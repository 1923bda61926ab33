/* Finds the files that a pipeline reads, so that no element writes over one. */
#include "common/gstinputfiles.h"

#include <string.h>

#include "file/file.h"
#include "tbc/names.h"

#define FD_URI_START "fd://"

static char *
query_uri (GstPad *sinkpad)
{
  g_autoptr (GstQuery) query = gst_query_new_uri ();
  char *uri = NULL;

  if (gst_pad_peer_query (sinkpad, query))
    gst_query_parse_uri (query, &uri);
  return uri;
}

static char *
path_of (const char *uri)
{
  if (uri && g_str_has_prefix (uri, FD_URI_START))
    return g_strconcat ("/dev/fd/", uri + strlen (FD_URI_START), NULL);
  return uri && gst_uri_has_protocol (uri, "file") ? g_filename_from_uri (uri, NULL, NULL) : NULL;
}

char *
gst_scanline_input_path (GstPad *sinkpad)
{
  g_autofree char *uri = query_uri (sinkpad);

  return path_of (uri);
}

static GStrv
all_paths_of (const char *uri)
{
  g_autofree char *picked = uri && g_str_has_prefix (uri, GST_TBC_URI_START)
      ? g_uri_unescape_string (uri + strlen (GST_TBC_URI_START), NULL)
      : NULL;
  g_autofree char *path = picked ? sl_tbc_main_path (picked) : path_of (uri);

  return picked ? sl_tbc_all_paths (path) : g_strdupv ((char *[]){ path, NULL });
}

gboolean
gst_scanline_check_not_input (GstPad *sinkpad, const char *output, GError **error)
{
  g_autofree char *uri =
      output && g_file_test (output, G_FILE_TEST_EXISTS) ? query_uri (sinkpad) : NULL;
  g_auto (GStrv) inputs = all_paths_of (uri);

  for (char **input = inputs; *input; input++) {
    if (sl_file_is_same (*input, output)) {
      g_set_error (error, GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_SETTINGS,
          "\"%s\" is the input, so it was left as it is. Give the output another name", output);
      return FALSE;
    }
  }
  return TRUE;
}
