/* The comb across frames, one line at a time. Energies are in IRE squared. */
#include "composite/framecomb-kernels.h"

#include "composite/comb-rows.h"
#include "cpu/numeric.h"

#define LANES SL_WINDOW_WIDTH

/* The sketch's codes, which leave room for sync and for overshoot. */
#define CODES_PER_IRE 2.0F
#define BLANKING_CODE 16.0F

#ifdef __AVX2__
typedef float Vector __attribute__ ((vector_size (32), aligned (4), may_alias));
#else
typedef float Vector __attribute__ ((vector_size (16), aligned (4), may_alias));
#endif

#define PARTS (int) (LANES * sizeof (float) / sizeof (Vector))
#define VECTORS(address) ((Vector *) (address))

static void
quadrature (
    float *restrict out, const float *restrict samples, const SlShiftFilter *filter, int count)
{
  const SlShiftFilter taps = *filter;

  for (int i = 0; i < count; i++) {
    float sum = 0;

    /* On a whole sample, every other tap is zero. */
    for (int t = 0; t < SL_SHIFT_TAPS; t += 2)
      sum += taps.quadrature[t] * samples[i + t];
    out[i] = sum;
  }
}

static void
compare (float *restrict chroma, float *restrict residue, const float *samples,
    const float *quadrature_samples, const SlCombSource (*sources)[2], int n_cells)
{
  for (int cell = 0; cell < n_cells; cell++) {
    const int at = cell * LANES;
    Vector found[PARTS] = { 0 }, left[PARTS] = { 0 };

    for (const SlCombSource *source = sources[cell]; source < sources[cell] + 2; source++) {
      Vector real[PARTS], imaginary[PARTS];

      for (int p = 0; p < PARTS; p++) {
        real[p] = VECTORS (samples + at)[p];
        imaginary[p] = VECTORS (quadrature_samples + at)[p];
      }
      for (int t = 0; t < SL_SHIFT_TAPS; t++) {
        for (int p = 0; p < PARTS; p++) {
          real[p] -= source->filter->direct[t] * VECTORS (source->samples + t)[p];
          imaginary[p] -= source->filter->quadrature[t] * VECTORS (source->samples + t)[p];
        }
      }
      for (int p = 0; p < PARTS; p++) {
        found[p] += source->chroma[0] * real[p] + source->chroma[1] * imaginary[p];
        left[p] += source->residue[0] * real[p] + source->residue[1] * imaginary[p];
      }
    }
    for (int p = 0; p < PARTS; p++) {
      VECTORS (chroma + at)[p] = found[p];
      VECTORS (residue + at)[p] = left[p];
    }
  }
}

/* Where the two combs differ by much more than this one's symptoms account for, the difference is
 * the line comb's error. */
static void
merge (SlPhasorRow *restrict chroma, const float *restrict found, const float *restrict residue,
    const float *restrict noise_gain, const SlFrameWeights *weights, int n_pairs)
{
  const SlFrameWeights w = *weights;
  SlCombRow rows[15];
  float *change[2], *left[2], *near[2], *changes[2], *doubts[2],
      *sum = scratch (&rows[14], n_pairs);
  float *smooth_changes[2], *smooth_doubts[2];

  for (int p = 0; p < 2; p++) {
    change[p] = scratch (&rows[p], n_pairs);
    left[p] = scratch (&rows[2 + p], n_pairs);
    near[p] = AT (rows[4 + p]);
    changes[p] = scratch (&rows[6 + p], n_pairs);
    doubts[p] = scratch (&rows[8 + p], n_pairs);
    smooth_changes[p] = scratch (&rows[10 + p], n_pairs);
    smooth_doubts[p] = scratch (&rows[12 + p], n_pairs);
  }
  for (int block = 0; block < n_pairs; block += 16, found += 32, residue += 32) {
#pragma GCC unroll 1
    for (int i = 0; i < 16; i++) {
      for (int p = 0; p < 2; p++) {
        change[p][block + i] = signs[i] * found[2 * i + p] - AT (chroma->part[p])[block + i];
        left[p][block + i] = signs[i] * residue[2 * i + p];
      }
      sum[block + i] = found[2 * i] + found[2 * i + 1];
    }
  }
  for (int i = 0; i < n_pairs; i++) {
    const float near_left[2] = { narrow_filter (left[0] + i), narrow_filter (left[1] + i) };
    const float near_residue = energy (near_left[0], near_left[1]);
    const float far_residue = energy (left[0][i] - near_left[0], left[1][i] - near_left[1]);
    const float luma = narrow_filter (sum + i);

    for (int p = 0; p < 2; p++)
      near[p][i] = narrow_filter (change[p] + i);
    changes[0][i] = energy (near[0][i], near[1][i]);
    changes[1][i] = energy (change[0][i] - near[0][i], change[1][i] - near[1][i]);
    for (int band = 0; band < 2; band++)
      doubts[band][i] =
          (w.bands[band].near_residue * near_residue + w.bands[band].far_residue * far_residue) +
          (w.bands[band].luma * (luma * luma) + w.bands[band].floor * noise_gain[i]);
  }
  for (int band = 0; band < 2; band++) {
    for (int i = 0; i < n_pairs; i++) {
      smooth_changes[band][i] = narrow_filter (changes[band] + i);
      smooth_doubts[band][i] = narrow_filter (doubts[band] + i);
    }
  }
  for (int i = 0; i < n_pairs; i++) {
    float shares[2];

    for (int band = 0; band < 2; band++) {
      const float seen = narrow_filter (smooth_changes[band] + i);
      const float odds = seen / (seen + narrow_filter (smooth_doubts[band] + i));

      shares[band] = odds * odds * (3 - 2 * odds);
    }
    for (int p = 0; p < 2; p++) {
      float *out = AT (chroma->part[p]) + i;

      *out += shares[0] * near[p][i] + shares[1] * (change[p][i] - near[p][i]);
    }
  }
}

/* A double zero at the subcarrier, so that not even colour edges show. */
static void
sketch (guint8 *restrict out, const float *restrict x, int count)
{
  for (int i = 0; i < count; i++) {
    const float sum = (4 * x[i] + 3 * (x[i - 1] + x[i + 1])) +
        (2 * (x[i - 2] + x[i + 2]) + (x[i - 3] + x[i + 3]));

    out[i] = (guint8) sl_round_within (sum * (CODES_PER_IRE / 16) + BLANKING_CODE, 0, 255);
  }
}

const SlFrameCombKernels SL_KERNELS (
    sl_frame_comb_kernels) = { quadrature, compare, merge, sketch };
