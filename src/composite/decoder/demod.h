/* The decoder's second half: a line-locked field in, BT.601 rows out. */
#pragma once

#include "composite/decoder/picture.h"
#include "composite/decoder/separator.h"
#include "cpu/slices.h"

typedef struct {
  SlComb comb;
  double brightness; /* added to luma, where black to white is 1 */
  double contrast; /* scales luma about black */
  double saturation;
  double hue; /* in half turns, clockwise on a vectorscope */
} SlDemodSettings;

typedef struct SlDemod SlDemod;

/* For fields of that standard and that many rows. */
SlDemod *sl_demod_new (const SlField *like);
void sl_demod_free (SlDemod *demod);

/* Writes the picture's rows of the given parity, which need not be the field's own, or all the
 * rows of a progressive picture. The field is of the demodulator's standard. `others` are those
 * that a 3D comb needs before and after it, or NULL. */
void sl_demod_field (SlDemod *demod, const SlPicture *picture, int parity,
    SlFieldAnalysis *analysis, SlFieldAnalysis *const others[2], const SlDemodSettings *settings,
    SlSlices *slices);
