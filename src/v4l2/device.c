/* A V4L2 capture device: its inputs, standards, formats and picture controls. */
#include "v4l2/device.h"

#include <errno.h>
#include <fcntl.h>
#include <libv4l2.h>
#include <math.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define FAIL(error, code, ...) (g_set_error (error, SL_V4L2_ERROR, code, __VA_ARGS__), FALSE)

/* The kernel's limit on the number of video nodes. */
#define MAX_NODES 256

gboolean
sl_v4l2_ioctl (int fd, unsigned long request, void *argument)
{
  int result;

  do
    result = v4l2_ioctl (fd, request, argument);
  while (result < 0 && errno == EINTR);
  return result >= 0;
}

gboolean
sl_v4l2_fail (const char *path, const char *doing, GError **error)
{
  switch (errno) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
      return FAIL (error, SL_V4L2_ERROR_MISSING,
          "There is no device at \"%s\". Check that the grabber is plugged in; "
          "gst-device-monitor-1.0 lists those that are",
          path);
    case EBUSY:
      return FAIL (error, SL_V4L2_ERROR_BUSY,
          "\"%s\" is busy. Close the other program that is using it", path);
    case EACCES:
    case EPERM:
      return FAIL (error, SL_V4L2_ERROR_FORBIDDEN,
          "You have no permission to use \"%s\". On most systems, joining the group \"video\" "
          "gives it",
          path);
    default:
      return FAIL (error, SL_V4L2_ERROR_FAILED, "\"%s\" failed while %s: %s", path, doing,
          g_strerror (errno));
  }
}

static guint32
node_capabilities (const struct v4l2_capability *found)
{
  return found->capabilities & V4L2_CAP_DEVICE_CAPS ? found->device_caps : found->capabilities;
}

static char *
driver_text (const guint8 *text)
{
  return g_utf8_make_valid ((const char *) text, -1);
}

/* Checks the kind of device before libv4l2 opens it, because libv4l2 would print its own, vaguer
 * error. */
static gboolean
identify (SlV4l2Device *self, GError **error)
{
  struct v4l2_capability found = { 0 };

  if (ioctl (self->fd, VIDIOC_QUERYCAP, &found) < 0)
    return errno == ENODEV ? sl_v4l2_fail (self->path, "opening", error)
                           : FAIL (error, SL_V4L2_ERROR_NOT_CAPTURE,
                                 "\"%s\" is not a V4L2 device. A file or card of raw samples goes "
                                 "through filesrc and cvbsparse",
                                 self->path);
  self->capabilities = node_capabilities (&found);
  self->card = driver_text (found.card);
  self->driver = driver_text (found.driver);
  self->bus = driver_text (found.bus_info);
  if (!(self->capabilities & (V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE)))
    return FAIL (error, SL_V4L2_ERROR_NOT_CAPTURE,
        "\"%s\" (%s) does not capture video. Try that device's other nodes", self->path,
        self->card);
  return v4l2_fd_open (self->fd, 0) >= 0 || sl_v4l2_fail (self->path, "opening", error);
}

static void
read_selection (SlV4l2Device *self)
{
  int input = 0;

  self->input = sl_v4l2_ioctl (self->fd, VIDIOC_G_INPUT, &input) ? (guint) input : 0;
  if (!sl_v4l2_ioctl (self->fd, VIDIOC_G_STD, &self->standard))
    self->standard = 0;

  struct v4l2_selection crop = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
    .target = V4L2_SEL_TGT_CROP_DEFAULT };

  self->line_width =
      sl_v4l2_ioctl (self->fd, VIDIOC_G_SELECTION, &crop) && crop.r.width != SL_V4L2_FULL_WIDTH
      ? SL_V4L2_4_3_WIDTH
      : SL_V4L2_FULL_WIDTH;
}

