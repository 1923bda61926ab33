/* BMP's run-length coding. A code is either a count and a byte to repeat, or a zero and a
 * command. */
#include "bmp/rle.h"

#include <string.h>

#include "bmp/header.h"

/* The commands. A value of MIN_LITERAL or more is a count of literal pixels, which are padded to an
 * even number of bytes. */
enum {
  END_OF_ROW,
  END_OF_PICTURE,
  MOVE,
  MIN_LITERAL,
};

#define MAX_RUN 255

/* A shorter run saves too little to justify splitting a literal. */
#define MIN_RUN 4

static int
literal_size (int count, int depth)
{
  return (count * depth + 15) / 16 * 2;
}

static int
run_length (const guint8 *indices, int max_length)
{
  int length = 1;

  while (length < max_length && indices[length] == indices[0])
    length++;
  return length;
}

static int
literal_length (const guint8 *indices, int max_length, int depth)
{
  int length = 0;

  while (length < max_length &&
      run_length (indices + length, MIN (max_length - length, MIN_RUN)) < MIN_RUN)
    length++;
  /* Some readers lose the last pixel of a literal that ends in half a byte. */
  return depth == 4 ? length / 2 * 2 : length;
}

gsize
sl_bmp_rle_write_row (guint8 *out, const guint8 *indices, int width, int depth, gboolean last,
    const SlBmpKernels *kernels)
{
  guint8 *code = out;

  for (int x = 0, length; x < width; x += length) {
    const int max_length = MIN (width - x, MAX_RUN);

    length = literal_length (indices + x, max_length, depth);
    if (length >= MIN_LITERAL) {
      *code++ = 0;
      *code++ = (guint8) length;
      code[literal_size (length, depth) - 1] = 0;
      kernels->pack (code, indices + x, length, depth);
      code += literal_size (length, depth);
    } else {
      length = run_length (indices + x, max_length);
      *code++ = (guint8) length;
      *code++ = (guint8) (depth == 4 ? indices[x] * 0x11 : indices[x]);
    }
  }
  *code++ = 0;
  *code++ = last ? END_OF_PICTURE : END_OF_ROW;
  return code - out;
}

/* A run may extend into the padding that an uncompressed row would have, because many writers do
 * that. */
static gboolean
put_pixels (
    const SlPlane *out, int x, int y, const guint8 *pixels, int count, int depth, GError **error)
{
  const int per_word = 32 / depth, padded_width = (out->width + per_word - 1) / per_word * per_word;

  if (y >= out->height || x + count > padded_width)
    return SL_BMP_FAIL (error, "a run of its compressed pixels goes outside the picture");
  if (x < out->width)
    memcpy (sl_plane_at (out, 0, y) + x, pixels, MIN (count, out->width - x));
  return TRUE;
}

gboolean
sl_bmp_rle_read (const SlPlane *out, const guint8 *data, gsize size, int depth,
    const SlBmpKernels *kernels, GError **error)
{
  int x = 0, y = 0;

  for (int row = 0; row < out->height; row++)
    memset (sl_plane_at (out, 0, row), 0, out->width);

  for (gsize at = 0; at + 2 <= size && y <= out->height && x <= 2 * SL_BMP_MAX_SIDE;) {
    const int repeats = data[at], command = data[at + 1];
    const gsize extra = repeats || command < MOVE ? 0
        : command == MOVE                         ? 2
                                                  : literal_size (command, depth);
    const guint8 *arguments = data + at + 2;

    at += 2 + extra;
    if (at > size)
      break;
    if (repeats || command >= MIN_LITERAL) {
      const int count = repeats ? repeats : command;
      guint8 repeated[MAX_RUN], pixels[MAX_RUN];

      memset (repeated, command, repeats);
      kernels->unpack (pixels, repeats ? repeated : arguments, count, depth);
      if (!put_pixels (out, x, y, pixels, count, depth, error))
        return FALSE;
      x += count;
    } else if (command == END_OF_PICTURE) {
      return TRUE;
    } else {
      x = command == MOVE ? x + arguments[0] : 0;
      y += command == MOVE ? arguments[1] : 1;
    }
  }
  /* Many writers omit the end-of-picture code, which is harmless if all the rows are complete. */
  return y >= out->height || (y == out->height - 1 && x >= out->width) ||
      SL_BMP_FAIL (error, "its compressed pixels end after %d of %d rows", y, out->height);
}
