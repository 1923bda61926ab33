/* A view of a picture in memory, and reading and writing its rows whatever their packing. */
#pragma once

#include "image/image-kernels.h"

/* Rows are worked on in runs of at most this many samples, so that scratch rows fit the stack. */
#define SL_RUN 1024

typedef struct {
  int x, y, width, height;
} SlRect;

/* One colour component. */
typedef struct {
  guint8 *data;
  gssize stride;
  int step; /* bytes from one sample to the next */
  int width, height;
  int bits; /* Samples of more than 8 bits are little-endian words. */
} SlPlane;

typedef enum {
  SL_IMAGE_GREY,
  SL_IMAGE_YUV,
  SL_IMAGE_RGB,
} SlImageKind;

typedef struct {
  SlImageKind kind;
  int n_planes;
  SlPlane planes[4]; /* Y, Cb, Cr or R, G, B; then any alpha */
  gboolean interlaced;
} SlImage;

/* A picture's planes as they lie in memory. Each plane's width counts all the adjacent samples in a
 * row, whichever components they belong to. */
typedef struct {
  int n_planes;
  SlPlane planes[4];
} SlPlanes;

/* The position of one colour component within an SlPlanes. */
typedef struct {
  int plane, offset, step; /* `offset` and `step` are in bytes. */
} SlComponent;

/* Returns a view of one component, which is `width` samples wide. */
static inline SlPlane
sl_planes_component (const SlPlanes *planes, SlComponent component, int width)
{
  const SlPlane *plane = &planes->planes[component.plane];

  return (SlPlane){ plane->data + component.offset, plane->stride, component.step, width,
    plane->height, plane->bits };
}

static inline guint8 *
sl_plane_at (const SlPlane *plane, int x, int y)
{
  return plane->data + y * plane->stride + (gssize) x * plane->step;
}

static inline int
sl_plane_max (const SlPlane *plane)
{
  return (1 << plane->bits) - 1;
}

/* How many of a frame's rows have this parity. */
static inline int
sl_field_rows (int height, int parity)
{
  return (height + 1 - parity) / 2;
}

/* Returns a view of the rows of one parity. */
static inline SlPlane
sl_plane_field (SlPlane plane, int parity)
{
  plane.data += parity * plane.stride;
  plane.stride *= 2;
  plane.height = sl_field_rows (plane.height, parity);
  return plane;
}

/* Returns a view of one field, in a plane that stores one field's rows above the other's. */
static inline SlPlane
sl_plane_stacked_field (SlPlane plane, int parity, int upper_parity)
{
  const int rows = sl_field_rows (plane.height, parity);

  plane.data += parity == upper_parity ? 0 : (plane.height - rows) * plane.stride;
  plane.height = rows;
  return plane;
}

/* Returns the field's row for frame row `y`, clamped to the field's first and last rows. */
static inline const guint8 *
sl_plane_field_row (const SlPlane *field, int y)
{
  return sl_plane_at (field, 0, CLAMP (y / 2, 0, field->height - 1));
}

/* Returns 2 for an interlaced image, or else 1. sl_image_field() gives a view of each field. */
static inline int
sl_image_n_fields (const SlImage *image)
{
  return image->interlaced ? 2 : 1;
}

SlImage sl_image_field (const SlImage *image, int index);

/* Values above the plane's maximum, which a 10-bit word can hold, are read as that maximum. */
void sl_plane_read (
    const SlPlane *plane, const SlImageKernels *kernels, guint16 *out, int x, int y, int count);
void sl_plane_write (const SlPlane *plane, const SlImageKernels *kernels, const guint16 *in, int x,
    int y, int count);
/* Copies whole rows of bytes, so both planes must come from an SlPlanes. */
void sl_plane_copy (const SlPlane *out, const SlPlane *in);

void sl_plane_fill (const SlPlane *plane, const SlImageKernels *kernels, int value);

/* Reads a run of the first plane, or of BT.601 luma for RGB. `count` is at most SL_RUN. */
void sl_image_read_luma (
    const SlImage *image, const SlImageKernels *kernels, guint16 *out, int x, int y, int count);

/* Reads a run of one plane at the first plane's resolution, repeating subsampled chroma. `x` is
 * even. */
void sl_image_read_full_size (const SlImage *image, int plane, const SlImageKernels *kernels,
    guint16 *out, int x, int y, int count);
