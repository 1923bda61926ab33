/* Reads the fields of a .tbc file, with its sidecar and its separate chroma if it has them. */
#include "tbc/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "file/file.h"
#include "tbc/conceal.h"
#include "tbc/names.h"

struct SlTbcReader {
  SlFile files[2]; /* luma or composite, and chroma */
  gint64 sizes[2];
  SlDropoutMask *mask;
  SlSidecar *sidecar; /* empty if the file has no sidecar */
  SlStoredFormat format;
  int first_parity; /* detected from the first field's vertical sync */
  gint64 n_skipped, n_fields;
};

#define WARN(...) g_ptr_array_add (warnings, g_strdup_printf (__VA_ARGS__))

static gboolean
open_file (SlTbcReader *self, int plane, GError **error)
{
  SlFile *file = &self->files[plane];
  struct stat status;

  /* O_NONBLOCK lets a pipe be refused without waiting for its writer. */
  file->fd = g_open (file->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK, 0);
  if (file->fd < 0 || fstat (file->fd, &status) != 0)
    return sl_file_fail ("read", file->path, errno, error);
  self->sizes[plane] = status.st_size;
  /* The shared lock stops a writer from truncating the file. Failure is ignored, so that a file
   * that is still being written can be read. */
  flock (file->fd, LOCK_SH | LOCK_NB);
  return S_ISREG (status.st_mode) ||
      sl_file_fail ("read", file->path, S_ISDIR (status.st_mode) ? EISDIR : ESPIPE, error);
}

/* Returns the sidecar's path, the newer one if there are two, or NULL if there is none. */
static char *
find_sidecar (const char *path)
{
  g_autofree char *json = g_strconcat (path, ".json", NULL), *db = g_strconcat (path, ".db", NULL);
  GStatBuf of_json, of_db;
  const gboolean has_json = g_stat (json, &of_json) == 0, has_db = g_stat (db, &of_db) == 0;

  if (has_db && (!has_json || of_db.st_mtime > of_json.st_mtime))
    return g_steal_pointer (&db);
  return has_json ? g_steal_pointer (&json) : NULL;
}

/* Returns whether the sidecar gives the format. If it does not, `reason` says why. */
static gboolean
read_sidecar (SlTbcReader *self, GPtrArray *warnings, char **reason)
{
  g_autofree char *path = find_sidecar (self->files[0].path);
  g_autoptr (GError) error = NULL;

  if (path)
    self->sidecar =
        (g_str_has_suffix (path, ".db") ? sl_sidecar_read_db : sl_sidecar_read_json) (path, &error);
  if (self->sidecar && self->sidecar->is_cut_short)
    WARN ("The sidecar \"%s\" is cut short, after %u fields.", path, self->sidecar->fields->len);
  if (self->sidecar && sl_tbc_format_from_sidecar (&self->format, self->sidecar, &error))
    return TRUE;
  if (!self->sidecar)
    self->sidecar = sl_sidecar_new ();
  *reason = path ? g_strdup_printf ("The sidecar \"%s\" is of no use. %s", path, error->message)
                 : g_strdup_printf ("There is no sidecar \"%s.json\" or \"%s.db\".",
                       self->files[0].path, self->files[0].path);
  return FALSE;
}

static gboolean
find_format (SlTbcReader *self, GPtrArray *warnings, GError **error)
{
  const SlFile *file = &self->files[0];
  const gsize size = MIN (self->sizes[0], SL_TBC_MAX_FIELD_SIZE);
  g_autofree guint8 *head = g_malloc0 (SL_TBC_MAX_FIELD_SIZE);
  g_autofree char *reason = NULL;
  gboolean is_described = read_sidecar (self, warnings, &reason);
  SlStoredFormat seen;

  if (!sl_file_read_at (*file, head, size, 0, error))
    return FALSE;

  const gboolean has_sync = sl_tbc_format_from_field (&seen, head, size);

  if (is_described && has_sync &&
      seen.standard->line_samples != self->format.standard->line_samples) {
    is_described = FALSE;
    reason = g_strdup_printf (
        "The sidecar says %s, but the samples do not.", sl_tbc_system_name (self->format.standard));
    sl_sidecar_free (self->sidecar);
    self->sidecar = sl_sidecar_new ();
  }
  if (!is_described && !has_sync) {
    g_set_error (error, SL_TBC_ERROR, 0,
        "%s And \"%s\" does not start with a field of NTSC, PAL or PAL-M whose "
        "sync pulses would give its size and levels. For a raw capture, use filesrc ! cvbsparse.",
        reason, file->path);
    return FALSE;
  }
  if (!is_described) {
    self->format = seen;
    WARN ("%s Going by its sync pulses, it is %s.", reason, sl_tbc_system_name (seen.standard));
  }
  /* Tape decoders list black and white levels that are a tenth outside the signal's own. */
  if (has_sync && is_described)
    sl_tbc_format_allow_for_headroom (&self->format, &seen);
  self->first_parity = has_sync ? sl_tbc_parity_of_field (&seen, head) : 0;
  return TRUE;
}

