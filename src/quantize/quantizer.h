/* Passes pictures and sample streams through a converter. */
#pragma once

#include "composite/signal/sample-kernels.h"
#include "image/image.h"
#include "quantize/converter.h"

typedef enum {
  SL_DIFFUSION_NONE,
  SL_DIFFUSION_IGS,
  SL_DIFFUSION_FLOYD_STEINBERG,
} SlDiffusion;

typedef enum {
  SL_OUTPUT_SCALED,
  SL_OUTPUT_CODES,
} SlQuantizerOutput;

typedef struct {
  SlQuantizerOutput output;
  SlDiffusion diffusion;
  guint hold;
} SlQuantizerSettings;

typedef struct SlQuantizer SlQuantizer;

/* Input values have `depth` bits, and run from 0 V to just under the converter's full scale. */
SlQuantizer *sl_quantizer_new (
    const SlConverter *converter, const SlQuantizerSettings *settings, int depth);
void sl_quantizer_free (SlQuantizer *quantizer);

/* Both planes have the quantizer's depth, and do not overlap. */
void sl_quantizer_plane (SlQuantizer *quantizer, const SlPlane *out, const SlPlane *in);

/* Continues the stream from the last call. The quantizer's depth must be 8 for one-byte formats,
 * and 16 for the others. */
void sl_quantizer_stream (
    SlQuantizer *quantizer, guint8 *out, const guint8 *in, gsize count, SlSampleFormat format);
