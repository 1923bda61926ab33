/* Writes a .tbc file and its .tbc.json sidecar.
 *
 * The sidecar's ending holds the field count. For each field, a single write replaces the old
 * ending with the field's entry and a new ending, so the sidecar is valid whenever the process is
 * killed. */
#include "tbc/writer.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "file/file.h"
#include "tbc/names.h"

enum {
  SIDECAR,
  PLANES,
  N_FILES = PLANES + 2
};

#define OPENING "{\"fields\":["

/* Where ld-decode's tools look for the burst and the picture, in samples of a stored line. */
typedef struct {
  int burst_start, burst_end, active_start, after_active;
} Landmarks;

static const Landmarks landmarks_525 = { 74, 110, 134, 16 }, landmarks_625 = { 98, 138, 185, 28 };

struct SlTbcWriter {
  SlStoredFormat format;
  SlFile files[N_FILES];
  int n_files;

  gint64 n_fields, listed_size; /* `listed_size` is the sidecar's bytes before its ending */
  int parity, sequence_number; /* of the last field */
};

static gboolean
fail (const SlTbcWriter *self, int file, GError **error)
{
  return sl_file_fail ("write", self->files[file].path, errno, error);
}

/* Writes `entry` and then the ending. Returns the sidecar's size, or 0. */
static gint64
write_ending (const SlTbcWriter *self, const char *entry, gint64 n_fields, GError **error)
{
  const SlStoredFormat *format = &self->format;
  const SlStandard *standard = format->standard;
  const Landmarks *at = standard->scan == &sl_scan_625 ? &landmarks_625 : &landmarks_525;
  const double black =
      format->blanking + (format->white - format->blanking) * standard->black_ire / SL_WHITE_IRE;
  char rate[G_ASCII_DTOSTR_BUF_SIZE], text[1024];
  const int size = g_snprintf (text, sizeof text,
      "%s\n],\"videoParameters\":{\"numberOfSequentialFields\":%" G_GINT64_FORMAT ","
      "\"system\":\"%s\",\"sampleRate\":%s,\"fieldWidth\":%d,\"fieldHeight\":%d,"
      "\"black16bIre\":%ld,\"white16bIre\":%d,"
      "\"blanking16bIre\":%d,\"colourBurstStart\":%d,\"colourBurstEnd\":%d,\"activeVideoStart\":%d,"
      "\"activeVideoEnd\":%d,\"isSubcarrierLocked\":false,\"isWidescreen\":false}}\n",
      entry, n_fields, sl_tbc_system_name (standard),
      g_ascii_formatd (rate, sizeof rate, "%.3f", 4 * sl_standard_subcarrier (standard)),
      standard->line_samples, sl_stored_height (format), lround (black), format->white,
      format->blanking, at->burst_start, at->burst_end, at->active_start,
      standard->line_samples - at->after_active);

  return sl_file_write_at (self->files[SIDECAR], text, size, self->listed_size, error)
      ? self->listed_size + size
      : 0;
}

