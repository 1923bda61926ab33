/* Damages a clean signal as tapes, cables and aerials do. */
#pragma once

#include "composite/signal/samples.h"
#include "composite/signal/standard.h"

/* The maximum number of samples that one run gives. */
#define SL_IMPAIR_BLOCK 32768

#define SL_IMPAIR_MAX_GHOST_US 20.0
#define SL_IMPAIR_MAX_WOW 1.0
#define SL_IMPAIR_MAX_JITTER_US 2.0
#define SL_IMPAIR_MAX_SWITCH_US 10.0

/* Amounts in IRE assume that the signal has the levels of sl_sample_levels(). */
typedef struct {
  double noise; /* IRE rms */
  double hum, hum_frequency; /* IRE peak, Hz */
  double ghost, ghost_delay; /* a fraction of the signal, us */
  double bandwidth; /* Hz at -3 dB; 0 for no limit */
  double gain, offset; /* a factor about blanking level, IRE */
  gboolean invert;
  double wow; /* percent of speed, peak */
  double jitter, head_switch; /* us rms, us */
  double dropouts; /* per second */
  guint seed;
  SlStandardId standard; /* gives the field timing for wow and the head switch */
} SlImpairment;

typedef struct SlImpairer SlImpairer;

SlImpairer *sl_impairer_new (SlSampleFormat format, int rate);
void sl_impairer_free (SlImpairer *impairer);

void sl_impairer_feed (SlImpairer *impairer, const guint8 *data, gsize size);

/* The number of samples that the next run can give. With `at_end`, a partial block counts too. */
int sl_impairer_ready (const SlImpairer *impairer, gboolean at_end);

/* Writes `count` samples, as given by sl_impairer_ready(). Random values depend only on the seed
 * and the sample position, so the output is the same for any split of the input. */
void sl_impairer_run (SlImpairer *impairer, guint8 *out, int count, const SlImpairment *settings);

/* The maximum latency, in samples. */
int sl_impairer_delay (int rate);
