/* Detects the sample format and rate of a headerless capture from its first bytes. */
#pragma once

#include "composite/signal/samples.h"
#include "composite/signal/standard.h"

/* The signal must start within this many bytes. */
#define SL_PROBE_MAX_BYTES (16 << 20)

#define SL_PROBE_ANY_FORMAT ((1U << SL_SAMPLE_N_FORMATS) - 1)

typedef enum {
  SL_PROBE_FOUND,
  SL_PROBE_NEEDS_MORE,
  SL_PROBE_NO_SIGNAL,
} SlProbeStatus;

/* Set `formats` and `limit`, and zero the other members, before the first call. */
typedef struct {
  guint formats; /* a bit for each SlSampleFormat that may be tried */
  gsize limit; /* replaces SL_PROBE_MAX_BYTES, unless 0 */
  gsize searched; /* bytes already searched without finding sync */
  gsize wanted; /* bytes needed for the next call, after SL_PROBE_NEEDS_MORE */

  SlSampleFormat format;
  int skip; /* bytes before the first whole sample */
  double measured_rate; /* in Hz, assuming that the line rate is the standard's */
  int rate; /* `measured_rate`, snapped to a well-known rate if one is near */
  SlRaster raster;
  gboolean is_proven; /* whether two vertical syncs have confirmed `raster` */
} SlProbe;

/* `data` is the start of the stream on every call. The result does not depend on how many bytes
 * each call adds. */
SlProbeStatus sl_probe_run (SlProbe *probe, const guint8 *data, gsize size, gboolean complete);

/* Returns the rate that an audio header gives, in hertz or in kilohertz, if it agrees with
 * `signal_rate`. Otherwise returns `signal_rate`. The result is in hertz. */
int sl_probe_reconcile_rate (int header_rate, int signal_rate);

/* A quick test for compressed data: whether, in all four byte positions, consecutive 32-bit words
 * differ about as much as random data does. */
gboolean sl_probe_looks_random (const guint8 *data, int size);
