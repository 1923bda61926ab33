/* Turns on GStreamer's leaks tracer for a test program. The tracer warns of objects that are still
 * alive when a test exits, and any warning fails the test. */
#pragma once

#include <gst/gst.h>

static void __attribute__ ((constructor)) turn_on_the_tracer (void)
{
  g_setenv ("GST_TRACERS", "leaks", TRUE);
}

/* GStreamer 1.22 never frees a tracer's factory. This pointer keeps the factory reachable, so that
 * ASan does not report a leak. */
static GstPluginFeature *volatile tracer_factory;

/* Call from TEST_MAIN. */
static inline void
require_the_tracer (void)
{
  GList *tracers = gst_tracing_get_active_tracers ();

  if (!tracers)
    g_error ("The leaks tracer did not load.");
  g_list_free_full (tracers, gst_object_unref);
  tracer_factory = gst_registry_lookup_feature (gst_registry_get (), "leaks");
}