SlV4l2Device *
sl_v4l2_device_open (const char *path, GError **error)
{
  g_autoptr (SlV4l2Device) self = g_new0 (SlV4l2Device, 1);

  self->path = g_strdup (path);
  self->inputs = g_array_new (FALSE, FALSE, sizeof (struct v4l2_input));
  self->fd = open (path, O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
  if (!(self->fd < 0 ? sl_v4l2_fail (path, "opening", error) : identify (self, error)))
    return NULL;
  for (struct v4l2_input input = { 0 }; sl_v4l2_ioctl (self->fd, VIDIOC_ENUMINPUT, &input);
       input.index++)
    g_array_append_val (self->inputs, input);
  read_selection (self);
  return g_steal_pointer (&self);
}

void
sl_v4l2_device_free (SlV4l2Device *self)
{
  if (self->fd >= 0)
    v4l2_close (self->fd);
  g_array_unref (self->inputs);
  g_free (self->bus);
  g_free (self->driver);
  g_free (self->card);
  g_free (self->path);
  g_free (self);
}

GPtrArray *
sl_v4l2_list_nodes (void)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);

  for (int number = 0; number < MAX_NODES; number++) {
    g_autofree char *path = g_strdup_printf ("/dev/video%d", number);

    if (g_file_test (path, G_FILE_TEST_EXISTS))
      g_ptr_array_add (paths, g_steal_pointer (&path));
  }
  return paths;
}

SlV4l2Device *
sl_v4l2_device_find (const char *path, const char *card, const char *bus, GError **error)
{
  g_autoptr (GPtrArray) paths = sl_v4l2_list_nodes ();

  g_ptr_array_insert (paths, 0, g_strdup (path));
  for (guint i = 0; i < paths->len; i++) {
    g_autoptr (SlV4l2Device) device = sl_v4l2_device_open (paths->pdata[i], NULL);

    if (device && g_str_equal (device->card, card) && g_str_equal (device->bus, bus))
      return g_steal_pointer (&device);
  }
  errno = ENODEV;
  sl_v4l2_fail (path, "opening", error);
  return NULL;
}

gboolean
sl_v4l2_device_check_free (const SlV4l2Device *self, GError **error)
{
  struct v4l2_requestbuffers none = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
    .memory = V4L2_MEMORY_MMAP };

  return ioctl (self->fd, VIDIOC_REQBUFS, &none) == 0 || errno != EBUSY ||
      sl_v4l2_fail (self->path, "opening", error);
}

/* Drops case, spaces and punctuation, so that "svideo" matches "S-Video". */
static char *
plain_name (const char *name)
{
  GString *plain = g_string_new (NULL);

  for (; *name; name++) {
    if (!g_ascii_ispunct (*name) && !g_ascii_isspace (*name))
      g_string_append_c (plain, g_ascii_tolower (*name));
  }
  return g_string_free (plain, FALSE);
}

static int
find_input (const GArray *inputs, const char *wanted)
{
  g_autofree char *part = plain_name (wanted);
  guint64 index;
  int found = -1;

  if (g_ascii_string_to_unsigned (wanted, 10, 0, G_MAXUINT64, &index, NULL))
    return index < inputs->len ? (int) index : -1;
  for (guint i = 0; i < inputs->len && *part && *wanted != '-'; i++) {
    g_autofree char *name =
        plain_name ((const char *) g_array_index (inputs, struct v4l2_input, i).name);

    if (g_str_equal (name, part))
      return (int) i;
    found = found < 0 && strstr (name, part) ? (int) i : found;
  }
  return found;
}

/* Drivers may reset their format on VIDIOC_S_INPUT and VIDIOC_S_STD, so each is called only for a
 * real change. */
