/* Sends positions as Open Sound Control messages over UDP. */
#pragma once

#include <glib.h>

typedef struct SlOsc SlOsc;

SlOsc *sl_osc_new (const char *host, int port, const char *address, GError **error);
void sl_osc_free (SlOsc *osc);

/* Sends the four floats. Targets after the first have their number appended to the address. The
 * call never blocks. */
gboolean sl_osc_send (SlOsc *osc, int number, const float values[4], GError **error);
