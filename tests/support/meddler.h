/* Reads every property of an element from another thread, and sets those that may change while it
 * plays. */
#pragma once

#include <gst/gst.h>

typedef struct Meddler Meddler;

Meddler *meddler_start (GstElement *element);

/* By then it has tried at least one property. */
void meddler_stop (Meddler *meddler);
