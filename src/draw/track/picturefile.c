/* Reads a BMP or PNG file as a picture. */
#include "draw/track/picturefile.h"

#include <cairo.h>
#include <string.h>

#include "bmp/read.h"
#include "file/file.h"

#define PNG_SIGNATURE "\x89PNG\r\n\x1a\n"
#define PNG_SIZE_OFFSET 16

/* The file may exceed its pixel data by this much, for headers, profiles and comments. */
#define SPARE_BYTES (16 << 20)

typedef struct {
  const guint8 *next, *end;
} Reader;

static gboolean
check_size (gint64 width, gint64 height, const SlPlane *wanted, GError **error)
{
  return (width == wanted->width && height == wanted->height) ||
      SL_BMP_FAIL (error, "it is %" G_GINT64_FORMAT "x%" G_GINT64_FORMAT ", and the video is %dx%d",
          width, height, wanted->width, wanted->height);
}

static gboolean
read_bmp (const SlPlane *out, const guint8 *data, gsize size, GError **error)
{
  SlBmpHeader header;

  if (!sl_bmp_header_read (&header, data, size, error) ||
      !check_size (header.width, header.height, out, error))
    return FALSE;
  if (size < header.pixel_offset + header.pixel_size)
    return SL_BMP_FAIL (error, "it is truncated");
  if (!sl_bmp_read (out, SL_BMP_TO_BGR, &header, data + header.pixel_offset, error))
    return FALSE;
  /* Multiplies by alpha, the fourth byte of each pixel. */
  for (gssize i = 0; i < out->stride * out->height; i++)
    out->data[i] = (guint8) (out->data[i] * out->data[i | 3] / 255);
  return TRUE;
}

static cairo_status_t
read_bytes (void *closure, unsigned char *data, unsigned int length)
{
  Reader *reader = closure;

  if (length > reader->end - reader->next)
    return CAIRO_STATUS_READ_ERROR;
  memcpy (data, reader->next, length);
  reader->next += length;
  return CAIRO_STATUS_SUCCESS;
}

static gboolean
read_png (const SlPlane *out, const guint8 *data, gsize size, GError **error)
{
  guint32 dimensions[2];

  /* The size is checked first, so that a false header cannot cause a large allocation. */
  memcpy (dimensions, data + PNG_SIZE_OFFSET, sizeof dimensions);
  if (!check_size (GUINT32_FROM_BE (dimensions[0]), GUINT32_FROM_BE (dimensions[1]), out, error))
    return FALSE;

  cairo_surface_t *png =
      cairo_image_surface_create_from_png_stream (read_bytes, &(Reader){ data, data + size });
  cairo_surface_t *target = cairo_image_surface_create_for_data (
      out->data, CAIRO_FORMAT_RGB24, out->width, out->height, (int) out->stride);
  cairo_t *cr = cairo_create (target);

  cairo_set_source_surface (cr, png, 0, 0);
  cairo_paint (cr);

  const gboolean good = cairo_status (cr) == CAIRO_STATUS_SUCCESS;

  cairo_destroy (cr);
  cairo_surface_destroy (target);
  cairo_surface_destroy (png);
  /* Cairo's pixels are words in the machine's order. */
  for (guint32 *pixel = (guint32 *) out->data;
       pixel < (guint32 *) sl_plane_at (out, 0, out->height); pixel++)
    *pixel = GUINT32_TO_LE (*pixel);
  return good || SL_BMP_FAIL (error, "it is a damaged or truncated PNG file");
}

SlImage *
sl_picture_file_load (const char *path, int width, int height, GError **error)
{
  g_autoptr (GBytes) contents =
      sl_file_read (path, (gsize) 8 * width * height + SPARE_BYTES, error);
  g_autoptr (SlImage) image = g_new0 (SlImage, 1);
  const SlPlane pixels = { g_try_malloc0 ((gsize) 4 * width * height), 4L * width, 4, width, height,
    8 };
  gsize size = 0;
  const guint8 *data = contents ? g_bytes_get_data (contents, &size) : NULL;

  *image = (SlImage){ SL_IMAGE_RGB, 3, { pixels, pixels, pixels }, FALSE };
  if (contents && !pixels.data)
    g_set_error (error, G_FILE_ERROR, G_FILE_ERROR_NOMEM, "there is not enough memory for it");
  if (!contents || !pixels.data)
    return NULL;
  image->planes[0].data += 2;
  image->planes[1].data += 1;

  const gboolean is_png = size >= PNG_SIZE_OFFSET + 8 && memcmp (data, PNG_SIGNATURE, 8) == 0;
  const gboolean is_bmp = size >= 2 && memcmp (data, "BM", 2) == 0;
  const gboolean good = is_png ? read_png (&pixels, data, size, error)
      : is_bmp                 ? read_bmp (&pixels, data, size, error)
                               : SL_BMP_FAIL (error, "it is neither BMP nor PNG");

  return good ? g_steal_pointer (&image) : NULL;
}

void
sl_picture_file_free (SlImage *image)
{
  g_free (image->planes[2].data);
  g_free (image);
}
