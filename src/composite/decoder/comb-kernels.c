/* The adaptive line comb (2D), which separates luma and chroma one line at a time.
 *
 * Chroma changes sign from line to line and luma does not, so half the difference of two lines is
 * pure chroma where the picture is the same on both. The comb gives more weight to the neighbour
 * that matches the line better. As the mismatch with both neighbours grows, the comb narrows the
 * chroma band, and finally fades to the notch filter. Energies are in IRE squared. */
#include "composite/decoder/comb-kernels.h"

#include "composite/decoder/comb-rows.h"

/* This floor is added to every mismatch, so that noise does not steer the comb. */
#define MISMATCH_FLOOR 1.0F
/* The weight of a hue change in the mismatch. It detects edges between colours of equal luma. */
#define HUE_WEIGHT 0.02F
/* Luma detail keeps the comb from fading to the notch, which would turn that detail into
 * cross-colour. DETAIL_WEIGHT is for luma beside the subcarrier, and GRATING_WEIGHT for luma at
 * it. */
#define DETAIL_WEIGHT 15.0F
#define GRATING_WEIGHT 0.1F
#define DETAIL_FLOOR 0.1F
/* The luma energy that is expected to leak into the outer chroma band, per unit of mismatch. */
#define LEAK_WEIGHT 3.0F
/* At a vertical colour edge, chroma leaks into the low-passed luma and inflates the mismatch. The
 * two neighbours have the same subcarrier phase, so they still agree with each other there. The
 * mismatch that narrows the chroma band is therefore limited to
 *   MIN_MISMATCH_SHARE * mismatch + NEIGHBOUR_WEIGHT * |above - below|^2. */
#define MIN_MISMATCH_SHARE 0.03F
#define NEIGHBOUR_WEIGHT 3.0F

static void
split (SlSplitLine *restrict line, const float *restrict samples, int n_phasors)
{
  SlCombRow row;
  float *even = AT (line->full.part[0]), *odd = AT (line->full.part[1]);
  float *sum = scratch (&row, n_phasors);

  for (int block = 0; block < n_phasors; block += 16, samples += 32) {
#pragma GCC unroll 1
    for (int i = 0; i < 16; i++) {
      even[block + i] = signs[i] * samples[2 * i];
      odd[block + i] = signs[i] * samples[2 * i + 1];
      sum[block + i] = samples[2 * i] + samples[2 * i + 1];
    }
  }
  for (int i = 0; i < n_phasors; i++) {
    AT (line->wide.part[0])[i] = wide_filter (even + i);
    AT (line->wide.part[1])[i] = wide_filter (odd + i);
    /* The taps are (1 1 2 2 1 1) / 8 at 4fsc: -3 dB at 1.2 MHz in NTSC, and zero at fsc. */
    AT (line->luma)[i] = 0.25F * sum[i] + 0.125F * (sum[i - 1] + sum[i + 1]);
  }

  float *outer = sum;

  for (int i = 0; i < n_phasors; i++) {
    const float *wide_even = AT (line->wide.part[0]) + i, *wide_odd = AT (line->wide.part[1]) + i;
    const float narrow_even = narrow_filter (wide_even), narrow_odd = narrow_filter (wide_odd);

    AT (line->narrow.part[0])[i] = narrow_even;
    AT (line->narrow.part[1])[i] = narrow_odd;
    outer[i] = energy (*wide_even - narrow_even, *wide_odd - narrow_odd);
  }
  for (int i = 0; i < n_phasors; i++)
    AT (line->detail)[i] = narrow_filter (outer + i);
}

static void
mismatch (SlCombRow *restrict out, const SlSplitLine *restrict a, const SlSplitLine *restrict b,
    int n_phasors)
{
  SlCombRow row;
  float *change = scratch (&row, n_phasors);

  for (int i = 0; i < n_phasors; i++) {
    const float a0 = AT (a->wide.part[0])[i], a1 = AT (a->wide.part[1])[i];
    const float b0 = AT (b->wide.part[0])[i], b1 = AT (b->wide.part[1])[i];
    const float step = AT (a->luma)[i] - AT (b->luma)[i];
    /* Equal luma on both lines cancels in the difference, and equal chroma cancels in the sum. Only
     * a change between the lines shows in both. */
    const float difference = energy (a0 - b0, a1 - b1), sum = energy (a0 + b0, a1 + b1);

    change[i] = step * step + HUE_WEIGHT * MIN (difference, sum);
  }
  for (int i = 0; i < n_phasors; i++)
    AT (*out)[i] = narrow_filter (change + i) + MISMATCH_FLOOR;
}

