/* Packs and unpacks rows of palette indices. */
#include "bmp/bmp-kernels.h"

#include <string.h>

static inline __attribute__ ((always_inline)) guint8
pack_byte (const guint8 *indices, int count, int depth)
{
  guint8 byte = 0;

  for (int k = 0; k < count; k++)
    byte |= (guint8) (indices[k] << (8 - depth * (k + 1)));
  return byte;
}

static inline __attribute__ ((always_inline)) void
pack_at (guint8 *restrict out, const guint8 *restrict indices, int count, int depth)
{
  const int each = 8 / depth, whole = count / each;

  for (int i = 0; i < whole; i++)
    out[i] = pack_byte (indices + i * each, each, depth);
  if (count % each)
    out[whole] = pack_byte (indices + whole * each, count % each, depth);
}

static inline __attribute__ ((always_inline)) void
unpack_byte (guint8 *indices, guint8 byte, int count, int depth)
{
  for (int k = 0; k < count; k++)
    indices[k] = byte >> (8 - depth * (k + 1)) & ((1 << depth) - 1);
}

static inline __attribute__ ((always_inline)) void
unpack_at (guint8 *restrict indices, const guint8 *restrict in, int count, int depth)
{
  const int each = 8 / depth, whole = count / each;

  for (int i = 0; i < whole; i++)
    unpack_byte (indices + i * each, in[i], each, depth);
  if (count % each)
    unpack_byte (indices + whole * each, in[whole], count % each, depth);
}

/* A constant depth lets the loops vectorize. */
#define AT_DEPTH(function, out, in, count, depth) \
  ((depth) == 8          ? (void) memcpy (out, in, count) \
          : (depth) == 4 ? function (out, in, count, 4) \
          : (depth) == 2 ? function (out, in, count, 2) \
                         : function (out, in, count, 1))

static void
pack (guint8 *out, const guint8 *indices, int count, int depth)
{
  AT_DEPTH (pack_at, out, indices, count, depth);
}

static void
unpack (guint8 *indices, const guint8 *in, int count, int depth)
{
  AT_DEPTH (unpack_at, indices, in, count, depth);
}

static guint8
greatest (const guint8 *indices, int count)
{
  guint8 max_index = 0;

  for (int i = 0; i < count; i++)
    max_index = MAX (max_index, indices[i]);
  return max_index;
}

const SlBmpKernels SL_KERNELS (sl_bmp_kernels) = { pack, unpack, greatest };
