/* A file, pipe or device that one run writes its results to. */
#include "file/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "file/file.h"

#define POLL_MS 50

/* At shutdown, a reader that is only slow still gets this long for each write. */
#define SHUTDOWN_WAIT_MS 500

struct SlOutput {
  SlFile file; /* a FIFO is not open until it has a reader */
  int inherited_fd; /* the descriptor that the path leads to, or -1 */
  gboolean is_regular, must_truncate, has_foreign_data;
  off_t earlier_size;
  off_t start, end; /* of this run's part of a regular file */
  gint is_stopping; /* atomic */
};

static gboolean
fail (const SlOutput *self, int problem, GError **error)
{
  return sl_file_fail ("write", self->file.path, problem, error);
}

/* Returns the descriptor that a path such as /dev/stdout refers to, or -1. Reopening such a path
 * starts at offset 0, even if the shell opened the file with >>. */
static int
find_inherited_fd (const char *path)
{
  static const char *const folders[] = { "/dev/fd/", "/proc/self/fd/" };

  for (gsize i = 0; i < G_N_ELEMENTS (folders); i++) {
    if (g_str_has_prefix (path, folders[i]))
      return (int) strtol (path + strlen (folders[i]), NULL, 10);
  }
  return sl_file_is_same (path, "/dev/stdout") ? STDOUT_FILENO
      : sl_file_is_same (path, "/dev/stderr")  ? STDERR_FILENO
                                               : -1;
}

/* Succeeds without a descriptor for a FIFO that has no reader yet. */
static gboolean
try_to_open (SlOutput *self, GError **error)
{
  struct stat status;

  self->file.fd = open (self->file.path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0666);

  const int problem = errno;

  return self->file.fd >= 0 ||
      (problem == ENXIO && stat (self->file.path, &status) == 0 && S_ISFIFO (status.st_mode)) ||
      fail (self, problem, error);
}

