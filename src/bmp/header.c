/* Reads and writes the headers of a BMP file. */
#include "bmp/header.h"

#include <math.h>
#include <string.h>

#include "cpu/numeric.h"

/* Byte offsets in the file. */
enum {
  FILE_SIZE = 2,
  PIXEL_OFFSET = 10,
  INFO = 14,
  WIDTH = 18,
  HEIGHT = 22,
  PLANES = 26,
  DEPTH = 28,
  COMPRESSION = 30,
  PIXEL_SIZE = 34,
  X_DENSITY = 38,
  Y_DENSITY = 42,
  COLOURS_USED = 46,
  MASKS = 54,
  COLOUR_SPACE = 70,
};

/* The size of the information header identifies its version. */
enum {
  OS2_V1 = 12,
  OS2_V2_SHORT = 16,
  WINDOWS_V3 = 40,
  ADOBE_RGB = 52,
  ADOBE_RGBA = 56,
  OS2_V2 = 64,
  WINDOWS_V4 = 108,
  WINDOWS_V5 = 124,
};

enum {
  UNCOMPRESSED,
  RLE8,
  RLE4,
  BITFIELDS,
  ALPHA_BITFIELDS = 6,
};

/* 72 dots per inch, in pixels per metre. */
#define DEFAULT_DENSITY 2835

/* This leaves room for a colour profile between the headers and the pixels. */
#define MAX_PIXEL_OFFSET (16 << 20)

/* A pixel aspect ratio beyond MAX_ASPECT or its inverse is ignored. The tolerance is relative. */
#define MAX_ASPECT 256.0
#define MAX_ASPECT_DENOMINATOR 256
#define ASPECT_TOLERANCE 0.001

/* Run-length data may exceed its worst-case size by this much. */
#define RLE_SLACK_BYTES 1024

/* The colour space tag "sRGB" of the V4 header. */
#define LCS_SRGB 0x73524742

static guint32
read16 (const guint8 *data)
{
  return GUINT16_FROM_LE (*(const SlUnaligned16 *) data);
}

static guint32
read32 (const guint8 *data)
{
  return GUINT32_FROM_LE (*(const SlUnaligned32 *) data);
}

static void
write32 (guint8 *data, guint32 value)
{
  *(SlUnaligned32 *) data = GUINT32_TO_LE (value);
}

static gboolean
has_bytes (gsize size, gsize needed, const char *part, GError **error)
{
  if (size < needed)
    g_set_error (error, SL_BMP_ERROR, SL_BMP_ERROR_SHORT,
        "it is truncated: it ends after %zu bytes, inside its %s", size, part);
  return size >= needed;
}

gboolean
sl_bmp_size_is_allowed (gint64 width, gint64 height, GError **error)
{
  if (width < 1 || height < 1)
    return SL_BMP_FAIL (
        error, "its size is given as %" G_GINT64_FORMAT "x%" G_GINT64_FORMAT, width, height);
  if (width > SL_BMP_MAX_SIDE || height > SL_BMP_MAX_SIDE || width * height > SL_BMP_MAX_PIXELS)
    return SL_BMP_FAIL (error,
        "its size of %" G_GINT64_FORMAT "x%" G_GINT64_FORMAT
        " is over the limit of %d a side and %d pixels",
        width, height, SL_BMP_MAX_SIDE, SL_BMP_MAX_PIXELS);
  return TRUE;
}

/* Finds the pixel aspect ratio as a simple fraction. Densities are rounded, so 2835 by 1417 means
 * 1:2. */
static void
set_aspect (SlBmpHeader *self, gint32 x_density, gint32 y_density)
{
  const double aspect = x_density > 0 ? (double) y_density / x_density : 0;

  self->par_n = self->par_d = 1;
  if (aspect < 1 / MAX_ASPECT || aspect > MAX_ASPECT)
    return;
  for (int exact = 1; exact >= 0; exact--) {
    for (int d = 1; d <= MAX_ASPECT_DENOMINATOR; d++) {
      const gint64 n = llround (aspect * d);

      if (exact ? n * x_density == (gint64) d * y_density
                : fabs ((double) n / d / aspect - 1) < ASPECT_TOLERANCE) {
        self->par_n = (int) n;
        self->par_d = d;
        return;
      }
    }
  }
  self->par_n = y_density;
  self->par_d = x_density;
}

