/* Decodes one field of 4fsc samples into BT.601 rows. */
#pragma once

#include "composite/decoder/picture.h"
#include "composite/decoder/separator.h"
#include "cpu/slices.h"

typedef struct {
  SlComb comb;
  double brightness; /* added to luma, where black to white is 1 */
  double contrast; /* scales luma about black */
  double saturation;
  double hue; /* 1 is 180 degrees, clockwise on a vectorscope */
} SlDemodSettings;

typedef struct SlDemod SlDemod;

/* Makes a demodulator for fields with the same standard and number of rows as `like`. */
SlDemod *sl_demod_new (const SlField *like);
void sl_demod_free (SlDemod *demod);

/* Writes the picture's rows of the given parity, which need not be the field's own, or all the rows
 * of a progressive picture. The field must have the demodulator's standard. `others` holds the 3D
 * comb's earlier and later reference fields, and either may be NULL. */
void sl_demod_field (SlDemod *demod, const SlPicture *picture, int parity,
    SlFieldAnalysis *analysis, SlFieldAnalysis *const others[2], const SlDemodSettings *settings,
    SlSlices *slices);