static gboolean
count_fields (SlTbcReader *self, GPtrArray *warnings, GError **error)
{
  const gint64 size = (gint64) sl_stored_plane_size (&self->format),
               n_listed = self->sidecar->fields->len;
  const SlFile *luma = &self->files[0], *chroma = &self->files[1];

  self->n_fields = self->sizes[0] / size;
  if (self->n_fields == 0) {
    g_set_error (error, SL_TBC_ERROR, 0,
        "\"%s\" has %" G_GINT64_FORMAT " bytes, and one field takes %" G_GINT64_FORMAT ".",
        luma->path, self->sizes[0], size);
    return FALSE;
  }
  if (self->sizes[0] % size)
    WARN ("\"%s\" is cut short: it ends inside a field.", luma->path);
  if (n_listed > 0 && n_listed != self->n_fields)
    WARN ("\"%s\" has %" G_GINT64_FORMAT " whole fields, but its sidecar lists %" G_GINT64_FORMAT
          ".",
        luma->path, self->n_fields, n_listed);
  if (self->format.has_separate_chroma && self->sizes[1] / size < self->n_fields)
    WARN ("\"%s\" ends after %" G_GINT64_FORMAT " fields. The rest have no colour.", chroma->path,
        self->sizes[1] / size);
  if (sl_tbc_reader_parity (self, 0) == 1 && self->n_fields > 1) {
    WARN ("\"%s\" begins on a second field, which is left out.", luma->path);
    self->n_skipped = 1;
    self->n_fields--;
  }
  return TRUE;
}

SlTbcReader *
sl_tbc_reader_open (const char *path, GPtrArray *warnings, GError **error)
{
  g_autoptr (SlTbcReader) self = g_new0 (SlTbcReader, 1);

  self->files[0] = (SlFile){ sl_tbc_main_path (path), -1 };
  self->files[1] = (SlFile){ sl_tbc_chroma_path (self->files[0].path), -1 };
  self->mask = g_new0 (SlDropoutMask, 1);
  if (!open_file (self, 0, error) || !find_format (self, warnings, error))
    return NULL;
  self->format.has_separate_chroma = g_file_test (self->files[1].path, G_FILE_TEST_EXISTS);
  if ((self->format.has_separate_chroma && !open_file (self, 1, error)) ||
      !count_fields (self, warnings, error))
    return NULL;
  return g_steal_pointer (&self);
}

void
sl_tbc_reader_free (SlTbcReader *self)
{
  for (int i = 0; i < 2; i++)
    sl_file_close (&self->files[i]);
  g_free (self->mask);
  g_clear_pointer (&self->sidecar, sl_sidecar_free);
  g_free (self);
}

const SlStoredFormat *
sl_tbc_reader_format (const SlTbcReader *self)
{
  return &self->format;
}

gint64
sl_tbc_reader_n_fields (const SlTbcReader *self)
{
  return self->n_fields;
}

/* Where the sidecar gives no parity, fields are assumed to alternate. */
int
sl_tbc_reader_parity (const SlTbcReader *self, gint64 field)
{
  const GArray *listed = self->sidecar->fields;
  const gint64 index = field + self->n_skipped, nearest = MIN (index, (gint64) listed->len - 1);
  const int parity = nearest >= 0 ? g_array_index (listed, SlListedField, nearest).parity : -1;

  return (int) (parity >= 0 ? parity + index - nearest : self->first_parity + index) % 2;
}

gboolean
sl_tbc_reader_read (const SlTbcReader *self, gint64 field, guint8 *out, GError **error)
{
  const gint64 index = field + self->n_skipped,
               size = (gint64) sl_stored_plane_size (&self->format);
  int count;
  const SlListedDropout *dropouts = sl_sidecar_dropouts (self->sidecar, index, &count);

  for (int plane = 0; plane <= self->format.has_separate_chroma; plane++, out += size) {
    /* Past the end of the chroma file, any constant level decodes as no colour. */
    if ((index + 1) * size > self->sizes[plane])
      memset (out, SL_STORED_CHROMA_ZERO >> 8, size);
    else if (!sl_file_read_at (self->files[plane], out, size, index * size, error))
      return FALSE;
    sl_tbc_conceal (&self->format, out, plane == 0 && self->format.has_separate_chroma, dropouts,
        count, self->mask);
  }
  return TRUE;
}
