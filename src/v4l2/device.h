/* A V4L2 capture device: its inputs, standards, formats and picture controls. */
#pragma once

#include <glib.h>
#include <linux/videodev2.h>

#define SL_V4L2_ERROR (g_quark_from_static_string ("scanline-v4l2-error"))

/* BT.601 frame sizes, in pixels. The 4:3 picture spans only 704 of a line's 720. */
#define SL_V4L2_FULL_WIDTH 720
#define SL_V4L2_4_3_WIDTH 704
#define SL_V4L2_HEIGHT_525 480
#define SL_V4L2_HEIGHT_625 576

typedef enum {
  SL_V4L2_ERROR_MISSING,
  SL_V4L2_ERROR_BUSY,
  SL_V4L2_ERROR_FORBIDDEN,
  SL_V4L2_ERROR_NOT_CAPTURE,
  SL_V4L2_ERROR_SETTINGS,
  SL_V4L2_ERROR_FAILED,
} SlV4l2Error;

typedef enum {
  SL_SIGNAL_LOCKED,
  SL_SIGNAL_NO_SIGNAL,
  SL_SIGNAL_NO_LOCK,
  SL_SIGNAL_STALLED,
  SL_SIGNAL_UNPLUGGED,
} SlSignal;

typedef struct {
  char *path;
  int fd; /* libv4l2's, and never blocks */
  char *card, *driver, *bus;
  guint32 capabilities;
  GArray *inputs; /* struct v4l2_input */
  guint input;
  v4l2_std_id standard; /* 0 if the input has none */
  int line_width; /* BT.601 pixels that a row of any width spans: 720, or the 704 of 4:3 */
} SlV4l2Device;

SlV4l2Device *sl_v4l2_device_open (const char *path, GError **error);
void sl_v4l2_device_free (SlV4l2Device *device);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlV4l2Device, sl_v4l2_device_free)

/* The /dev/video nodes, in the order of their numbers. */
GPtrArray *sl_v4l2_list_nodes (void);

/* Opens a device that was unplugged: the same kind on the same bus, at that path or another. */
SlV4l2Device *sl_v4l2_device_find (
    const char *path, const char *card, const char *bus, GError **error);

/* Tries again when interrupted. Returns FALSE with errno set. */
gboolean sl_v4l2_ioctl (int fd, unsigned long request, void *argument);

/* Sets the error for errno, after something that was `doing` has failed. Returns FALSE. */
gboolean sl_v4l2_fail (const char *path, const char *doing, GError **error);

/* Many drivers let anyone change the input of a device that is recording, so ask this first. */
gboolean sl_v4l2_device_check_free (const SlV4l2Device *device, GError **error);

/* By index, or by part of a name in any case; the first match wins. NULL keeps the current one. */
gboolean sl_v4l2_device_select_input (SlV4l2Device *device, const char *wanted, GError **error);

/* 0 takes what is on the wire, or keeps the setting if the driver cannot say or refuses. */
gboolean sl_v4l2_device_select_standard (SlV4l2Device *device, v4l2_std_id wanted, GError **error);

/* Some chips tell only the number of lines, and would take all of those standards for SECAM. */
v4l2_std_id sl_v4l2_likeliest_standard (v4l2_std_id candidates);

/* What is on the wire if that is not the current standard, and otherwise 0. */
v4l2_std_id sl_v4l2_device_other_standard (const SlV4l2Device *device);

SlSignal sl_v4l2_device_signal (const SlV4l2Device *device);

/* struct v4l2_fmtdesc, with those that libv4l2 emulates. */
GArray *sl_v4l2_device_formats (const SlV4l2Device *device);

/* The standard's own size and a mode with both fields, or the current format if it has none. */
struct v4l2_pix_format sl_v4l2_device_native_format (const SlV4l2Device *device);

/* Both replace the format with the nearest that the driver can give. */
gboolean sl_v4l2_device_try_format (const SlV4l2Device *device, struct v4l2_pix_format *format);
gboolean sl_v4l2_device_set_format (
    const SlV4l2Device *device, struct v4l2_pix_format *format, GError **error);

/* Seconds in a frame; 0/1 if the driver cannot say. */
struct v4l2_fract sl_v4l2_device_frame_period (const SlV4l2Device *device);

/* -1, 0 and 1 are the control's least, default and greatest values. */
gboolean sl_v4l2_device_set_control (const SlV4l2Device *device, guint32 id, double value);