/* Rearranges a header of any version into the V5 layout, with zeros in the missing fields. */
static void
widen_header (guint8 wide[INFO + WINDOWS_V5], const guint8 *data, guint32 info_size)
{
  memset (wide, 0, INFO + WINDOWS_V5);
  memcpy (wide, data, INFO + info_size);
  if (info_size == OS2_V1) {
    write32 (wide + WIDTH, read16 (data + 18));
    write32 (wide + HEIGHT, read16 (data + 20));
    memcpy (wide + PLANES, data + 22, 4);
  }
}

static gboolean
read_geometry (SlBmpHeader *self, const guint8 *wide, GError **error)
{
  const gint64 width = (gint32) read32 (wide + WIDTH), height = (gint32) read32 (wide + HEIGHT);
  const guint32 depth = read16 (wide + DEPTH), compression = read32 (wide + COMPRESSION);
  const gboolean masked = compression == BITFIELDS || compression == ALPHA_BITFIELDS;

  if (!sl_bmp_size_is_allowed (width, ABS (height), error))
    return FALSE;
  self->width = (int) width;
  self->height = (int) ABS (height);
  self->top_down = height < 0;
  self->depth = (int) depth;
  self->rle = compression == RLE8 || compression == RLE4;
  set_aspect (self, (gint32) read32 (wide + X_DENSITY), (gint32) read32 (wide + Y_DENSITY));

  if (read16 (wide + PLANES) != 1)
    return SL_BMP_FAIL (error, "it claims %u planes, and a BMP has 1", read16 (wide + PLANES));
  if (compression != UNCOMPRESSED && !self->rle && !masked)
    return SL_BMP_FAIL (error, "its compression type %u is not supported", compression);
  if (depth != 24 && (depth == 0 || 32 % depth != 0))
    return SL_BMP_FAIL (error, "its depth of %u bits a pixel is not supported", depth);
  if ((self->rle && depth != (compression == RLE8 ? 8 : 4)) || (masked && depth < 16))
    return SL_BMP_FAIL (
        error, "its compression type %u does not go with a depth of %u bits", compression, depth);
  return TRUE;
}

static gboolean
masks_are_valid (const SlBmpHeader *self)
{
  guint64 used = 0;

  for (int i = 0; i < 4; i++) {
    const guint64 mask = self->masks[i], lowest = mask & -mask;

    if ((mask & used) || ((mask + lowest) & mask))
      return FALSE;
    used |= mask;
  }
  return used != self->masks[3] && used >> self->depth == 0;
}

/* Moves `end` past any masks that follow the header. */
static gboolean
read_masks (SlBmpHeader *self, const guint8 *data, gsize size, guint32 compression, gsize *end,
    GError **error)
{
  static const guint32 plain[2][4] = { { 0x7c00, 0x3e0, 0x1f }, { 0xff0000, 0xff00, 0xff } };
  const int count = compression == ALPHA_BITFIELDS || *end >= INFO + ADOBE_RGBA ? 4 : 3;

  if (compression == UNCOMPRESSED) {
    memcpy (self->masks, plain[self->depth > 16], sizeof self->masks);
    return TRUE;
  }
  *end = MAX (*end, (gsize) MASKS + 4 * count);
  if (!has_bytes (size, *end, "colour masks", error))
    return FALSE;
  for (int i = 0; i < count; i++)
    self->masks[i] = read32 (data + MASKS + 4 * i);
  return masks_are_valid (self) ||
      SL_BMP_FAIL (error, "its colour masks are empty, overlap, have gaps or do not fit a pixel");
}

static gboolean
read_palette (
    SlBmpHeader *self, const guint8 *data, gsize size, gsize start, guint32 claimed, GError **error)
{
  const gsize entry = start == INFO + OS2_V1 ? 3 : 4, room = (self->pixel_offset - start) / entry;

  if (claimed > room)
    return SL_BMP_FAIL (error,
        "it claims a palette of %u colours, with room for %zu before the pixels", claimed, room);
  self->n_colours = (int) MIN (claimed ? claimed : room, 1U << self->depth);
  if (self->n_colours == 0)
    return SL_BMP_FAIL (error, "it has no room for a palette before the pixels");
  if (!has_bytes (size, start + self->n_colours * entry, "palette", error))
    return FALSE;
  for (int i = 0; i < self->n_colours; i++) {
    const guint8 *bgr = data + start + i * entry;

    self->colours[i] = 0xff000000 | bgr[2] << 16 | bgr[1] << 8 | bgr[0];
  }
  return TRUE;
}

