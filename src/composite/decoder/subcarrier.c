/* Regenerates a field's subcarrier from its bursts.
 *
 * The subcarrier may be line-locked, with the standard's number of cycles a line or a games
 * console's. It may also be free-running, as from a VCR, whose line timing wanders while a crystal
 * holds the subcarrier steady. In both cases the bursts give each line's phase, and the fractional
 * part of its number of cycles. */
#include "composite/decoder/subcarrier.h"

/* Burst phase is averaged over this many lines on each side. */
#define NEIGHBOURS 6

/* A burst further from that average than this many times the noise is a real phase step. */
#define PHASE_STEP_THRESHOLD 3

/* The subcarrier counts as line-locked or free-running only if that model fits the bursts better
 * than the other by this ratio. 4 degrees of wow in a line give such a ratio. */
#define MIN_FIT_RATIO 1.001

/* A difference from the standard's cycles a line is treated as noise up to MAX_NOISE_CYCLES, or up
 * to MAX_LOCKED_NOISE_CYCLES if the subcarrier is known to be line-locked. */
#define MAX_NOISE_CYCLES 0.003
#define MAX_LOCKED_NOISE_CYCLES 0.03
/* This bias favours 228 cycles a line, which many consoles have, over 227, which no known one
 * has. */
#define CONSOLE_BIAS_CYCLES 0.1

/* Returns the sum of the bursts around a line, each rotated to that line's phase. */
static double complex
sum_neighbours (const SlBursts *bursts, int line, const double complex *rotations)
{
  double complex sum = bursts->at[line];

  for (int distance = 1; distance <= NEIGHBOURS; distance++) {
    if (line - distance >= 0)
      sum += bursts->at[line - distance] * rotations[distance];
    if (line + distance < bursts->count)
      sum += bursts->at[line + distance] * conj (rotations[distance]);
  }
  return sum;
}

/* Writes each line's burst phase as a unit phasor, averaging over noisy and missing bursts. */
static void
smooth (double complex *directions, const SlBursts *bursts, double complex step)
{
  double complex rotations[NEIGHBOURS + 1] = { 1 };
  double amplitudes[SL_MAX_FIELD_LINES], amplitude_changes = 0;
  int pairs = 0;

  for (int distance = 1; distance <= NEIGHBOURS; distance++)
    rotations[distance] = rotations[distance - 1] * step;
  for (int line = 0; line < bursts->count; line++) {
    amplitudes[line] = sl_phasor_magnitude (bursts->at[line]);
    if (line > 0 && amplitudes[line] > 0 && amplitudes[line - 1] > 0) {
      amplitude_changes += fabs (amplitudes[line] - amplitudes[line - 1]);
      pairs++;
    }
  }

  /* Noise disturbs a burst's phase as much as its amplitude, so the amplitude gives the noise
   * level. */
  const double noise = amplitude_changes / MAX (pairs, 1);

  for (int line = 0; line < bursts->count; line++) {
    const double complex expected = sl_phasor_unit (sum_neighbours (bursts, line, rotations));
    const gboolean moved = sl_phasor_magnitude (bursts->at[line] - amplitudes[line] * expected) >
        PHASE_STEP_THRESHOLD * noise;

    directions[line] = moved ? sl_phasor_unit (bursts->at[line]) : expected;
  }
}

/* Returns the number of cycles a line in excess of the standard's. `measured` is ambiguous by whole
 * cycles, or by half cycles in PAL, and the line's `length`, in nominal lines, resolves the
 * ambiguity. A wrong sample rate would falsify the length, so a `measured` below `tolerance` is
 * accepted as it is. */
static double
resolve_excess (const SlStandard *standard, double measured, double length, double tolerance)
{
  const double unit = 1.0 / sl_standard_comb_distance (standard);
  const double likely = standard->cycles * (length - 1) + (unit == 1 ? CONSOLE_BIAS_CYCLES : 0);
  const double excess =
      fabs (measured) < tolerance ? measured : measured + unit * round ((likely - measured) / unit);

  return fabs (excess) < MAX_NOISE_CYCLES ? 0 : excess;
}

/* Removes from each burst the phase that line-timing error would give a free-running subcarrier.
 * `rotations` receives the phasor that each burst was multiplied by. */
static void
remove_wow (SlBursts *bursts, double complex *rotations, const SlField *field, double length)
{
  const double *starts = field->starts + sl_field_line_of (field, 0);

  for (int row = 0; row < bursts->count; row++) {
    const double lines_late = (starts[row] - starts[0]) / length - row;

    rotations[row] = sl_phasor_at (-2 * G_PI * field->info.standard->cycles * lines_late);
    bursts->at[row] *= rotations[row];
  }
}

void
sl_subcarrier_regenerate (SlSubcarrier *self, const SlField *field)
{
  const SlStandard *standard = field->info.standard;
  const int n_rows = sl_field_n_rows (field), start = sl_burst_start (standard);
  const double *lengths = field->lengths + sl_field_line_of (field, 0);
  double complex wow_rotations[SL_MAX_FIELD_LINES];
  SlBursts locked = { .count = n_rows };
  double length = 0;

  for (int row = 0; row < n_rows; row++) {
    locked.at[row] =
        sl_burst_measure (sl_field_chroma_line (field, sl_field_line_of (field, row)) + start);
    length += lengths[row] / n_rows;
  }
  sl_bursts_discard_damaged (&locked);

  SlBursts free_running = locked;

  remove_wow (&free_running, wow_rotations, field, length);
  sl_bursts_derotate (&locked, standard);
  sl_bursts_derotate (&free_running, standard);

  const double complex fits[] = { sl_bursts_correlate (&locked),
    sl_bursts_correlate (&free_running) };
  const gboolean is_free =
      sl_phasor_magnitude (fits[1]) > MIN_FIT_RATIO * sl_phasor_magnitude (fits[0]);
  const gboolean is_locked =
      sl_phasor_magnitude (fits[0]) > MIN_FIT_RATIO * sl_phasor_magnitude (fits[1]);
  const SlBursts *bursts = is_free ? &free_running : &locked;
  const double measured = carg (fits[is_free]) / (2 * G_PI);
  const double excess = resolve_excess (standard, measured, length,
      is_locked     ? MAX_LOCKED_NOISE_CYCLES
          : is_free ? 0
                    : MAX_NOISE_CYCLES);
  /* In PAL, an extra half cycle a line looks the same as a burst swing of the opposite sign. */
  const gboolean is_flipped = lround (2 * (excess - measured)) % 2 != 0;
  const double complex step = sl_phasor_at (2 * G_PI * fmod (standard->cycles, 1));
  double complex rotation = 1;

  self->amplitude = sqrt (sl_phasor_magnitude (fits[is_free]));
  smooth (self->phases, bursts, sl_phasor_unit (fits[is_free]));
  for (int row = 0; row < n_rows; row++, rotation *= step) {
    /* The burst lies on -U. */
    self->phases[row] *= rotation * (is_free ? conj (wow_rotations[row]) : 1) *
        (is_flipped ? I * bursts->v_signs[row] : -1);
    self->v_signs[row] = is_flipped ? -bursts->v_signs[row] : bursts->v_signs[row];
    self->cycles[row] = (standard->cycles + excess) * (is_free ? lengths[row] / length : 1);
  }
}
