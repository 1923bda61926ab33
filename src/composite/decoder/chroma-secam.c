/* Decodes SECAM in monochrome: its FM carriers are taken out of the luma, and not demodulated. */
#include "composite/decoder/chroma.h"

/* SECAM has no burst to say whether there is colour, so the carriers are always removed. */
static void
begin_field (SlChromaField *self)
{
  self->has_carrier = TRUE;
  self->has_colour = FALSE;
}

/* The FM carriers deviate by half a megahertz, so they need the wide band-pass. */
const SlChromaDemod sl_chroma_demod_secam = {
  .is_wideband = TRUE,
  .begin_field = begin_field,
};
