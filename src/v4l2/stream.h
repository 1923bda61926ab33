/* Gets frames from a V4L2 device, through mapped memory or read(). */
#pragma once

#include "v4l2/device.h"

typedef enum {
  SL_V4L2_IO_AUTO,
  SL_V4L2_IO_MMAP,
  SL_V4L2_IO_READ,
} SlV4l2Io;

#define SL_V4L2_BUFFERS 8

typedef struct SlV4l2Stream SlV4l2Stream;

/* One of the driver's buffers, on loan until it is released. */
typedef struct {
  guint8 *data;
  gsize size; /* at least the format's `sizeimage` */
  guint32 field; /* for V4L2_FIELD_ALTERNATE: top or bottom */
  gboolean is_damaged;
  gboolean has_sequence;
  guint32 sequence;
  gint64 time; /* on g_get_monotonic_time()'s clock, in nanoseconds */
  gboolean time_is_start; /* `time` is the start of the picture, not its end */
  gboolean may_keep; /* if FALSE, release the frame before taking another or stopping the stream */
} SlV4l2Frame;

/* The device must already be set to `format`. `emulated` means that libv4l2 converts to that
 * format. */
SlV4l2Stream *sl_v4l2_stream_start (const SlV4l2Device *device,
    const struct v4l2_pix_format *format, gboolean emulated, SlV4l2Io io, GError **error);

/* Frames that are still lent stay readable, but no longer keep the device open. */
void sl_v4l2_stream_stop (SlV4l2Stream *stream);

/* Returns NULL if no frame is ready, and also sets `error` if the stream has failed. */
SlV4l2Frame *sl_v4l2_stream_take (SlV4l2Stream *stream, GError **error);

/* Any thread may release a frame. */
void sl_v4l2_frame_release (SlV4l2Frame *frame);

/* Returns whether `second` is the field captured directly after `first`. */
gboolean sl_v4l2_fields_follow (
    const SlV4l2Frame *first, const SlV4l2Frame *second, gint64 field_period);
