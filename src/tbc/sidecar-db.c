/* Reads a .tbc.db sidecar, which is SQLite. */
#include <sqlite3.h>

#include "tbc/sidecar.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3, sqlite3_close)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3_stmt, sqlite3_finalize)

#define OF_THE_CAPTURE " WHERE capture_id = (SELECT min(capture_id) FROM capture) ORDER BY field_id"

/* Returns NULL if the table is missing. sqlite3_step() then gives no rows. */
static sqlite3_stmt *
query (sqlite3 *db, const char *sql)
{
  sqlite3_stmt *statement = NULL;

  sqlite3_prepare_v2 (db, sql, -1, &statement, NULL);
  return statement;
}

static double
column_named (sqlite3_stmt *row, const char *name)
{
  for (int i = 0; i < sqlite3_column_count (row); i++) {
    if (g_strcmp0 (sqlite3_column_name (row, i), name) == 0)
      return sqlite3_column_double (row, i);
  }
  return 0;
}

static gboolean
read_fields (SlSidecar *self, sqlite3 *db)
{
  g_autoptr (sqlite3_stmt) field =
      query (db, "SELECT field_id, is_first_field FROM field_record" OF_THE_CAPTURE);
  g_autoptr (sqlite3_stmt) dropout =
      query (db, "SELECT field_id, field_line, startx, endx FROM drop_outs" OF_THE_CAPTURE);
  int status, dropout_status = dropout ? sqlite3_step (dropout) : SQLITE_DONE;
  gboolean fits = TRUE;

  while (fits && (status = sqlite3_step (field)) == SQLITE_ROW) {
    const gint64 id = sqlite3_column_int64 (field, 0);

    if (id < self->fields->len)
      continue;
    while (fits && self->fields->len <= id)
      fits = sl_sidecar_add_field (self);
    if (fits && sqlite3_column_type (field, 1) != SQLITE_NULL)
      g_array_index (self->fields, SlListedField, id).parity =
          (gint8) !sqlite3_column_int (field, 1);
    for (; fits && dropout_status == SQLITE_ROW && sqlite3_column_int64 (dropout, 0) <= id;
         dropout_status = sqlite3_step (dropout)) {
      if (sqlite3_column_int64 (dropout, 0) == id)
        fits = sl_sidecar_add_dropout (self, sqlite3_column_double (dropout, 1),
            sqlite3_column_double (dropout, 2), sqlite3_column_double (dropout, 3));
    }
  }
  self->is_cut_short =
      status != SQLITE_DONE || (dropout_status != SQLITE_DONE && dropout_status != SQLITE_ROW);
  return fits;
}

SlSidecar *
sl_sidecar_read_db (const char *path, GError **error)
{
  /* An absolute path keeps SQLite from reading a name that starts with "file:" as a URI. */
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  g_autoptr (SlSidecar) sidecar = sl_sidecar_new ();
  g_autoptr (sqlite3) db = NULL;

  sqlite3_open_v2 (absolute, &db, SQLITE_OPEN_READONLY, NULL);
  /* Views are disabled, because a query on a view might never finish. */
  sqlite3_db_config (db, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);

  g_autoptr (sqlite3_stmt) capture = query (db, "SELECT * FROM capture ORDER BY capture_id");

  if (!capture || sqlite3_step (capture) != SQLITE_ROW) {
    g_set_error (error, SL_TBC_ERROR, 0, "It describes no capture: %s.", sqlite3_errmsg (db));
    return NULL;
  }
  sidecar->width = column_named (capture, "field_width");
  sidecar->height = column_named (capture, "field_height");
  sidecar->black = column_named (capture, "black_16b_ire");
  sidecar->white = column_named (capture, "white_16b_ire");
  sidecar->blanking = column_named (capture, "blanking_16b_ire");
  if (!read_fields (sidecar, db)) {
    g_set_error (error, SL_TBC_ERROR, 0, "It is over the limit of %d fields or %d dropouts.",
        SL_MAX_TBC_FIELDS, SL_MAX_TBC_DROPOUTS);
    return NULL;
  }
  return g_steal_pointer (&sidecar);
}
