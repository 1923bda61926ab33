/* Reads an element's properties at random from another thread, and sets the ones that are mutable
 * in the PLAYING state. */
#pragma once

#include <gst/gst.h>

typedef struct Meddler Meddler;

Meddler *meddler_start (GstElement *element);

/* Stops the thread, but not before the thread has accessed at least one property. */
void meddler_stop (Meddler *meddler);