gboolean
sl_v4l2_device_select_input (SlV4l2Device *self, const char *wanted, GError **error)
{
  int index = wanted ? find_input (self->inputs, wanted) : (int) self->input;

  if (index < 0) {
    g_autoptr (GString) list = g_string_new (NULL);

    for (guint i = 0; i < self->inputs->len; i++) {
      g_autofree char *name = driver_text (g_array_index (self->inputs, struct v4l2_input, i).name);

      g_string_append_printf (list, "%s%u \"%s\"", i ? ", " : "", i, name);
    }
    return FAIL (error, SL_V4L2_ERROR_SETTINGS, "\"%s\" has no input \"%s\". Its inputs are: %s",
        self->path, wanted, list->str);
  }
  if (index != (int) self->input && !sl_v4l2_ioctl (self->fd, VIDIOC_S_INPUT, &index))
    return sl_v4l2_fail (self->path, "choosing the input", error);
  read_selection (self);
  return TRUE;
}

v4l2_std_id
sl_v4l2_likeliest_standard (v4l2_std_id candidates)
{
  static const v4l2_std_id families[] = { V4L2_STD_NTSC_M, V4L2_STD_PAL, V4L2_STD_SECAM };

  for (gsize i = 0; i < G_N_ELEMENTS (families); i++) {
    if (candidates & families[i])
      return candidates & families[i];
  }
  return candidates & -candidates;
}

/* A driver that cannot detect the standard reports all of them. With no signal, some drivers report
 * none and others guess. */
v4l2_std_id
sl_v4l2_device_other_standard (const SlV4l2Device *self)
{
  v4l2_std_id candidates = 0;

  if (!self->standard || sl_v4l2_device_signal (self) == SL_SIGNAL_NO_SIGNAL ||
      !sl_v4l2_ioctl (self->fd, VIDIOC_QUERYSTD, &candidates))
    return 0;
  return candidates & self->standard ? 0 : sl_v4l2_likeliest_standard (candidates);
}

gboolean
sl_v4l2_device_select_standard (SlV4l2Device *self, v4l2_std_id wanted, GError **error)
{
  const v4l2_std_id possible = self->input < self->inputs->len
      ? g_array_index (self->inputs, struct v4l2_input, self->input).std
      : 0;
  v4l2_std_id chosen = (wanted ? wanted : sl_v4l2_device_other_standard (self)) & possible;

  if (wanted && !chosen)
    return FAIL (error, SL_V4L2_ERROR_SETTINGS,
        "Input %u of \"%s\" does not take that standard. Use standard=auto, or another input",
        self->input, self->path);
  if (!chosen || (self->standard && (self->standard & ~chosen) == 0))
    return TRUE;
  if (!sl_v4l2_ioctl (self->fd, VIDIOC_S_STD, &chosen))
    return !wanted || sl_v4l2_fail (self->path, "setting the standard", error);
  read_selection (self);
  return TRUE;
}

SlSignal
sl_v4l2_device_signal (const SlV4l2Device *self)
{
  struct v4l2_input input = { .index = self->input };

  if (!sl_v4l2_ioctl (self->fd, VIDIOC_ENUMINPUT, &input))
    return errno == ENODEV ? SL_SIGNAL_UNPLUGGED : SL_SIGNAL_LOCKED;
  if (input.status & (V4L2_IN_ST_NO_POWER | V4L2_IN_ST_NO_SIGNAL))
    return SL_SIGNAL_NO_SIGNAL;
  return input.status &
          (V4L2_IN_ST_NO_H_LOCK | V4L2_IN_ST_NO_V_LOCK | V4L2_IN_ST_NO_STD_LOCK |
              V4L2_IN_ST_NO_SYNC)
      ? SL_SIGNAL_NO_LOCK
      : SL_SIGNAL_LOCKED;
}

GArray *
sl_v4l2_device_formats (const SlV4l2Device *self)
{
  GArray *formats = g_array_new (FALSE, FALSE, sizeof (struct v4l2_fmtdesc));

  for (guint index = 0;; index++) {
    struct v4l2_fmtdesc format = { .index = index, .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };

    if (!sl_v4l2_ioctl (self->fd, VIDIOC_ENUM_FMT, &format))
      return formats;
    g_array_append_val (formats, format);
  }
}

