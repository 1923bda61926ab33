/* Colour palettes. */
#include "palettes/palette.h"

#include <math.h>

/* These tables hold every fifth of the 256 published colours. Interpolation gives the others to
 * within one code. Turbo is by Anton Mikhailov; viridis and inferno are by Nathaniel Smith, Stefan
 * van der Walt and (viridis) Eric Firing. */
static const guint32 turbo[] = { 0x30123b, 0x36215f, 0x3b2f80, 0x3f3e9c, 0x424bb5, 0x4559cb,
  0x4666dd, 0x4773eb, 0x4680f6, 0x458cfd, 0x4099ff, 0x38a5fb, 0x2fb2f4, 0x27bee9, 0x1fc9dd,
  0x1ad4d0, 0x18ddc2, 0x1ae4b6, 0x22ebaa, 0x2ff19b, 0x3ff68a, 0x52fa7a, 0x65fd69, 0x79fe59,
  0x8bff4b, 0x9cfe40, 0xa9fb39, 0xb7f735, 0xc3f134, 0xd0ea34, 0xdbe236, 0xe5d938, 0xeecf3a,
  0xf5c53a, 0xfaba39, 0xfdae35, 0xfea130, 0xfe932a, 0xfc8423, 0xf9751d, 0xf46617, 0xef5811,
  0xe84b0c, 0xe14109, 0xd83706, 0xce2d04, 0xc32503, 0xb71d02, 0xa91601, 0x9b0f01, 0x8b0902,
  0x7a0403 };
static const guint32 viridis[] = { 0x440154, 0x46085c, 0x471063, 0x481769, 0x481d6f, 0x482475,
  0x472a7a, 0x46307e, 0x453781, 0x433d84, 0x414287, 0x3f4889, 0x3d4e8a, 0x3a538b, 0x38598c,
  0x355e8d, 0x33638d, 0x31688e, 0x2e6d8e, 0x2c718e, 0x2a768e, 0x297b8e, 0x27808e, 0x25848e,
  0x23898e, 0x218e8d, 0x20928c, 0x1f978b, 0x1e9c89, 0x1fa188, 0x21a585, 0x24aa83, 0x28ae80,
  0x2eb37c, 0x35b779, 0x3dbc74, 0x46c06f, 0x50c46a, 0x5ac864, 0x65cb5e, 0x70cf57, 0x7cd250,
  0x89d548, 0x95d840, 0xa2da37, 0xb0dd2f, 0xbddf26, 0xcae11f, 0xd8e219, 0xe5e419, 0xf1e51d,
  0xfde725 };
static const guint32 inferno[] = { 0x000004, 0x02020c, 0x050417, 0x0a0722, 0x10092d, 0x160b39,
  0x1e0c45, 0x260c51, 0x2f0a5b, 0x380962, 0x400a67, 0x490b6a, 0x510e6c, 0x59106e, 0x61136e,
  0x69166e, 0x71196e, 0x781c6d, 0x801f6c, 0x88226a, 0x902568, 0x982766, 0xa02a63, 0xa82e5f,
  0xb0315b, 0xb73557, 0xbf3952, 0xc63d4d, 0xcc4248, 0xd34743, 0xd94d3d, 0xdf5337, 0xe45a31,
  0xe9612b, 0xed6925, 0xf1711f, 0xf47918, 0xf78212, 0xf98b0b, 0xfa9407, 0xfb9d07, 0xfca60c,
  0xfcb014, 0xfbba1f, 0xfac42a, 0xf8cd37, 0xf6d746, 0xf4e156, 0xf2ea69, 0xf2f27d, 0xf5f992,
  0xfcffa4 };

static const guint32 grey[] = { 0x000000, 0xffffff };

/* The colours of heated iron, as thermal cameras show them. */
static const guint32 thermal[] = { 0x000000, 0x20007c, 0x7c009c, 0xbc1488, 0xe44c1c, 0xf48400,
  0xfcbc00, 0xffe850, 0xffffff };

static const guint32 jet[] = { 0x000080, 0x0000ff, 0x0080ff, 0x00ffff, 0x80ff80, 0xffff00, 0xff8000,
  0xff0000, 0x800000 };

/* Each code of a 4-bit converter gets a colour that is distinct from its neighbours'. */
static const guint32 steps16[] = { 0x000000, 0x28147c, 0x1444dc, 0x1c94f4, 0x00d8d8, 0x008c6c,
  0x1cbc2c, 0x94e428, 0xf8f020, 0xfcb814, 0xf47410, 0xdc1c14, 0x981048, 0xdc34c4, 0xf8a8e4,
  0xffffff };

SlPalette
sl_palette_builtin (SlPaletteId id)
{
  static const SlPalette palettes[] = {
    [SL_PALETTE_TURBO] = { turbo, G_N_ELEMENTS (turbo), .stepped = FALSE },
    [SL_PALETTE_VIRIDIS] = { viridis, G_N_ELEMENTS (viridis), .stepped = FALSE },
    [SL_PALETTE_INFERNO] = { inferno, G_N_ELEMENTS (inferno), .stepped = FALSE },
    [SL_PALETTE_GREY] = { grey, G_N_ELEMENTS (grey), .stepped = FALSE },
    [SL_PALETTE_THERMAL] = { thermal, G_N_ELEMENTS (thermal), .stepped = FALSE },
    [SL_PALETTE_JET] = { jet, G_N_ELEMENTS (jet), .stepped = FALSE },
    [SL_PALETTE_STEPS16] = { steps16, G_N_ELEMENTS (steps16), .stepped = TRUE },
  };

  return palettes[id];
}

guint32
sl_palette_colour (const SlPalette *self, double position)
{
  if (self->stepped)
    return self->colours[MIN ((int) (position * self->count), self->count - 1)];

  const double exact_index = position * (self->count - 1);
  const int index = MIN ((int) exact_index, self->count - 2);
  guint32 colour = 0;

  for (int shift = 0; shift < 24; shift += 8) {
    const double low = self->colours[index] >> shift & 0xff,
                 high = self->colours[index + 1] >> shift & 0xff;

    colour |= (guint32) lround (low + (exact_index - index) * (high - low)) << shift;
  }
  return colour;
}
