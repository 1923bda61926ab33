/* Works out the sample format and rate of a headerless capture from its first bytes. */
#pragma once

#include "composite/signal/samples.h"
#include "composite/signal/standard.h"

/* The signal must start within this many bytes. */
#define SL_PROBE_LIMIT (16 << 20)

#define SL_PROBE_ANY_FORMAT ((1U << SL_SAMPLE_N_FORMATS) - 1)

typedef enum {
  SL_PROBE_FOUND,
  SL_PROBE_NEEDS_MORE,
  SL_PROBE_NO_SIGNAL,
} SlProbeStatus;

/* Start with all but `formats` and `limit` at zero. */
typedef struct {
  guint formats; /* a bit for each SlSampleFormat that may be tried */
  gsize limit; /* in place of SL_PROBE_LIMIT, if not 0 */
  gsize searched;
  gsize wanted; /* the size to call again with */

  SlSampleFormat format;
  int skip; /* bytes before the first whole sample */
  double measured_rate; /* if the line rate is the standard's */
  int rate; /* the same, or the well-known rate near it */
  SlRaster raster;
  gboolean is_proven; /* by two vertical syncs */
} SlProbe;

/* `data` is the start of the stream on every call. The result does not depend on how it grew. */
SlProbeStatus sl_probe_run (SlProbe *probe, const guint8 *data, gsize size, gboolean complete);

/* The rate that an audio header means, which may be in kilohertz, if the signal's own rate bears it
 * out. Otherwise it is the signal's rate. */
int sl_probe_reconcile_rate (int header_rate, int signal_rate);

/* A quick rejection of compressed data: whether no byte of a word is like that of the next word. */
gboolean sl_probe_is_rough (const guint8 *data, int size);
