/* Finds the files that a pipeline reads, so that no element overwrites an input. */
#include "common/gstinputfiles.h"

#include <glob.h>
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
  g_autofree char *tbc_path = uri && g_str_has_prefix (uri, GST_TBC_URI_START)
      ? g_uri_unescape_string (uri + strlen (GST_TBC_URI_START), NULL)
      : NULL;
  g_autofree char *path = tbc_path ? sl_tbc_main_path (tbc_path) : path_of (uri);

  return tbc_path ? sl_tbc_all_paths (path) : g_strdupv ((char *[]){ path, NULL });
}

static gboolean
uri_reads (const char *uri, const char *path)
{
  g_auto (GStrv) inputs = all_paths_of (uri);

  for (char **input = inputs; *input; input++) {
    if (sl_file_is_same (*input, path))
      return TRUE;
  }
  return FALSE;
}

/* A source's location may stand for many files: with a number, as in multifilesrc's frame%04d.png,
 * or with wildcards, as in splitmuxsrc's part*.mp4. */
static gboolean
location_reads (const char *location, const char *path)
{
  g_auto (GStrv) parts = g_regex_split_simple ("%[0-9.]*l*[diu]", location, 0, 0);
  g_autofree char *wildcards = g_strjoinv ("*", parts);
  const gboolean is_numbered = g_strv_length (parts) == 2;
  gboolean reads = sl_file_is_same (location, path);
  glob_t found;

  if (reads || glob (wildcards, GLOB_NOSORT, NULL, &found) != 0)
    return reads;
  for (gsize i = 0; i < found.gl_pathc && !reads; i++) {
    const char *name = found.gl_pathv[i];
    const gsize start = MIN (strlen (parts[0]), strlen (name));

    reads =
        (!is_numbered ||
            start + strspn (name + start, "0123456789 ") + strlen (parts[1]) >= strlen (name)) &&
        sl_file_is_same (name, path);
  }
  globfree (&found);
  return reads;
}

/* A GCompareFunc that returns 0 for a source element that reads `path`. */
static gint
compare_source (gconstpointer item, gconstpointer path)
{
  GstElement *element = g_value_get_object (item);
  const GParamSpec *spec = g_object_class_find_property (G_OBJECT_GET_CLASS (element), "location");
  g_autofree char *location = NULL;

  if (GST_OBJECT_FLAG_IS_SET (element, GST_ELEMENT_FLAG_SOURCE) && spec &&
      spec->value_type == G_TYPE_STRING && (spec->flags & G_PARAM_READABLE))
    g_object_get (element, "location", &location, NULL);
  return !(location && *location && location_reads (location, path));
}

/* Checks every source in the pipeline, because a URI query reaches only one source and multifilesrc
 * does not answer it. */
static gboolean
pipeline_reads (GstPad *pad, const char *path)
{
  g_autoptr (GstObject) top = gst_object_ref (GST_OBJECT (pad));
  g_auto (GValue) source = G_VALUE_INIT;

  for (GstObject *parent; (parent = gst_object_get_parent (top)); top = parent)
    gst_object_unref (top);
  if (!GST_IS_BIN (top))
    return FALSE;

  g_autoptr (GstIterator) elements = gst_bin_iterate_recurse (GST_BIN (top));

  return gst_iterator_find_custom (elements, compare_source, &source, (gpointer) path);
}

gboolean
gst_scanline_check_not_input (GstPad *sinkpad, const char *output, GError **error)
{
  if (!output || !g_file_test (output, G_FILE_TEST_EXISTS))
    return TRUE;

  g_autofree char *uri = query_uri (sinkpad);

  if (!uri_reads (uri, output) && !pipeline_reads (sinkpad, output))
    return TRUE;
  g_set_error (error, GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_SETTINGS,
      "\"%s\" is the input, so it was left as it is. Give the output another name", output);
  return FALSE;
}
