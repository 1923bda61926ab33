/* Reads every common version of the BMP headers, and writes versions 3 and 4. */
#pragma once

#include <glib.h>

/* Larger pictures are refused before anything is allocated for them. */
#define SL_BMP_MAX_SIDE 32768
#define SL_BMP_MAX_PIXELS (1 << 27)

/* The file header, the V5 information header, four masks and a full palette. */
#define SL_BMP_MAX_HEADER_SIZE (14 + 124 + 16 + 256 * 4)

#define SL_BMP_ERROR (g_quark_from_static_string ("scanline-bmp-error"))

typedef enum {
  SL_BMP_ERROR_SHORT, /* more bytes may complete the header */
  SL_BMP_ERROR_INVALID,
} SlBmpError;

typedef struct {
  int width, height;
  int depth; /* bits a pixel */
  gboolean top_down, rle;
  int par_n, par_d; /* a pixel's width over its height */
  guint32 masks[4]; /* red, green, blue, alpha; for depths over 8 */
  int n_colours;
  guint32 colours[256]; /* 0xffRRGGBB; for depths up to 8 */

  gsize pixel_offset, pixel_size;
  gsize file_size; /* from the header; some writers get it wrong or leave it 0 */
} SlBmpHeader;

static inline gsize
sl_bmp_stride (const SlBmpHeader *header)
{
  return ((gsize) header->width * header->depth + 31) / 32 * 4;
}

gboolean sl_bmp_size_is_allowed (gint64 width, gint64 height, GError **error);

gboolean sl_bmp_header_read (SlBmpHeader *header, const guint8 *data, gsize size, GError **error);

/* The size of what sl_bmp_header_write() writes, which is where the pixels start. */
gsize sl_bmp_header_size (const SlBmpHeader *header);

/* Writes the headers and palette of a bottom-up picture. `pixel_size` must be set. */
void sl_bmp_header_write (const SlBmpHeader *header, guint8 *out);

#define SL_BMP_FAIL(error, ...) \
  (g_set_error (error, SL_BMP_ERROR, SL_BMP_ERROR_INVALID, __VA_ARGS__), FALSE)
