/* Gets frames from a V4L2 device, through mapped memory or read(). */
#include "v4l2/stream.h"

#include <errno.h>
#include <libv4l2.h>
#include <string.h>
#include <sys/mman.h>

/* The driver must keep this many buffers queued. Below that, frames are copied instead of kept. */
#define MIN_QUEUED 3

/* Streaming needs one buffer for the driver to fill while another is read. */
#define MIN_BUFFERS 2

/* A timestamp further than this from the present is assumed to be from another clock. */
#define MAX_TIMESTAMP_ERROR_NS (G_GINT64_CONSTANT (30) * 1000000000)

typedef struct {
  SlV4l2Frame frame; /* must be first, so that a frame can be cast to its slot */
  SlV4l2Stream *stream;
  gboolean is_lent;
} Slot;

/* The stream is reference counted. The owner holds one reference, and so does each lent frame. */
struct SlV4l2Stream {
  GMutex lock;
  char *path;
  int fd; /* -1 once stopped */
  gboolean is_mapped, is_emulated;
  gsize image_size;
  guint n_slots, n_lent;
  Slot slots[VIDEO_MAX_FRAME];
};

static struct v4l2_buffer
describe (guint index)
{
  return (struct v4l2_buffer){
    .index = index, .type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .memory = V4L2_MEMORY_MMAP
  };
}

static gboolean
enqueue (const SlV4l2Stream *self, const Slot *slot)
{
  struct v4l2_buffer buffer = describe (slot - self->slots);

  return sl_v4l2_ioctl (self->fd, VIDIOC_QBUF, &buffer);
}

static gboolean
request_buffers (const SlV4l2Stream *self, guint *count)
{
  struct v4l2_requestbuffers request = {
    .count = *count, .type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .memory = V4L2_MEMORY_MMAP
  };
  const gboolean done = sl_v4l2_ioctl (self->fd, VIDIOC_REQBUFS, &request);

  *count = MIN (request.count, VIDEO_MAX_FRAME);
  return done;
}

static gboolean
map_and_start (SlV4l2Stream *self, guint count)
{
  int type = V4L2_BUF_TYPE_VIDEO_CAPTURE;

  self->is_mapped = TRUE;
  while (self->n_slots < count) {
    struct v4l2_buffer buffer = describe (self->n_slots);

    if (!sl_v4l2_ioctl (self->fd, VIDIOC_QUERYBUF, &buffer))
      return FALSE;
    errno = EMSGSIZE;

    void *data = buffer.length < self->image_size
        ? MAP_FAILED
        : v4l2_mmap (
              NULL, buffer.length, PROT_READ | PROT_WRITE, MAP_SHARED, self->fd, buffer.m.offset);

    if (data == MAP_FAILED)
      return FALSE;
    self->slots[self->n_slots] =
        (Slot){ .frame = { .data = data, .size = buffer.length }, .stream = self };
    if (!enqueue (self, &self->slots[self->n_slots++]))
      return FALSE;
  }
  return sl_v4l2_ioctl (self->fd, VIDIOC_STREAMON, &type);
}

SlV4l2Stream *
sl_v4l2_stream_start (const SlV4l2Device *device, const struct v4l2_pix_format *format,
    gboolean emulated, SlV4l2Io io, GError **error)
{
  SlV4l2Stream *self = g_atomic_rc_box_new0 (SlV4l2Stream);
  guint count = SL_V4L2_BUFFERS;

  g_mutex_init (&self->lock);
  self->path = g_strdup (device->path);
  self->fd = device->fd;
  self->is_emulated = emulated;
  self->image_size = format->sizeimage;

  errno = ENOTSUP;
  if (io != SL_V4L2_IO_READ && (device->capabilities & V4L2_CAP_STREAMING) &&
      request_buffers (self, &count) && count >= MIN_BUFFERS) {
    if (map_and_start (self, count))
      return self;
  } else if (errno != EBUSY && io != SL_V4L2_IO_MMAP &&
      (device->capabilities & V4L2_CAP_READWRITE) && format->field != V4L2_FIELD_ALTERNATE) {
    /* read() cannot report a field's parity, so it is not used for alternating fields. */
    self->slots[self->n_slots++] =
        (Slot){ .frame = { .data = g_malloc0 (self->image_size), .size = self->image_size },
          .stream = self };
    return self;
  }
  sl_v4l2_fail (self->path, "starting to capture", error);
  sl_v4l2_stream_stop (self);
  return NULL;
}

static void
stream_clear (gpointer data)
{
  SlV4l2Stream *self = data;

  g_mutex_clear (&self->lock);
  g_free (self->path);
}

static void
free_memory (const SlV4l2Stream *self, const Slot *slot)
{
  if (self->is_mapped)
    v4l2_munmap (slot->frame.data, slot->frame.size);
  else
    g_free (slot->frame.data);
}

