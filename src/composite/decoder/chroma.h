/* Chroma demodulation, as a table of functions for each colour system.
 *
 * The separator takes the chroma band out of a line and mixes it down to a complex baseband. The
 * colour system's functions then turn that into Cb and Cr. To add a system, write a chroma-*.c file
 * with its table, and name the table in sl_chroma_demod(). */
#pragma once

#include "composite/decoder/comb-kernels.h"
#include "composite/decoder/picture.h"
#include "composite/decoder/subcarrier.h"

/* The demodulator's state for the current field. All threads share this state. */
typedef struct {
  const SlPixelKernels *kernels;
  const SlField *field;
  const SlSubcarrier *subcarrier;
  double first_pixel, pixel_step; /* the position of pixel 0, and a pixel's width, in samples */
  double saturation, hue; /* as in SlDemodSettings */

  /* begin_field() sets the rest. */
  gboolean has_carrier; /* The chroma band is to be taken out of the luma. */
  gboolean has_colour; /* The rows are to be demodulated. If not, the picture is monochrome. */
  double complex cb_axis, cr_axis; /* each with the gain from IRE to codes */
} SlChromaField;

typedef struct {
  /* Whether the subcarrier has opposite phases on nearby lines, which is what a comb needs. */
  gboolean can_comb;
  /* Whether the carrier swings in frequency, so that it needs the wider of the two band-passes. */
  gboolean is_wideband;

  /* Runs the automatic chroma control (ACC) and the colour killer. */
  void (*begin_field) (SlChromaField *field);
  /* `baseband` has one phasor for each chroma pixel, and may be changed. NULL if this system's
   * colour is not decoded. */
  void (*demodulate) (const SlChromaField *field, SlPhasorRow *baseband, int row, SlColourRow *out);
  /* Combines a demodulated row with the rows above and below it, which are rows[0] and rows[2].
   * NULL if this system has no delay line. */
  void (*delay_line) (
      const SlChromaField *field, const SlColourRow *const rows[3], SlColourRow *out);
} SlChromaDemod;

extern const SlChromaDemod sl_chroma_demod_ntsc, sl_chroma_demod_pal, sl_chroma_demod_secam;

static inline const SlChromaDemod *
sl_chroma_demod (SlColourSystem system)
{
  static const SlChromaDemod *const tables[] = {
    [SL_COLOUR_NTSC] = &sl_chroma_demod_ntsc,
    [SL_COLOUR_PAL] = &sl_chroma_demod_pal,
    [SL_COLOUR_SECAM] = &sl_chroma_demod_secam,
  };

  return tables[system];
}