SlOutput *
sl_output_open (const char *path, gboolean appends, GError **error)
{
  g_autoptr (SlOutput) self = g_new0 (SlOutput, 1);
  struct stat status;

  self->file.path = g_strdup (path);
  self->inherited_fd = find_inherited_fd (path);
  if (!try_to_open (self, error))
    return NULL;
  self->is_regular =
      self->file.fd >= 0 && fstat (self->file.fd, &status) == 0 && S_ISREG (status.st_mode);
  if (!self->is_regular)
    return g_steal_pointer (&self);

  /* A file system without locks gives a different errno, and the file is then written unlocked. */
  if (flock (self->file.fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    g_set_error (error, G_FILE_ERROR, G_FILE_ERROR_AGAIN,
        "Another run is writing \"%s\". Wait for it to end, or give this one its own file", path);
    return NULL;
  }
  self->earlier_size = lseek (self->file.fd, 0, SEEK_END);
  self->must_truncate = !appends && self->inherited_fd < 0;
  self->start = self->end = self->must_truncate ? 0 : self->earlier_size;
  return g_steal_pointer (&self);
}

void
sl_output_free (SlOutput *self)
{
  sl_file_close (&self->file);
  g_free (self);
}

gint64
sl_output_earlier_size (const SlOutput *self)
{
  return self->is_regular ? self->earlier_size : -1;
}

void
sl_output_stop_waiting (SlOutput *self)
{
  g_atomic_int_set (&self->is_stopping, TRUE);
}

/* Waits until the stream can take more. A reader may take any time to open a FIFO. */
static gboolean
wait_for_reader (SlOutput *self, GError **error)
{
  for (gint64 waited_ms = 0;; waited_ms += POLL_MS) {
    if (self->file.fd < 0 && !try_to_open (self, error))
      return FALSE;
    if (poll (&(struct pollfd){ self->file.fd, POLLOUT, 0 }, 1, POLL_MS) > 0)
      return TRUE;
    if (g_atomic_int_get (&self->is_stopping)
            ? waited_ms >= SHUTDOWN_WAIT_MS
            : self->file.fd >= 0 && waited_ms >= 1000 * SL_OUTPUT_STALL_SECONDS) {
      g_set_error (error, G_FILE_ERROR, G_FILE_ERROR_AGAIN,
          "Could not write \"%s\": Nothing is reading from it", self->file.path);
      return FALSE;
    }
  }
}

/* SIGPIPE would kill the process when the reader has gone. It is blocked in this thread alone,
 * since the program that embeds a plugin owns the signal's handler. */
static gssize
write_without_signal (int fd, const char *data, gsize size)
{
  sigset_t broken_pipe, before;

  sigemptyset (&broken_pipe);
  sigaddset (&broken_pipe, SIGPIPE);
  pthread_sigmask (SIG_BLOCK, &broken_pipe, &before);

  const gssize put = write (fd, data, size);
  const int problem = errno;

  if (put < 0 && problem == EPIPE)
    sigtimedwait (&broken_pipe, NULL, &(struct timespec){ 0 });
  pthread_sigmask (SIG_SETMASK, &before, NULL);
  errno = problem;
  return put;
}

/* A write of up to PIPE_BUF bytes to a pipe is atomic. Each piece ends at a line end where
 * possible, so that the reader gets whole lines. */
static gboolean
write_to_stream (SlOutput *self, const char *data, gsize size, GError **error)
{
  for (gsize done = 0; done < size;) {
    const gsize max_size = MIN (size - done, PIPE_BUF);
    const char *line_end = memrchr (data + done, '\n', max_size);

    if (!wait_for_reader (self, error))
      return FALSE;

    const gssize put = write_without_signal (
        self->file.fd, data + done, line_end ? (gsize) (line_end + 1 - (data + done)) : max_size);

    if (put < 0 && errno != EINTR && errno != EAGAIN)
      return fail (self, errno, error);
    done += MAX (put, 0);
  }
  return TRUE;
}

/* The program's own messages may be going to the same file, and must not be overwritten. */
static gboolean
find_end (SlOutput *self, GError **error)
{
  if (self->must_truncate && ftruncate (self->file.fd, 0) != 0)
    return fail (self, errno, error);
  self->must_truncate = FALSE;

  const off_t end = self->inherited_fd < 0 ? self->end : lseek (self->file.fd, 0, SEEK_END);

  self->has_foreign_data |= end != self->end;
  self->end = end;
  return TRUE;
}

static void
set_end (SlOutput *self, off_t end)
{
  self->end = end;
  if (self->inherited_fd >= 0)
    lseek (self->inherited_fd, end, SEEK_SET);
}

/* Half a row would read as a wrong number, so a failed write is truncated away. */
static gboolean
append_to_file (SlOutput *self, const char *data, gsize size, GError **error)
{
  if (sl_file_write_at (self->file, data, size, self->end, error)) {
    set_end (self, self->end + (off_t) size);
    return TRUE;
  }
  if (ftruncate (self->file.fd, self->end) != 0)
    g_prefix_error (error, "The last row is incomplete. ");
  return FALSE;
}

gboolean
sl_output_write (SlOutput *self, const char *data, gsize size, GError **error)
{
  return self->is_regular ? find_end (self, error) && append_to_file (self, data, size, error)
                          : write_to_stream (self, data, size, error);
}

/* The bytes that extend the file are written first, so that a full disk leaves the old rows intact.
 * The file is rewritten in place, so that a program that has it open sees the new rows. */
gboolean
sl_output_rewrite (SlOutput *self, const char *data, gsize size, GError **error)
{
  if (self->is_regular && !find_end (self, error))
    return FALSE;
  if (!self->is_regular || self->has_foreign_data)
    return TRUE;

  const gsize common = MIN (size, (gsize) (self->end - self->start));

  if (!append_to_file (self, data + common, size - common, error) ||
      !sl_file_write_at (self->file, data, common, self->start, error))
    return FALSE;
  set_end (self, self->start + (off_t) size);
  return ftruncate (self->file.fd, self->end) == 0 || fail (self, errno, error);
}