static gboolean
find_pixel_size (SlBmpHeader *self, guint32 claimed, GError **error)
{
  /* The worst case is a 4-byte move code for every pixel, and a code to end each row. */
  const gsize max_size = 4 * ((gsize) self->width + 1) * self->height + RLE_SLACK_BYTES;

  if (!self->rle) {
    self->pixel_size = sl_bmp_stride (self) * self->height;
    return TRUE;
  }
  self->pixel_size =
      claimed ? claimed : self->file_size - MIN (self->file_size, self->pixel_offset);
  if (self->pixel_size == 0 || self->pixel_size > max_size)
    return SL_BMP_FAIL (error,
        "it claims %zu bytes of compressed pixels, which cannot be right for %dx%d",
        self->pixel_size, self->width, self->height);
  return TRUE;
}

gboolean
sl_bmp_header_read (SlBmpHeader *self, const guint8 *data, gsize size, GError **error)
{
  guint8 wide[INFO + WINDOWS_V5];

  if (size > 0 && memcmp (data, "BM", MIN (size, 2)) != 0)
    return SL_BMP_FAIL (error, "it does not start with \"BM\", so it is not a BMP file");
  if (!has_bytes (size, INFO + 4, "header", error))
    return FALSE;

  const guint32 version = read32 (data + INFO);
  gsize end = INFO + (gsize) version;

  if (version != OS2_V1 && version != OS2_V2_SHORT && version != WINDOWS_V3 &&
      version != ADOBE_RGB && version != ADOBE_RGBA && version != OS2_V2 && version != WINDOWS_V4 &&
      version != WINDOWS_V5)
    return SL_BMP_FAIL (error, "its header size of %u bytes belongs to no known version", version);
  if (!has_bytes (size, end, "header", error))
    return FALSE;

  widen_header (wide, data, version);
  *self = (SlBmpHeader){ .file_size = read32 (wide + FILE_SIZE),
    .pixel_offset = read32 (wide + PIXEL_OFFSET) };
  if (!read_geometry (self, wide, error) ||
      (self->depth > 8 && !read_masks (self, data, size, read32 (wide + COMPRESSION), &end, error)))
    return FALSE;
  if (self->pixel_offset < end || self->pixel_offset > MAX_PIXEL_OFFSET)
    return SL_BMP_FAIL (error, "its pixel offset of %zu is %s", self->pixel_offset,
        self->pixel_offset < end ? "inside the header" : "too far in");
  return (self->depth > 8 ||
             read_palette (self, data, size, end, read32 (wide + COLOURS_USED), error)) &&
      find_pixel_size (self, read32 (wide + PIXEL_SIZE), error);
}

/* Returns the oldest header version that can describe the picture, because more programs read old
 * versions. */
static guint32
version_for (const SlBmpHeader *self)
{
  return self->masks[3] ? WINDOWS_V4 : WINDOWS_V3;
}

gsize
sl_bmp_header_size (const SlBmpHeader *self)
{
  return INFO + version_for (self) + 4 * self->n_colours;
}

void
sl_bmp_header_write (const SlBmpHeader *self, guint8 *out)
{
  const gsize size = sl_bmp_header_size (self);
  /* Whole multiples keep the aspect exact. */
  const guint32 unit = MAX (1, DEFAULT_DENSITY / MAX (self->par_n, self->par_d));

  memset (out, 0, size);
  out[0] = 'B';
  out[1] = 'M';
  write32 (out + FILE_SIZE, size + self->pixel_size);
  write32 (out + PIXEL_OFFSET, size);
  write32 (out + INFO, version_for (self));
  write32 (out + WIDTH, self->width);
  write32 (out + HEIGHT, self->height);
  out[PLANES] = 1;
  out[DEPTH] = (guint8) self->depth;
  out[COMPRESSION] = self->masks[3] ? BITFIELDS
      : !self->rle                  ? UNCOMPRESSED
      : self->depth == 8            ? RLE8
                                    : RLE4;
  write32 (out + PIXEL_SIZE, self->pixel_size);
  write32 (out + X_DENSITY, unit * self->par_d);
  write32 (out + Y_DENSITY, unit * self->par_n);
  write32 (out + COLOURS_USED, self->n_colours);
  if (self->masks[3]) {
    for (int i = 0; i < 4; i++)
      write32 (out + MASKS + 4 * i, self->masks[i]);
    write32 (out + COLOUR_SPACE, LCS_SRGB);
  }
  for (int i = 0; i < self->n_colours; i++)
    write32 (out + INFO + version_for (self) + 4 * i, self->colours[i] & 0xffffff);
}
