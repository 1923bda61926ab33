/* Builds the plugin registry before any test runs. Some plugins start threads as they load, and the
 * sanitizers do not support a fork after that. */
#include <gst/gst.h>
#include <unistd.h>

int
main (void)
{
  gst_init (NULL, NULL);
  /* _exit() skips the leak check, which would report leaks in third-party plugins. */
  _exit (!gst_registry_check_feature_version (gst_registry_get (), "cvbsdec", 0, 0, 0));
}
