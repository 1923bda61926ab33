/* Shows one channel of a picture in the colours of a palette. */
#include "palettes/colourmap.h"

#include <string.h>

#include "palettes/palette-kernels.h"

#define LUT_ENTRIES_PER_CODE (SL_MAX_LUT_INDEX / 255)

struct SlColourMap {
  const SlImageKernels *pixels;
  const SlDisplayKernels *kernels;
  int pixel_size;
  guint32 table[SL_LUT_WHITE + 1]; /* the LUT: output pixels, with their bytes in memory order */
  guint32 index_colours[256];
};

static guint32
pack (guint32 colour, int index, SlPixelLayout layout)
{
  const guint8 red = colour >> 16 & 0xff, green = colour >> 8 & 0xff, blue = colour & 0xff;
  const guint8 layouts[][4] = {
    [SL_PIXELS_RGB] = { red, green, blue },
    [SL_PIXELS_BGRX] = { blue, green, red, 0xff },
    [SL_PIXELS_INDEXED] = { (guint8) index },
  };
  guint32 packed;

  memcpy (&packed, layouts[layout], sizeof packed);
  return packed;
}

static guint32
brightness (guint32 colour)
{
  return 3 * (colour >> 16 & 0xff) + 6 * (colour >> 8 & 0xff) + (colour & 0xff);
}

SlColourMap *
sl_colour_map_new (const SlPalette *palette, gboolean invert, SlPixelLayout layout)
{
  SlColourMap *self = g_new0 (SlColourMap, 1);
  int darkest = 0, brightest = 0;

  self->pixels = sl_image_kernels (sl_cpu_level ());
  self->kernels = sl_display_kernels (sl_cpu_level ());
  self->pixel_size = layout == SL_PIXELS_INDEXED ? 1 : layout == SL_PIXELS_RGB ? 3 : 4;

  for (int lut_index = 0; lut_index <= SL_MAX_LUT_INDEX; lut_index++) {
    const int index = (lut_index + LUT_ENTRIES_PER_CODE / 2) / LUT_ENTRIES_PER_CODE;
    const guint32 colour = sl_palette_colour (
        palette, (double) (invert ? SL_MAX_LUT_INDEX - lut_index : lut_index) / SL_MAX_LUT_INDEX);

    self->table[lut_index] = pack (colour, index, layout);
    if (lut_index % LUT_ENTRIES_PER_CODE == 0) {
      self->index_colours[index] = 0xff000000 | colour;
      darkest = brightness (colour) < brightness (self->index_colours[darkest]) ? index : darkest;
      brightest =
          brightness (colour) > brightness (self->index_colours[brightest]) ? index : brightest;
    }
  }
  /* An indexed picture has no spare colours, so its legend uses the palette's darkest and
   * brightest. */
  self->table[SL_LUT_BLACK] = pack (0x000000, darkest, layout);
  self->table[SL_LUT_WHITE] = pack (0xffffff, brightest, layout);
  return self;
}

void
sl_colour_map_free (SlColourMap *self)
{
  g_free (self);
}

const guint32 *
sl_colour_map_index_colours (const SlColourMap *self)
{
  return self->index_colours;
}

gboolean
sl_image_channel (const SlImage *image, SlChannel channel, SlImageChannel *out)
{
  static const int planes[] = { [SL_CHANNEL_LUMA] = -1,
    [SL_CHANNEL_RED] = 0,
    [SL_CHANNEL_GREEN] = 1,
    [SL_CHANNEL_BLUE] = 2,
    [SL_CHANNEL_ALPHA] = 3,
    [SL_CHANNEL_CB] = 1,
    [SL_CHANNEL_CR] = 2 };
  const gboolean is_chroma = channel == SL_CHANNEL_CB || channel == SL_CHANNEL_CR;

  *out = (SlImageChannel){ image, planes[channel] };
  if (channel == SL_CHANNEL_LUMA || channel == SL_CHANNEL_ALPHA)
    return out->plane < image->n_planes;
  return image->kind == (is_chroma ? SL_IMAGE_YUV : SL_IMAGE_RGB);
}

static void
read_channel (const SlColourMap *self, guint16 *values, const SlImageChannel *channel, int x, int y,
    int count)
{
  if (channel->plane < 0)
    sl_image_read_luma (channel->image, self->pixels, values, x, y, count);
  else
    sl_image_read_full_size (channel->image, channel->plane, self->pixels, values, x, y, count);
}

void
sl_colour_map_find_range (const SlColourMap *self, const SlImageChannel *channel, int range[2])
{
  const SlPlane *plane = &channel->image->planes[0];
  guint16 values[SL_RUN];

  range[0] = G_MAXUINT16;
  range[1] = 0;
  for (int y = 0; y < plane->height; y++) {
    for (int x = 0; x < plane->width; x += SL_RUN) {
      read_channel (self, values, channel, x, y, MIN (SL_RUN, plane->width - x));
      self->pixels->extend_range (range, values, MIN (SL_RUN, plane->width - x));
    }
  }
}

void
sl_colour_map_paint (
    const SlColourMap *self, const SlPlane *out, const SlImageChannel *channel, const int range[2])
{
  const float gain = (float) SL_MAX_LUT_INDEX / (range[1] != range[0] ? range[1] - range[0] : 1);
  guint16 values[SL_RUN];

  for (int y = 0; y < out->height; y++) {
    for (int x = 0; x < out->width; x += SL_RUN) {
      const int count = MIN (SL_RUN, out->width - x);

      read_channel (self, values, channel, x, y, count);
      self->kernels->to_lut_index (values, count, (float) range[0], gain, SL_MAX_LUT_INDEX);
      sl_colour_map_paint_indices (self, sl_plane_at (out, x, y), values, count);
    }
  }
}

void
sl_colour_map_paint_indices (
    const SlColourMap *self, guint8 *out, const guint16 *lut_indices, int count)
{
  self->kernels->look_up (out, lut_indices, count, self->table, self->pixel_size);
}
