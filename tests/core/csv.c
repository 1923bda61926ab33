/* What a CSV file holds after its rows are replaced, and after that fails. */
#include "text/csv.h"

#include <check.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>

#include "support/suite.h"

static gboolean
rewrite (SlCsv *csv, const char *row, GError **error)
{
  sl_csv_begin_rewrite (csv);
  sl_csv_verbatim (csv, row);
  return sl_csv_end_row (csv, error) && sl_csv_end_rewrite (csv, error);
}

static const struct {
  const char *row, *result;
} revisions[] = {
  { "short", "short\nend\n" },
  { "a little longer", "a little longer\nend\n" },
  { "far too long for the room that is left", "first rows\nend\n" },
};

START_TEST (a_revision_replaces_all_or_nothing)
{
  g_autofree char *path = NULL, *contents = NULL;
  g_autoptr (GError) error = NULL;
  struct rlimit before;

  g_close (g_file_open_tmp (NULL, &path, NULL), NULL);

  SlCsv *csv = sl_csv_open (path, NULL);

  /* Check's own log is a file too, so nothing is asserted under the limit. */
  (void) signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &before);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 24, before.rlim_max });
  sl_csv_verbatim (csv, "first rows");
  sl_csv_end_row (csv, NULL);
  rewrite (csv, revisions[_i].row, &error);
  sl_csv_verbatim (csv, "end");
  sl_csv_end_row (csv, NULL);
  setrlimit (RLIMIT_FSIZE, &before);
  sl_csv_free (csv);

  ck_assert (g_file_get_contents (path, &contents, NULL, NULL));
  g_remove (path);
  ck_assert_str_eq (contents, revisions[_i].result);
  ck_assert_int_eq (error != NULL, !g_str_has_prefix (contents, revisions[_i].row));
}
END_TEST

TEST_MAIN ("csv")
{
  ADD_FOR_EACH (tests, a_revision_replaces_all_or_nothing, revisions);
}
