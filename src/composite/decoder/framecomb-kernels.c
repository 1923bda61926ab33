/* The kernels of the frame comb (3D), one line at a time. Energies are in IRE squared. */
#include "composite/decoder/framecomb-kernels.h"

#include "composite/decoder/comb-rows.h"
#include "composite/signal/field.h"
#include "cpu/numeric.h"

/* This energy is added to a divisor to keep it above zero. */
#define MIN_ENERGY 1e-9F

#define LANES SL_WINDOW_WIDTH

/* The luma pyramid's 8-bit scale, which covers -8 to 119.5 IRE to leave room for overshoot. */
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

    /* With no fractional shift, every other tap of the quadrature filter is zero. */
    for (int t = 0; t < SL_SHIFT_TAPS; t += 2)
      sum += taps.quadrature[t] * samples[i + t];
    out[i] = sum;
  }
}

static void
compare (float *restrict chroma, float *restrict residual, const float *samples,
    const float *quadrature_samples, const SlCombSource (*sources)[2], int n_cells)
{
  for (int cell = 0; cell < n_cells; cell++) {
    const int at = cell * LANES;
    Vector chroma_sum[PARTS] = { 0 }, residual_sum[PARTS] = { 0 };

    /* The reference fields are seldom in the cache, and the CPU cannot predict these addresses. */
    for (int side = 0; side < 2; side++)
      __builtin_prefetch (sources[cell][side].samples + SL_FIELD_STRIDE);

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
        chroma_sum[p] += source->chroma[0] * real[p] + source->chroma[1] * imaginary[p];
        residual_sum[p] += source->residual[0] * real[p] + source->residual[1] * imaginary[p];
      }
    }
    for (int p = 0; p < PARTS; p++) {
      VECTORS (chroma + at)[p] = chroma_sum[p];
      VECTORS (residual + at)[p] = residual_sum[p];
    }
  }
}

/* Blends the line comb's chroma towards the frame comb's, separately in the band near the
 * subcarrier and in the rest. framecomb-kernels.h gives the equations.
 *
 * Where the two combs differ by much more than the frame comb's expected error, the difference is
 * taken to be the line comb's error. That error is capped by the line's detail, so that a chance
 * match between wrongly aligned frames cannot disturb a flat area. */
static void
merge (SlPhasorRow *restrict chroma, const float *restrict frame_chroma,
    const float *restrict residual, const float *restrict cell_errors, const SlCombRow *detail,
    const SlFrameWeights *weights, int n_phasors)
{
  const SlFrameWeights w = *weights;
  SlPhasorRow change, residual_phasors, near;
  SlCombRow sum, changes[2], errors[2], smooth_changes[2], smooth_errors[2];

  scratch (&sum, n_phasors);
  for (int i = 0; i < 2; i++) {
    scratch (&change.part[i], n_phasors);
    scratch (&residual_phasors.part[i], n_phasors);
    scratch (&changes[i], n_phasors);
    scratch (&errors[i], n_phasors);
    scratch (&smooth_changes[i], n_phasors);
    scratch (&smooth_errors[i], n_phasors);
  }
  for (int block = 0; block < n_phasors; block += 16, frame_chroma += 32, residual += 32) {
#pragma GCC unroll 1
    for (int i = 0; i < 16; i++) {
      for (int p = 0; p < 2; p++) {
        float *out = AT (change.part[p]) + block + i;

        *out = signs[i] * frame_chroma[2 * i + p] - AT (chroma->part[p])[block + i];
        AT (residual_phasors.part[p])[block + i] = signs[i] * residual[2 * i + p];
      }
      AT (sum)[block + i] = frame_chroma[2 * i] + frame_chroma[2 * i + 1];
    }
  }
  for (int i = 0; i < n_phasors; i++) {
    const float near_part[2] = { narrow_filter (AT (residual_phasors.part[0]) + i),
      narrow_filter (AT (residual_phasors.part[1]) + i) };
    const float near_residual = energy (near_part[0], near_part[1]);
    const float far_residual = energy (AT (residual_phasors.part[0])[i] - near_part[0],
        AT (residual_phasors.part[1])[i] - near_part[1]);
    const float luma = narrow_filter (AT (sum) + i);

    for (int p = 0; p < 2; p++)
      AT (near.part[p])[i] = narrow_filter (AT (change.part[p]) + i);
    AT (changes[0])[i] = energy (AT (near.part[0])[i], AT (near.part[1])[i]);

    const float far_change = energy (AT (change.part[0])[i] - AT (near.part[0])[i],
        AT (change.part[1])[i] - AT (near.part[1])[i]);

    AT (changes[1])[i] = far_change;
    for (int band = 0; band < 2; band++) {
      float *expected_error = AT (errors[band]) + i;

      *expected_error = (w.bands[band].near_residual * near_residual +
                            w.bands[band].far_residual * far_residual) +
          (w.bands[band].luma * (luma * luma) + cell_errors[i]);
    }
  }
  for (int band = 0; band < 2; band++) {
    for (int i = 0; i < n_phasors; i++) {
      AT (smooth_changes[band])[i] = narrow_filter (AT (changes[band]) + i);
      AT (smooth_errors[band])[i] = narrow_filter (AT (errors[band]) + i);
    }
  }
  for (int i = 0; i < n_phasors; i++) {
    const float detail_error = w.detail * narrow_filter (AT (*detail) + i) + w.min_error;
    float gains[2];

    for (int band = 0; band < 2; band++) {
      const float change_energy = narrow_filter (AT (smooth_changes[band]) + i);
      const float expected_error = narrow_filter (AT (smooth_errors[band]) + i);
      const float line_error =
          MIN (w.bands[band].signal_share * change_energy, detail_error + w.change * change_energy);

      gains[band] = (line_error - MIN (expected_error, line_error)) / (line_error + MIN_ENERGY);
    }
    for (int p = 0; p < 2; p++) {
      float *out = AT (chroma->part[p]) + i;

      *out += gains[0] * AT (near.part[p])[i] +
          gains[1] * (AT (change.part[p])[i] - AT (near.part[p])[i]);
    }
  }
}

/* The taps are (1 2 3 4 3 2 1) / 16: -3 dB at 1.2 MHz in NTSC. They have a double zero at the
 * subcarrier, so that not even chroma edges reach the luma pyramid. */
static void
lowpass_luma (guint8 *restrict out, const float *restrict x, int count)
{
  for (int i = 0; i < count; i++) {
    const float sum = (4 * x[i] + 3 * (x[i - 1] + x[i + 1])) +
        (2 * (x[i - 2] + x[i + 2]) + (x[i - 3] + x[i + 3]));

    out[i] = (guint8) sl_round_within (sum * (CODES_PER_IRE / 16) + BLANKING_CODE, 0, 255);
  }
}

const SlFrameCombKernels SL_KERNELS (
    sl_frame_comb_kernels) = { quadrature, compare, merge, lowpass_luma };