struct v4l2_pix_format
sl_v4l2_device_native_format (const SlV4l2Device *self)
{
  struct v4l2_format current = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
  const struct v4l2_pix_format *now = &current.fmt.pix;

  sl_v4l2_ioctl (self->fd, VIDIOC_G_FMT, &current);
  if (!self->standard)
    return (struct v4l2_pix_format){
      .width = now->width, .height = now->height, .field = V4L2_FIELD_ANY
    };
  return (struct v4l2_pix_format){
    .width = SL_V4L2_FULL_WIDTH,
    .height = self->standard & V4L2_STD_525_60 ? SL_V4L2_HEIGHT_525 : SL_V4L2_HEIGHT_625,
    .field = V4L2_FIELD_HAS_BOTH (now->field) || now->field == V4L2_FIELD_ALTERNATE
        ? now->field
        : V4L2_FIELD_INTERLACED,
  };
}

static gboolean
exchange_format (const SlV4l2Device *self, unsigned long request, struct v4l2_pix_format *format)
{
  struct v4l2_format whole = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .fmt.pix = *format };

  /* The magic value asks the driver to fill in the extended fields that follow `priv`. */
  whole.fmt.pix.priv = V4L2_PIX_FMT_PRIV_MAGIC;
  if (!sl_v4l2_ioctl (self->fd, request, &whole))
    return FALSE;
  *format = whole.fmt.pix;
  return TRUE;
}

gboolean
sl_v4l2_device_try_format (const SlV4l2Device *self, struct v4l2_pix_format *format)
{
  /* VIDIOC_TRY_FMT is optional for drivers. */
  return exchange_format (self, VIDIOC_TRY_FMT, format) || errno == ENOTTY;
}

/* A crop or compose rectangle persists after the program that set it exits. Few drivers support
 * selections, so a failure is ignored. */
static void
reset_selection (const SlV4l2Device *self, guint32 target, guint32 default_target)
{
  struct v4l2_selection selection = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
    .target = default_target };

  if (sl_v4l2_ioctl (self->fd, VIDIOC_G_SELECTION, &selection)) {
    selection.target = target;
    sl_v4l2_ioctl (self->fd, VIDIOC_S_SELECTION, &selection);
  }
}

gboolean
sl_v4l2_device_set_format (const SlV4l2Device *self, struct v4l2_pix_format *format, GError **error)
{
  if (!exchange_format (self, VIDIOC_S_FMT, format))
    return sl_v4l2_fail (self->path, "setting the format", error);
  reset_selection (self, V4L2_SEL_TGT_CROP, V4L2_SEL_TGT_CROP_DEFAULT);
  reset_selection (self, V4L2_SEL_TGT_COMPOSE, V4L2_SEL_TGT_COMPOSE_DEFAULT);
  /* Cropping may have changed the format. */
  return exchange_format (self, VIDIOC_G_FMT, format) ||
      sl_v4l2_fail (self->path, "reading the format", error);
}

struct v4l2_fract
sl_v4l2_device_frame_period (const SlV4l2Device *self)
{
  struct v4l2_streamparm parameters = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };

  if (self->standard)
    return self->standard & V4L2_STD_525_60 ? (struct v4l2_fract){ 1001, 30000 }
                                            : (struct v4l2_fract){ 1, 25 };
  if (sl_v4l2_ioctl (self->fd, VIDIOC_G_PARM, &parameters) &&
      parameters.parm.capture.timeperframe.denominator > 0)
    return parameters.parm.capture.timeperframe;
  return (struct v4l2_fract){ 0, 1 };
}

gboolean
sl_v4l2_device_set_control (const SlV4l2Device *self, guint32 id, double value)
{
  struct v4l2_queryctrl range = { .id = id };

  if (!sl_v4l2_ioctl (self->fd, VIDIOC_QUERYCTRL, &range))
    return FALSE;

  const double end = value < 0 ? range.minimum : range.maximum;
  struct v4l2_control control = { id,
    (gint32) lround (range.default_value + fabs (value) * (end - range.default_value)) };

  return sl_v4l2_ioctl (self->fd, VIDIOC_S_CTRL, &control);
}