/* On a file system that does not support locks, the file is assumed to be free. */
static gboolean
lock_file (const SlTbcWriter *self, int file, GError **error)
{
  if (flock (self->files[file].fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
    return TRUE;
  g_set_error (error, G_FILE_ERROR, G_FILE_ERROR_TXTBSY,
      "\"%s\" is being read or written, so it was left as it is. Choose another name.",
      self->files[file].path);
  return FALSE;
}

/* Opens and locks every file. On failure, removes the files that this call created. */
static gboolean
open_files (SlTbcWriter *self, GError **error)
{
  gboolean is_open = TRUE, is_new[N_FILES] = { FALSE };

  for (int file = self->n_files - 1; file >= 0 && is_open; file--) {
    const char *path = self->files[file].path;

    is_new[file] = g_lstat (path, &(GStatBuf){ 0 }) != 0;
    self->files[file].fd = g_open (path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0666);
    is_open = self->files[file].fd >= 0 ? lock_file (self, file, error) : fail (self, file, error);
  }
  for (int file = 0; file < self->n_files && !is_open; file++) {
    if (is_new[file] && self->files[file].fd >= 0)
      g_unlink (self->files[file].path);
  }
  return is_open;
}

SlTbcWriter *
sl_tbc_writer_open (const char *path, const SlStoredFormat *format, GError **error)
{
  SlTbcWriter *self = g_new (SlTbcWriter, 1);

  *self = (SlTbcWriter){ *format,
    { { g_strconcat (path, ".json", NULL), -1 }, { g_strdup (path), -1 },
        { sl_tbc_chroma_path (path), -1 } },
    PLANES + 1 + format->has_separate_chroma, .listed_size = strlen (OPENING), .parity = 1 };

  /* No file is truncated until all of them have opened. */
  gboolean is_open = open_files (self, error);

  for (int file = 0; file < self->n_files && is_open; file++)
    is_open = ftruncate (self->files[file].fd, 0) == 0 || fail (self, file, error);
  if (is_open && sl_file_write_at (self->files[SIDECAR], OPENING, self->listed_size, 0, error) &&
      write_ending (self, "", 0, error))
    return self;
  sl_tbc_writer_free (self);
  return NULL;
}

void
sl_tbc_writer_free (SlTbcWriter *self)
{
  for (int file = 0; file < N_FILES; file++)
    sl_file_close (&self->files[file]);
  g_free (self);
}

/* Restores the files to the last complete field, which needs no more disk space than they had. */
static gboolean
roll_back (const SlTbcWriter *self)
{
  gboolean is_whole = TRUE;

  for (int file = self->n_files - 1; file >= 0; file--) {
    const gint64 size = file == SIDECAR
        ? write_ending (self, "", self->n_fields, NULL)
        : self->n_fields * (gint64) sl_stored_plane_size (&self->format);

    is_whole &= (size > 0 || file != SIDECAR) && ftruncate (self->files[file].fd, size) == 0;
  }
  return is_whole;
}

gboolean
sl_tbc_writer_add (
    SlTbcWriter *self, const guint8 *field, int parity, gboolean has_sync, GError **error)
{
  const gint64 size = (gint64) sl_stored_plane_size (&self->format);
  gboolean is_written = TRUE;
  char entry[128];

  /* The .tbc format has no progressive mode, so progressive fields are given alternating parity. */
  if (self->format.mode == SL_PROGRESSIVE)
    parity = !self->parity;

  const int seen = sl_stored_sequence_number (&self->format, field, parity);
  const int next = self->sequence_number + (self->sequence_number % 2 != parity);
  const int number =
      seen ? seen : next % (4 * sl_standard_comb_distance (self->format.standard)) + 1;
  const int length = g_snprintf (entry, sizeof entry,
      "%s\n{\"seqNo\":%" G_GINT64_FORMAT
      ",\"isFirstField\":%s,\"fieldPhaseID\":%d,\"syncConf\":%d}",
      self->n_fields > 0 ? "," : "", self->n_fields + 1, parity ? "false" : "true", number,
      has_sync ? 100 : 0);

  for (int file = PLANES; file < self->n_files && is_written; file++)
    is_written = sl_file_write_at (
        self->files[file], field + (file - PLANES) * size, size, self->n_fields * size, error);
  if (!is_written || !write_ending (self, entry, self->n_fields + 1, error)) {
    if (!roll_back (self))
      g_prefix_error (error, "The last field is incomplete. ");
    return FALSE;
  }
  self->n_fields++;
  self->listed_size += length;
  self->parity = parity;
  self->sequence_number = number;
  return TRUE;
}

gboolean
sl_tbc_writer_flush (SlTbcWriter *self, GError **error)
{
  for (int file = self->n_files - 1; file >= 0; file--) {
    if (fdatasync (self->files[file].fd) != 0)
      return fail (self, file, error);
  }
  return TRUE;
}
