/* Inner loops of the polyphase resampler and the row scaler.
 *
 * Float addition is not associative, so every CPU level adds in the same order, whatever its vector
 * width. */
#include "resample/resample-kernels.h"

#include "cpu/numeric.h"

#ifdef __AVX2__
#define LANES 8
#define EVEN_LANES 0, 2, 8, 10, 4, 6, 12, 14
#define ODD_LANES 1, 3, 9, 11, 5, 7, 13, 15
#else
#define LANES 4
#define EVEN_LANES 0, 2, 4, 6
#define ODD_LANES 1, 3, 5, 7
#endif

#define PARTS (SL_POLYPHASE_TAP_GROUP / LANES)
#define BATCH 64
#define BATCH_FRACTION_BITS 22

/* Two types, since GCC 14 for aarch64 crashes on an unaligned vector that is passed by value. */
typedef float Vector __attribute__ ((vector_size (4 * LANES)));
typedef Vector Unaligned __attribute__ ((aligned (4), may_alias));
typedef float Quad __attribute__ ((vector_size (16), aligned (4), may_alias));

static inline Vector
load (const float *from)
{
  return *(const Unaligned *) from;
}

/* Each group of four lanes becomes a0 + a1, a2 + a3, b0 + b1, b2 + b3. */
static inline Vector
add_pairs (Vector a, Vector b)
{
  return __builtin_shufflevector (a, b, EVEN_LANES) + __builtin_shufflevector (a, b, ODD_LANES);
}

/* The offsets of the input samples and the weights for each output in a batch. */
typedef struct {
  const float *in, *weights;
  guint32 in_offsets[BATCH], weight_offsets[BATCH];
} Batch;

static inline void
place_batch (
    Batch *batch, const float *in, guint64 position, guint64 step, const SlPolyphaseTable *table)
{
  /* Positions within a batch fit in 32 bits, which lets the loop below vectorize. */
  const guint32 start = (guint32) position >> (32 - BATCH_FRACTION_BITS);
  const guint32 stride = (guint32) (step >> (32 - BATCH_FRACTION_BITS));
  const guint32 n_taps = table->n_taps, phase_shift = BATCH_FRACTION_BITS - table->phase_bits;

  batch->in = in + (position >> 32);
  batch->weights = table->weights;
  for (guint32 i = 0; i < BATCH; i++) {
    const guint32 at = start + i * stride;

    batch->in_offsets[i] = at >> BATCH_FRACTION_BITS;
    batch->weight_offsets[i] = (at % (1U << BATCH_FRACTION_BITS) >> phase_shift) * n_taps;
  }
}

static inline __attribute__ ((always_inline)) Vector
dot (const Batch *batch, int i, int part, int n_taps)
{
  const float *x = batch->in + batch->in_offsets[i] + part * LANES;
  const float *w = batch->weights + batch->weight_offsets[i] + part * LANES;
  Vector sum = load (x) * load (w);

  for (int t = SL_POLYPHASE_TAP_GROUP; t < n_taps; t += SL_POLYPHASE_TAP_GROUP)
    sum += load (x + t) * load (w + t);
  return sum;
}

/* The sums are made in two passes, because a single loop would stall on its long dependency
 * chain. */
static inline __attribute__ ((always_inline)) void
filter_batch (float *restrict out, int count, const Batch *batch, int n_taps)
{
  _Alignas(64) Vector pairs[BATCH / 2][PARTS];

#pragma GCC unroll 2
  for (int i = 0; i < count / 2; i++) {
    for (int p = 0; p < PARTS; p++)
      pairs[i][p] = add_pairs (dot (batch, 2 * i, p, n_taps), dot (batch, 2 * i + 1, p, n_taps));
  }
  for (int i = 0; i < count / 4; i++) {
    union {
      Vector parts[PARTS];
      Quad halves[2];
    } total;

    for (int p = 0; p < PARTS; p++)
      total.parts[p] = add_pairs (pairs[2 * i][p], pairs[2 * i + 1][p]);
    ((Quad *) out)[i] = total.halves[0] + total.halves[1];
  }
}

static void
polyphase (float *restrict out, int count, const float *in, guint64 position, guint64 step,
    const SlPolyphaseTable *table, float gain, float offset)
{
  Batch batch;

  for (int done = 0; done < count; done += BATCH, position += BATCH * step) {
    const int n = MIN (count - done, BATCH);

    place_batch (&batch, in, position, step, table);
    /* A constant tap count lets the compiler unroll. 16 and 24 cover captures up to 43 MS/s. */
    if (table->n_taps == 16)
      filter_batch (out + done, n, &batch, 16);
    else if (table->n_taps == 24)
      filter_batch (out + done, n, &batch, 24);
    else
      filter_batch (out + done, n, &batch, table->n_taps);
  }
  for (int i = 0; i < count; i++)
    out[i] = sl_clampf (out[i] * gain + offset, -SL_POLYPHASE_MAX_OUTPUT, SL_POLYPHASE_MAX_OUTPUT);
}

static void
scale_rows (float *const out[2], const float *const in[2], const SlScalerTable *table)
{
  const float *w = table->weights;
  const int n_blocks = table->n_blocks, n_taps = table->n_taps;

  for (int block = 0; block < n_blocks; block++) {
    const float *upper = in[0] + table->starts[block], *lower = in[1] + table->starts[block];
    Vector sums[2][SL_SCALER_BLOCK / LANES] = { 0 };

    for (int t = 0; t < n_taps; t++) {
      for (int v = 0; v < SL_SCALER_BLOCK / LANES; v++, w += LANES) {
        sums[0][v] += load (upper + t + v * LANES) * load (w);
        sums[1][v] += load (lower + t + v * LANES) * load (w);
      }
    }
    for (int row = 0; row < 2; row++) {
      for (int v = 0; v < SL_SCALER_BLOCK / LANES; v++)
        ((Unaligned *) (out[row] + block * SL_SCALER_BLOCK))[v] = sums[row][v];
    }
  }
}

const SlResampleKernels SL_KERNELS (sl_resample_kernels) = { polyphase, scale_rows };
