/* Drives the kernel's vivid driver, and a pipeline that captures from it. */
#include "vm/grabber.h"

#include <fcntl.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#define PATIENCE (60 * GST_SECOND)
#define LOOP_BUFFERS 4

char *
grabber_ask (const char *format, ...)
{
  char *output = NULL;
  int status = -1;
  va_list args;

  va_start (args, format);
  g_autofree char *options = g_strdup_vprintf (format, args);
  va_end (args);

  g_autofree char *command = g_strconcat ("v4l2-ctl ", options, NULL);

  ck_assert_msg (g_spawn_command_line_sync (command, &output, NULL, &status, NULL) && status == 0,
      "%s", command);
  return output;
}

char *
grabber_input_name (guint index)
{
  struct v4l2_input input = { .index = index };
  const int fd = open ("/dev/video0", O_RDONLY | O_CLOEXEC);

  ck_assert_int_eq (ioctl (fd, VIDIOC_ENUMINPUT, &input), 0);
  close (fd);
  return g_strdup ((const char *) input.name);
}

void
grabber_plug (gboolean plugged)
{
  const int fd = open (
      plugged ? "/sys/bus/platform/drivers/vivid/bind" : "/sys/bus/platform/drivers/vivid/unbind",
      O_WRONLY);

  ck_assert_int_eq (write (fd, "vivid.0", 7), 7);
  close (fd);
}

void
grabber_reset (void)
{
  grabber_plug (FALSE);
  grabber_plug (TRUE);
  grabber_set ("-i 2 -s ntsc-m -c osd_text_mode=2,colorspace=0");
}

int
looped_luma (int row, int field_count)
{
  return 20 + 24 * (field_count % 8) + row % 23;
}

static struct {
  int fd, height, first_parity;
  guint32 field;
  guint8 *maps[LOOP_BUFFERS];
} loop;

static void
send_buffer (guint index, int count)
{
  struct v4l2_buffer buffer = { .index = index,
    .type = V4L2_BUF_TYPE_VIDEO_OUTPUT,
    .memory = V4L2_MEMORY_MMAP,
    .bytesused = 720 * loop.height,
    .field = loop.field };

  for (int y = 0; y < loop.height; y++)
    memset (
        loop.maps[index] + 720 * y, looped_luma (y, 2 * count + (y % 2 != loop.first_parity)), 720);
  g_assert_cmpint (ioctl (loop.fd, VIDIOC_QBUF, &buffer), ==, 0);
}

static gpointer
keep_sending (gpointer data)
{
  struct v4l2_buffer done = { .type = V4L2_BUF_TYPE_VIDEO_OUTPUT, .memory = V4L2_MEMORY_MMAP };

  for (int count = LOOP_BUFFERS; ioctl (loop.fd, VIDIOC_DQBUF, &done) == 0; count++)
    send_buffer (done.index, count);
  return NULL;
}

void
grabber_loop (int height, guint32 field, int first_parity)
{
  struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_OUTPUT,
    .fmt.pix = { 720, height, V4L2_PIX_FMT_GREY, .field = field } };
  struct v4l2_requestbuffers request = {
    .count = LOOP_BUFFERS, .type = format.type, .memory = V4L2_MEMORY_MMAP
  };
  v4l2_std_id standard = height == 480 ? V4L2_STD_NTSC_M : V4L2_STD_PAL;

  loop.fd = open ("/dev/video1", O_RDWR | O_CLOEXEC);
  loop.height = height;
  loop.field = field;
  loop.first_parity = first_parity;
  ck_assert (ioctl (loop.fd, VIDIOC_S_STD, &standard) == 0 &&
      ioctl (loop.fd, VIDIOC_S_FMT, &format) == 0 &&
      ioctl (loop.fd, VIDIOC_REQBUFS, &request) == 0);
  for (guint i = 0; i < LOOP_BUFFERS; i++) {
    struct v4l2_buffer buffer = { .index = i, .type = format.type, .memory = V4L2_MEMORY_MMAP };

    ck_assert (ioctl (loop.fd, VIDIOC_QUERYBUF, &buffer) == 0);
    loop.maps[i] =
        mmap (NULL, buffer.length, PROT_WRITE | PROT_READ, MAP_SHARED, loop.fd, buffer.m.offset);
    send_buffer (i, (int) i);
  }
  ck_assert (ioctl (loop.fd, VIDIOC_STREAMON, &format.type) == 0);
  g_thread_unref (g_thread_new ("loop", keep_sending, NULL));

  /* Newer kernels replace loop_video with a menu for each input, whose third entry is the
   * output. */
  g_autofree char *controls = grabber_ask ("-l");

  grabber_set ("-c %s",
      strstr (controls, "loop_video") ? "loop_video=1" : "s_video_000_0_is_connected_to=2");
}

