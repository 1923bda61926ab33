/* Applies signal faults, each by a given amount. */
#include "support/faults.h"

#include <math.h>
#include <string.h>

#include "composite/encoder/impairer.h"

static void
impair (Signal *signal, SlImpairment settings, guint seed)
{
  SlImpairer *impairer = sl_impairer_new (SL_SAMPLE_F32, RATE_4FSC);
  g_autoptr (GBytes) volts = signal_store_scaled (signal, SL_SAMPLE_F32, 0, 1 / 140.0);

  settings.gain = 140;
  settings.seed = seed;
  sl_impairer_feed (impairer, g_bytes_get_data (volts, NULL), g_bytes_get_size (volts));
  for (int done = 0; done < signal->count; done += SL_IMPAIR_BLOCK)
    sl_impairer_run (
        impairer, (guint8 *) (signal->ire + done), sl_impairer_ready (impairer, TRUE), &settings);
  sl_impairer_free (impairer);
}

static gboolean
is_picture_line (int sample)
{
  return sample / LINE_4FSC % 525 % 263 >= 22 && sample / LINE_4FSC % 525 != 262;
}

/* Extends white into the front porch, so that only `us` microseconds of porch remain. */
static void
crowd_sync (Signal *signal, double us, guint seed)
{
  for (int i = 0; i < signal->count; i++) {
    if (is_picture_line (i) && i % LINE_4FSC > 880 && i % LINE_4FSC < 911.4 - us * RATE_4FSC * 1e-6)
      signal->ire[i] = 100;
  }
}

/* Adds copy protection to lines 12 to 19 of each field: pairs of a false sync pulse and a pulse at
 * `ire`. */
static void
protect (Signal *signal, double ire, guint seed)
{
  for (int i = 0; i < signal->count; i++) {
    const int line = i / LINE_4FSC % 525 % 263, at = i % LINE_4FSC - 170;

    if (line >= 11 && line < 19 && at >= 0 && at < 480 && at % 120 < 75)
      signal->ire[i] = at % 120 < 32 ? -40 : (float) ire;
  }
}

static void
crush_sync (Signal *signal, double depth, guint seed)
{
  for (int i = 0; i < signal->count; i++)
    signal->ire[i] = MAX (signal->ire[i], (float) -depth);
}

/* Blanks the vertical sync of `fields` fields, starting with the second frame. */
static void
lose_vertical_sync (Signal *signal, double fields, guint seed)
{
  for (int field = 2; field < 2 + fields && (field + 1) * (FRAME_4FSC / 2) <= signal->count;
       field++)
    memset (signal->ire + field * (FRAME_4FSC / 2L), 0, 9L * LINE_4FSC * sizeof (float));
}

static void
drop_out (Signal *signal, double per_second, guint seed)
{
  impair (signal, (SlImpairment){ .dropouts = per_second }, seed);
}

static void
add_wow (Signal *signal, double percent, guint seed)
{
  impair (signal, (SlImpairment){ .wow = percent }, seed);
}

static void
add_jitter (Signal *signal, double us, guint seed)
{
  impair (signal, (SlImpairment){ .jitter = us }, seed);
}

static void
switch_heads (Signal *signal, double us, guint seed)
{
  impair (signal, (SlImpairment){ .head_switch = us }, seed);
}

static void
add_echo (Signal *signal, double share, guint seed)
{
  impair (signal, (SlImpairment){ .ghost = share, .ghost_delay = 1.5 }, seed);
}

/* `db` is the loss at the subcarrier frequency. */
static void
lengthen_cable (Signal *signal, double db, guint seed)
{
  impair (signal, (SlImpairment){ .bandwidth = RATE_4FSC / 4.0 * sqrt (3.01 / db) }, seed);
}

static void
couple_through_a_capacitor (Signal *signal, double hz, guint seed)
{
  double level = 0;

  for (int i = 0; i < signal->count; i++) {
    level += (signal->ire[i] - level) * 2 * G_PI * hz / RATE_4FSC;
    signal->ire[i] -= (float) level;
  }
}

static void
add_hum (Signal *signal, double ire, guint seed)
{
  for (int i = 0; i < signal->count; i++)
    signal->ire[i] += (float) (ire * sin (seed + 2 * G_PI * 60 * i / RATE_4FSC));
}

static void
add_noise (Signal *signal, double db, guint seed)
{
  signal_add_noise (signal, 100 * pow (10, -db / 20), seed);
}

static void
step_gain (Signal *signal, double factor, guint seed)
{
  for (int i = 0; i < FRAME_4FSC / 2; i++)
    signal->ire[i] /= (float) factor;
}

static void
invert (Signal *signal, double gain, guint seed)
{
  for (int i = 0; i < signal->count; i++)
    signal->ire[i] = 70 - (float) gain * signal->ire[i];
}

/* Removes `count` samples from the middle of the first field. */
static void
lose_samples (Signal *signal, double count, guint seed)
{
  float *gap = signal->ire + FRAME_4FSC / 4;

  signal->count -= (int) count;
  memmove (gap, gap + (int) count, (signal->ire + signal->count - gap) * sizeof (float));
}

static void
spoil_floats (Signal *signal, double per_second, guint seed)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);

  for (int n = 0; n < per_second * signal->count / RATE_4FSC; n++)
    signal->ire[g_rand_int_range (rand, 0, signal->count)] = n % 2 ? NAN : INFINITY;
}

const Fault faults[] = {
  { "picture up to sync", "us of porch", crowd_sync, 0.9, { 1.2, 0.9, 0.7, 0.5, 0.3, 0.1 } },
  { "copy protection", "IRE", protect, 120, { 100, 120, 200, 400 } },
  { "crushed sync", "IRE", crush_sync, 24, { 32, 24, 16, 12, 8, 4 } },
  { "no vertical sync", "fields", lose_vertical_sync, 1, { 1, 2, 4, 8 } },
  { "dropouts", "a second", drop_out, 300, { 100, 300, 1000, 2000, 4000, 8000 } },
  { "wow", "%", add_wow, 0.2, { 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 1 } },
  { "jitter", "us rms", add_jitter, 0.05, { 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2 } },
  { "head switch", "us", switch_heads, 2.5, { 1, 2, 3, 5, 7, 10 } },
  { "echo", "at 1.5 us", add_echo, 0.01, { 0.01, 0.02, 0.04, 0.07, 0.1, 0.15 } },
  { "weak colour", "dB", lengthen_cable, 6, { 3, 6, 10, 14, 17, 20 } },
  { "AC coupling", "Hz", couple_through_a_capacitor, 30, { 10, 30, 100, 200, 300, 1000 } },
  { "hum", "IRE", add_hum, 20, { 20, 40, 80, 120, 160, 240 } },
  { "noise", "dB", add_noise, 26, { 26, 22, 18, 16, 14, 12, 10 } },
  { "gain step", "times", step_gain, 2, { 2, 4, 10, 100 } },
  { "inverted", "gain", invert, 1, { 1, 0.1, 0.01, 0.001 } },
  { "lost samples", "at once", lose_samples, 5000, { 10, 300, 5000, 100000 } },
  { "NaN and infinity", "a second", spoil_floats, 1000, { 100, 1000, 1e4, 1e5, 3e5, 1e6 } },
};

const int n_faults = G_N_ELEMENTS (faults);

const Fault *
fault_named (const char *name)
{
  for (int i = 0; i < n_faults; i++) {
    if (g_str_equal (faults[i].name, name))
      return &faults[i];
  }
  g_error ("There is no fault named %s", name);
}
