/* Encodes a picture as a BMP file. */
#include "bmp/write.h"

#include <math.h>
#include <string.h>

#include "bmp/rle.h"

#define OPAQUE 0xff000000

/* The hash table has four times as many slots as the largest palette has colours. */
#define TABLE_BITS 10

/* Fibonacci hashing: a prime near 2^32 divided by the golden ratio. */
#define HASH_MULTIPLIER 2654435761U

/* A hash table that gives each new colour the next index in the header's palette. */
typedef struct {
  SlBmpHeader *header;
  int used;
  guint32 colours[1 << TABLE_BITS]; /* opaque, so 0 is a free slot */
  guint8 indices[1 << TABLE_BITS];
} Collector;

static gboolean
uses_rle (const SlBmpSettings *settings)
{
  return settings->rle && (settings->depth == 4 || settings->depth == 8);
}

gsize
sl_bmp_max_size (int width, int height, const SlBmpSettings *settings)
{
  const SlBmpHeader header = { .width = width, .depth = settings->depth };

  return SL_BMP_MAX_HEADER_SIZE +
      height * (uses_rle (settings) ? sl_bmp_rle_max_row_size (width) : sl_bmp_stride (&header));
}

/* Returns -1 when the palette is full. */
static inline int
collect (Collector *self, guint32 colour)
{
  guint slot = colour * HASH_MULTIPLIER >> (32 - TABLE_BITS);

  while (self->colours[slot] && self->colours[slot] != colour)
    slot = (slot + 1) % (1 << TABLE_BITS);
  if (!self->colours[slot]) {
    if (self->used == self->header->n_colours)
      return -1;
    self->colours[slot] = self->header->colours[self->used] = colour;
    self->indices[slot] = (guint8) self->used++;
  }
  return self->indices[slot];
}

static gboolean
collect_row (Collector *collector, guint8 *indices, const SlBmpPicture *picture, int y)
{
  const guint8 *in = sl_plane_at (&picture->plane, 0, y);

  for (int x = 0; x < picture->plane.width; x++, in += picture->plane.step) {
    const int index = collect (collector,
        OPAQUE |
            (picture->colours ? picture->colours[*in]
                              : (guint32) (in[2] << 16 | in[1] << 8 | in[0])));

    if (index < 0)
      return FALSE;
    indices[x] = (guint8) index;
  }
  return TRUE;
}

static void
set_grey_palette (SlBmpHeader *header, const SlBmpSettings *settings)
{
  static const double even[] = { 0, 255 };
  const double *greys = settings->n_greys >= 2 ? settings->greys : even;
  const int last = (int) MAX (settings->n_greys, 2) - 1;

  for (int i = 0; i < header->n_colours; i++) {
    const double exact_index = (double) i * last / (header->n_colours - 1);
    const int below = MIN ((int) exact_index, last - 1);

    header->colours[i] = 0x010101 *
        (guint32) lround (greys[below] + (exact_index - below) * (greys[below + 1] - greys[below]));
  }
}

static gboolean
indices_fit (const SlPlane *plane, int n_colours, const SlBmpKernels *kernels)
{
  for (int y = 0; y < plane->height; y++) {
    if (kernels->greatest (sl_plane_at (plane, 0, y), plane->width) >= n_colours)
      return FALSE;
  }
  return TRUE;
}

static gboolean
write_indexed (
    guint8 *out, SlBmpHeader *header, const SlBmpPicture *picture, const SlBmpSettings *settings)
{
  const SlBmpKernels *kernels = sl_bmp_kernels (sl_cpu_level ());
  const SlPlane *plane = &picture->plane;
  const gboolean is_grey = plane->step == 1 && !picture->colours;
  const gboolean keeps_palette =
      picture->colours && indices_fit (plane, header->n_colours, kernels);
  const int shift = is_grey ? 8 - header->depth : 0, width = plane->width;
  Collector collector = { .header = header };
  guint8 indices[SL_BMP_MAX_SIDE];

  if (is_grey)
    set_grey_palette (header, settings);
  else if (keeps_palette)
    memcpy (header->colours, picture->colours, header->n_colours * sizeof (guint32));

  for (int y = plane->height - 1; y >= 0; y--) {
    const guint8 *in = sl_plane_at (plane, 0, y);
    guint8 *row = out + header->pixel_size;

    if (is_grey || keeps_palette) {
      for (int x = 0; x < width; x++)
        indices[x] = in[x] >> shift;
    } else if (!collect_row (&collector, indices, picture, y)) {
      return FALSE;
    }

    if (header->rle) {
      header->pixel_size +=
          sl_bmp_rle_write_row (row, indices, width, header->depth, y == 0, kernels);
    } else {
      memset (row + sl_bmp_stride (header) - 4, 0, 4);
      kernels->pack (row, indices, width, header->depth);
      header->pixel_size += sl_bmp_stride (header);
    }
  }
  return TRUE;
}

static void
write_direct (guint8 *out, SlBmpHeader *header, const SlPlane *plane)
{
  const gsize stride = sl_bmp_stride (header), size = (gsize) plane->width * plane->step;
  /* Without alpha, video leaves the fourth byte undefined, but some programs still show it as
   * alpha. */
  const gboolean needs_filler = plane->step == 4 && !header->masks[3];

  for (int y = plane->height - 1; y >= 0; y--, out += stride) {
    memcpy (out, sl_plane_at (plane, 0, y), size);
    memset (out + size, 0, stride - size);
    for (gsize i = 3; i < size && needs_filler; i += 4)
      out[i] = 0xff;
  }
  header->pixel_size = stride * plane->height;
}

gsize
sl_bmp_write (guint8 *out, const SlBmpPicture *picture, const SlBmpSettings *settings)
{
  SlBmpHeader header = {
    .width = picture->plane.width,
    .height = picture->plane.height,
    .depth = settings->depth,
    .rle = uses_rle (settings),
    .par_n = picture->par_n,
    .par_d = picture->par_d,
    .masks = { 0xff0000, 0xff00, 0xff, picture->has_alpha && settings->depth == 32 ? OPAQUE : 0 },
    .n_colours = settings->depth <= 8 ? 1 << settings->depth : 0,
  };
  guint8 *pixels = out + sl_bmp_header_size (&header);

  if (settings->depth > 8)
    write_direct (pixels, &header, &picture->plane);
  else if (!write_indexed (pixels, &header, picture, settings))
    return 0;
  sl_bmp_header_write (&header, out);
  return sl_bmp_header_size (&header) + header.pixel_size;
}