Capture *
capture_start (const char *description)
{
  Capture *self = g_new0 (Capture, 1);
  g_autofree char *named =
      g_strconcat ("analogsrc name=source", description + strlen ("analogsrc"), NULL);

  self->harness = gst_harness_new_parse (named);
  self->source = gst_bin_get_by_name (GST_BIN (self->harness->element), "source");
  self->bus = gst_bus_new ();
  self->last_pts = GST_CLOCK_TIME_NONE;
  gst_element_set_bus (self->harness->element, self->bus);
  gst_harness_use_systemclock (self->harness);
  gst_element_set_base_time (self->harness->element, gst_util_get_timestamp ());
  gst_harness_play (self->harness);
  return self;
}

void
capture_free (Capture *self)
{
  gst_bus_set_flushing (self->bus, TRUE);
  gst_object_unref (self->source);
  gst_harness_teardown (self->harness);
  gst_object_unref (self->bus);
  g_free (self);
}

GstVideoFrame
capture_frame (Capture *self)
{
  g_autoptr (GstBuffer) buffer = gst_harness_pull (self->harness);
  GstEvent *event;

  ck_assert_msg (buffer != NULL, "no frame came");
  ck_assert (!GST_CLOCK_TIME_IS_VALID (self->last_pts) || GST_BUFFER_PTS (buffer) > self->last_pts);
  self->last_pts = GST_BUFFER_PTS (buffer);

  /* The pad's caps may be newer than this buffer, so caps events are read only until the frame size
   * matches the buffer. */
  while (self->info.size != gst_buffer_get_size (buffer) &&
      (event = gst_harness_try_pull_event (self->harness))) {
    GstCaps *caps;

    if (GST_EVENT_TYPE (event) == GST_EVENT_CAPS) {
      gst_event_parse_caps (event, &caps);
      ck_assert (gst_video_info_from_caps (&self->info, caps));
    }
    gst_event_unref (event);
  }
  return video_map (&self->info, buffer);
}

GstVideoFrame
capture_frame_with (Capture *self, guint mask, guint flags)
{
  for (;;) {
    GstVideoFrame frame = capture_frame (self);

    if ((GST_BUFFER_FLAGS (frame.buffer) & mask) == flags)
      return frame;
    gst_video_frame_unmap (&frame);
  }
}

static char *
error_text (GstMessage *message)
{
  g_autoptr (GError) error = NULL;

  gst_message_parse_error (message, &error, NULL);
  return g_strdup (error->message);
}

void
capture_await (Capture *self, const char *field, const char *value)
{
  for (;;) {
    g_autoptr (GstMessage) message =
        gst_bus_timed_pop_filtered (self->bus, PATIENCE, GST_MESSAGE_ELEMENT | GST_MESSAGE_ERROR);

    ck_assert_msg (message != NULL, "%s never became %s", field, value);
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
      ck_abort_msg ("%s", error_text (message));
    if (g_strcmp0 (gst_structure_get_string (gst_message_get_structure (message), field), value) ==
        0)
      return;
  }
}

char *
capture_await_error (Capture *self)
{
  g_autoptr (GstMessage) message =
      gst_bus_timed_pop_filtered (self->bus, PATIENCE, GST_MESSAGE_ERROR);

  return message ? error_text (message) : NULL;
}