/* A mapping keeps the device open and its buffers allocated, and the caller may keep a frame
 * indefinitely. The mapping is therefore replaced atomically by a private copy at the same
 * address. */
static void
detach (const SlV4l2Frame *frame)
{
  void *copy = mmap (NULL, frame->size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

  if (copy == MAP_FAILED)
    return;
  memcpy (copy, frame->data, frame->size);
  if (mremap (copy, frame->size, frame->size, MREMAP_MAYMOVE | MREMAP_FIXED, frame->data) ==
      MAP_FAILED)
    munmap (copy, frame->size);
}

void
sl_v4l2_stream_stop (SlV4l2Stream *self)
{
  int type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
  guint none = 0;

  g_mutex_lock (&self->lock);
  if (self->is_mapped)
    sl_v4l2_ioctl (self->fd, VIDIOC_STREAMOFF, &type);
  for (const Slot *slot = self->slots; slot < self->slots + self->n_slots; slot++) {
    if (slot->is_lent)
      detach (&slot->frame);
    else
      free_memory (self, slot);
  }
  if (self->is_mapped)
    request_buffers (self, &none);
  self->fd = -1;
  g_mutex_unlock (&self->lock);
  g_atomic_rc_box_release_full (self, stream_clear);
}

static Slot *
dequeue (SlV4l2Stream *self, gint64 now)
{
  struct v4l2_buffer buffer = describe (0);

  if (!sl_v4l2_ioctl (self->fd, VIDIOC_DQBUF, &buffer))
    return NULL;

  Slot *slot = &self->slots[buffer.index];
  const gint64 time =
      ((gint64) buffer.timestamp.tv_sec * G_USEC_PER_SEC + buffer.timestamp.tv_usec) * 1000;
  const gboolean is_timed =
      (buffer.flags & V4L2_BUF_FLAG_TIMESTAMP_MASK) == V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC &&
      ABS (now - time) < MAX_TIMESTAMP_ERROR_NS;

  slot->frame.field = buffer.field;
  slot->frame.is_damaged =
      (buffer.flags & V4L2_BUF_FLAG_ERROR) || buffer.bytesused < self->image_size;
  slot->frame.has_sequence = TRUE;
  slot->frame.sequence = buffer.sequence;
  slot->frame.time = is_timed ? time : now;
  slot->frame.time_is_start =
      is_timed && (buffer.flags & V4L2_BUF_FLAG_TSTAMP_SRC_MASK) == V4L2_BUF_FLAG_TSTAMP_SRC_SOE;
  /* libv4l2 frees an emulated format's memory when the device closes. */
  slot->frame.may_keep = !self->is_emulated && self->n_slots - self->n_lent > MIN_QUEUED;
  return slot;
}

static Slot *
read_frame (SlV4l2Stream *self, gint64 now)
{
  Slot *slot = self->slots;
  const gssize size = v4l2_read (self->fd, slot->frame.data, slot->frame.size);

  slot->frame.is_damaged = size < (gssize) self->image_size;
  slot->frame.time = now;
  return size < 0 ? NULL : slot;
}

SlV4l2Frame *
sl_v4l2_stream_take (SlV4l2Stream *self, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  Slot *slot = (self->is_mapped ? dequeue : read_frame) (self, g_get_monotonic_time () * 1000);

  if (!slot) {
    if (errno != EAGAIN && errno != EINTR)
      sl_v4l2_fail (self->path, "capturing", error);
    return NULL;
  }
  slot->is_lent = TRUE;
  self->n_lent++;
  g_atomic_rc_box_acquire (self);
  return &slot->frame;
}

void
sl_v4l2_frame_release (SlV4l2Frame *frame)
{
  Slot *slot = (Slot *) frame;
  SlV4l2Stream *self = slot->stream;

  g_mutex_lock (&self->lock);
  slot->is_lent = FALSE;
  self->n_lent--;
  /* A failure to enqueue is ignored, because the next sl_v4l2_stream_take() will fail too. */
  if (self->fd < 0)
    free_memory (self, slot);
  else if (self->is_mapped)
    enqueue (self, slot);
  g_mutex_unlock (&self->lock);
  g_atomic_rc_box_release_full (self, stream_clear);
}

/* Both fields of a frame should share a sequence number, but drivers differ on which field starts a
 * frame. After a step of 1, only the timestamps show whether two fields were lost in between. */
gboolean
sl_v4l2_fields_follow (const SlV4l2Frame *first, const SlV4l2Frame *second, gint64 field_period)
{
  const guint32 step = second->sequence - first->sequence;

  return step == 0 || (step == 1 && second->time - first->time < 2 * field_period);
}
