/* The built-in colour palettes, and interpolation between a palette's entries. */
#pragma once

#include <glib.h>

typedef enum {
  SL_PALETTE_TURBO,
  SL_PALETTE_VIRIDIS,
  SL_PALETTE_INFERNO,
  SL_PALETTE_GREY,
  SL_PALETTE_THERMAL,
  SL_PALETTE_JET,
  SL_PALETTE_STEPS16,
} SlPaletteId;

typedef struct {
  const guint32 *colours; /* 0xRRGGBB, evenly spaced from the lowest value to the highest */
  int count; /* at least 2 */
  gboolean stepped; /* each colour is a flat band, with no interpolation */
} SlPalette;

SlPalette sl_palette_builtin (SlPaletteId id);

/* `position` runs from 0 to 1. */
guint32 sl_palette_colour (const SlPalette *palette, double position);
