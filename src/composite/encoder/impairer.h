/* Damages a clean signal as tapes, cables and aerials do. */
#pragma once

#include "composite/signal/samples.h"
#include "composite/signal/standard.h"

/* The most samples that come out at once. */
#define SL_IMPAIR_BLOCK 32768

#define SL_IMPAIR_MAX_GHOST_US 20.0
#define SL_IMPAIR_MAX_WOW 1.0
#define SL_IMPAIR_MAX_JITTER_US 2.0
#define SL_IMPAIR_MAX_SWITCH_US 10.0

/* Levels take the signal to be at its format's usual ones. */
typedef struct {
  double noise; /* IRE rms */
  double hum, hum_frequency; /* IRE peak, Hz */
  double ghost, ghost_delay; /* a share of the signal, us */
  double bandwidth; /* Hz at -3 dB; 0 for no limit */
  double gain, offset; /* about blanking, IRE */
  gboolean invert;
  double wow; /* percent of speed, peak */
  double jitter, head_switch; /* us rms, us */
  double dropouts; /* in a second */
  guint seed;
  SlStandardId standard; /* whose fields the wow and the head switch keep to */
} SlImpairment;

typedef struct SlImpairer SlImpairer;

SlImpairer *sl_impairer_new (SlSampleFormat format, int rate);
void sl_impairer_free (SlImpairer *impairer);

void sl_impairer_feed (SlImpairer *impairer, const guint8 *data, gsize size);

/* How many samples the next run would give. If `at_end`, it waits for no more input. */
int sl_impairer_ready (const SlImpairer *impairer, gboolean at_end);

/* Gives that many. All chance is drawn from the seed and the position, so the result does not
 * depend on how the input was cut. */
void sl_impairer_run (SlImpairer *impairer, guint8 *out, int count, const SlImpairment *settings);

/* The most samples that it holds back. */
int sl_impairer_delay (int rate);
