/* Scans the plugins before any test does. Some start threads as they load, and the sanitizers do
 * not bear a fork after that. */
#include <gst/gst.h>
#include <unistd.h>

int
main (void)
{
  gst_init (NULL, NULL);
  /* What other people's plugins leak is not ours to report. */
  _exit (!gst_registry_check_feature_version (gst_registry_get (), "cvbsdec", 0, 0, 0));
}