/* The comb's output in one band: (line - weighted mean of the two neighbours) / 2. */
#define COMBED(band, p) \
  (0.5F * AT (line->band.part[p])[i] - up * AT (above->band.part[p])[i] - \
      down * AT (below->band.part[p])[i])

/* The combed chroma is split into three bands: `narrow`, `outer` (wide minus narrow) and `beyond`
 * (full minus wide). The narrow band is always kept, and the other two fade out as mismatch
 * grows. */
static void
comb (SlPhasorRow *restrict chroma, const SlSplitLine *restrict line,
    const SlSplitLine *const neighbours[2], const SlCombRow *const mismatches[2], int n_phasors)
{
  const SlSplitLine *above = neighbours[0], *below = neighbours[1];
  const float *mismatch_above = AT (*mismatches[0]), *mismatch_below = AT (*mismatches[1]);
  SlPhasorRow outer, beyond;
  SlCombRow rows[3];
  float *outer_energy = scratch (&rows[0], n_phasors),
        *neighbour_difference = scratch (&rows[1], n_phasors);
  float *errors = AT (rows[2]);

  for (int i = 0; i < n_phasors; i++) {
    const float above_weight = mismatch_below[i] / (mismatch_above[i] + mismatch_below[i]);
    const float up = 0.5F * above_weight, down = 0.5F - up;

    errors[i] = above_weight * mismatch_above[i];
    for (int p = 0; p < 2; p++) {
      const float narrow = COMBED (narrow, p), wide = COMBED (wide, p);

      AT (chroma->part[p])[i] = narrow;
      AT (outer.part[p])[i] = wide - narrow;
      AT (beyond.part[p])[i] = COMBED (full, p) - wide;
    }
    outer_energy[i] = energy (AT (outer.part[0])[i], AT (outer.part[1])[i]);
    neighbour_difference[i] = energy (AT (above->wide.part[0])[i] - AT (below->wide.part[0])[i],
        AT (above->wide.part[1])[i] - AT (below->wide.part[1])[i]);
  }
  for (int i = 0; i < n_phasors; i++) {
    const float error = errors[i], outer_power = narrow_filter (outer_energy + i);
    /* The part of the narrow band that the notch takes as chroma and the comb takes as luma. */
    const float notch_excess[2] = {
      AT (line->narrow.part[0])[i] - AT (chroma->part[0])[i],
      AT (line->narrow.part[1])[i] - AT (chroma->part[1])[i],
    };
    const float detail = DETAIL_WEIGHT * AT (line->detail)[i] +
        GRATING_WEIGHT * energy (notch_excess[0], notch_excess[1]);
    const float notch_gain = error / (error + detail + DETAIL_FLOOR);
    const float discounted =
        MIN_MISMATCH_SHARE * error + NEIGHBOUR_WEIGHT * narrow_filter (neighbour_difference + i);
    const float outer_gain = outer_power / (outer_power + LEAK_WEIGHT * MIN (error, discounted));
    const float beyond_gain = (outer_gain * outer_gain) * (outer_gain * outer_gain);

    for (int p = 0; p < 2; p++) {
      float *out = AT (chroma->part[p]) + i;

      *out += notch_gain * notch_excess[p] + outer_gain * AT (outer.part[p])[i] +
          beyond_gain * AT (beyond.part[p])[i];
    }
  }
}

static void
subtract (float *restrict luma, const float *restrict samples, const SlPhasorRow *restrict chroma,
    int n_phasors)
{
  for (int block = 0; block < n_phasors; block += 16, samples += 32, luma += 32) {
#pragma GCC unroll 1
    for (int i = 0; i < 16; i++) {
      luma[2 * i] = samples[2 * i] - signs[i] * AT (chroma->part[0])[block + i];
      luma[2 * i + 1] = samples[2 * i + 1] - signs[i] * AT (chroma->part[1])[block + i];
    }
  }
}

const SlCombKernels SL_KERNELS (sl_comb_kernels) = { split, mismatch, comb, subtract };
