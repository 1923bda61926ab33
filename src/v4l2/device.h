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
  int fd; /* non-blocking, and opened through libv4l2 */
  char *card, *driver, *bus;
  guint32 capabilities;
  GArray *inputs; /* struct v4l2_input */
  guint input;
  v4l2_std_id standard; /* 0 if the input has none */
  int line_width; /* the BT.601 pixels that a row spans at any capture width: 720 or 704 */
} SlV4l2Device;

SlV4l2Device *sl_v4l2_device_open (const char *path, GError **error);
void sl_v4l2_device_free (SlV4l2Device *device);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlV4l2Device, sl_v4l2_device_free)

/* Returns the paths of the /dev/video nodes, in numerical order. */
GPtrArray *sl_v4l2_list_nodes (void);

/* Reopens a replugged device by its card name and bus. `path` is tried first, then every other
 * node. */
SlV4l2Device *sl_v4l2_device_find (
    const char *path, const char *card, const char *bus, GError **error);

/* Retries on EINTR. Returns FALSE, with errno set, on failure. */
gboolean sl_v4l2_ioctl (int fd, unsigned long request, void *argument);

/* Sets `error` from errno, and returns FALSE. `doing` names the failed action, such as
 * "opening". */
gboolean sl_v4l2_fail (const char *path, const char *doing, GError **error);

/* Fails if another program is capturing. Call it first, because many drivers allow the input to be
 * changed during another program's capture. */
gboolean sl_v4l2_device_check_free (const SlV4l2Device *device, GError **error);

/* Selects an input by index or by name, ignoring case and punctuation. An exact name wins, and
 * otherwise the first name that contains `wanted`. NULL keeps the current input. */
gboolean sl_v4l2_device_select_input (SlV4l2Device *device, const char *wanted, GError **error);

/* If `wanted` is 0, selects the detected standard, or keeps the current one if the driver cannot
 * detect it or refuses the change. */
gboolean sl_v4l2_device_select_standard (SlV4l2Device *device, v4l2_std_id wanted, GError **error);

/* Picks the most common of the candidate standards. Some chips detect only the line count, and
 * would select SECAM if they were given all the 625-line candidates. */
v4l2_std_id sl_v4l2_likeliest_standard (v4l2_std_id candidates);

/* Returns the detected standard if it differs from the current one, and otherwise 0. */
v4l2_std_id sl_v4l2_device_other_standard (const SlV4l2Device *device);

SlSignal sl_v4l2_device_signal (const SlV4l2Device *device);

/* Returns an array of struct v4l2_fmtdesc, including the formats that libv4l2 emulates. */
GArray *sl_v4l2_device_formats (const SlV4l2Device *device);

/* Returns the standard's frame size and a field mode that delivers both fields. An input with no
 * standard gets its current size. */
struct v4l2_pix_format sl_v4l2_device_native_format (const SlV4l2Device *device);

/* Both functions replace `format` with the nearest one that the driver supports. */
gboolean sl_v4l2_device_try_format (const SlV4l2Device *device, struct v4l2_pix_format *format);
gboolean sl_v4l2_device_set_format (
    const SlV4l2Device *device, struct v4l2_pix_format *format, GError **error);

/* Returns the frame period in seconds, or 0/1 if the driver reports none. */
struct v4l2_fract sl_v4l2_device_frame_period (const SlV4l2Device *device);

/* A `value` of -1, 0 or 1 selects the control's minimum, default or maximum. */
gboolean sl_v4l2_device_set_control (const SlV4l2Device *device, guint32 id, double value);
