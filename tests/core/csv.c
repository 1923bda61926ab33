/* Tests what a CSV file or pipe holds after rows are added or replaced, and after a write fails. */
#include "text/csv.h"

#include <check.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>

#include "support/suite.h"

static char *
temp_path (const char *contents)
{
  char *path = NULL;

  g_close (g_file_open_tmp (NULL, &path, NULL), NULL);
  g_assert_true (g_file_set_contents (path, contents, -1, NULL));
  return path;
}

/* Checks the file's contents, and removes the file. */
static void
assert_holds (const char *path, const char *expected)
{
  g_autofree char *contents = NULL;

  ck_assert (g_file_get_contents (path, &contents, NULL, NULL));
  g_remove (path);
  ck_assert_str_eq (contents, expected);
}

static gboolean
write_row (SlCsv *csv, const char *text, GError **error)
{
  sl_csv_text (csv, text);
  sl_csv_end_row (csv);
  return sl_csv_flush (csv, error);
}

static const struct {
  const char *row, *result;
} revisions[] = {
  { "short", "h\nshort\n" },
  { "a little longer", "h\na little longer\n" },
  { "far too long for the room that is left", "h\nfirst rows\n" },
};

START_TEST (a_revision_replaces_all_or_nothing)
{
  g_autofree char *path = temp_path ("");
  SlCsv *csv = sl_csv_open (path, "h\n", (SlCsvOptions){ 0 }, NULL);
  struct rlimit before;

  /* The file size limit also applies to Check's own log, so nothing is asserted while the limit is
   * in force. */
  (void) signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &before);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 24, before.rlim_max });
  write_row (csv, "first rows", NULL);
  sl_csv_begin_rewrite (csv);

  const gboolean is_written = write_row (csv, revisions[_i].row, NULL);

  setrlimit (RLIMIT_FSIZE, &before);
  sl_csv_free (csv);
  assert_holds (path, revisions[_i].result);
  ck_assert_int_eq (is_written, _i < 2);
}
END_TEST

/* The file's contents before and after appending. NULL means that the file is refused. */
static const char *const studies[][2] = {
  { "", "a;b\n1,5;new\n" },
  { "a;b\n1;old\n", "a;b\n1;old\n1,5;new\n" },
  { "a;b", "a;b\n1,5;new\n" },
  { "\xef\xbb\xbf\"a\";\"b\"\r\n1;old", "\xef\xbb\xbf\"a\";\"b\"\r\n1;old\r\n1,5;new\r\n" },
  { "a,b\n1,old\n", NULL },
  { "a;b;c\n", NULL },
  { "a\n1\n", NULL },
};

START_TEST (appending_keeps_earlier_rows_through_a_revision)
{
  g_autofree char *path = temp_path (studies[_i][0]);
  g_autoptr (GError) error = NULL;
  SlCsv *csv = sl_csv_open (path, "a,b\n", (SlCsvOptions){ TRUE, TRUE }, &error);

  write_row (csv, "a row that is taken back", NULL);
  sl_csv_begin_rewrite (csv);
  sl_csv_measure (csv, 1.5);
  write_row (csv, "new", NULL);
  sl_csv_free (csv);
  ck_assert_int_eq (error && strstr (error->message, "Start a new file"), !studies[_i][1]);
  assert_holds (path, studies[_i][studies[_i][1] != NULL]);
}
END_TEST

START_TEST (a_second_writer_is_refused)
{
  g_autofree char *path = temp_path ("");
  g_autoptr (GError) error = NULL;
  SlCsv *first = sl_csv_open (path, "h\n", (SlCsvOptions){ 0 }, NULL);

  ck_assert (!sl_csv_open (path, "other\n", (SlCsvOptions){ .appends = _i }, &error));
  ck_assert (strstr (error->message, "Another run"));
  write_row (first, "row", NULL);
  sl_csv_free (first);
  assert_holds (path, "h\nrow\n");
}
END_TEST

START_TEST (a_descriptor_keeps_what_others_write_to_it)
{
  g_autofree char *path = temp_path ("earlier\n");
  const int fd = open (path, O_WRONLY | O_APPEND | O_CLOEXEC);
  g_autofree char *name = g_strdup_printf ("/dev/fd/%d", fd);
  SlCsv *csv = sl_csv_open (name, "h\n", (SlCsvOptions){ 0 }, NULL);

  write_row (csv, "draft", NULL);
  sl_csv_begin_rewrite (csv);
  write_row (csv, "row", NULL);
  ck_assert_int_eq (write (fd, "message\n", 8), 8);
  sl_csv_begin_rewrite (csv);
  write_row (csv, "too late", NULL);
  write_row (csv, "end", NULL);
  sl_csv_free (csv);
  close (fd);
  assert_holds (path, "earlier\nh\nrow\nmessage\nend\n");
}
END_TEST

START_TEST (a_reader_that_stalls_or_leaves_is_an_error)
{
  const gboolean leaves = _i;
  g_autoptr (GError) error = NULL;
  int ends[2];
  char text[7];

  ck_assert_int_eq (pipe2 (ends, O_CLOEXEC | O_NONBLOCK), 0);

  g_autofree char *name = g_strdup_printf ("/dev/fd/%d", ends[1]);
  SlCsv *csv = sl_csv_open (name, "header\n", (SlCsvOptions){ 0 }, NULL);

  if (leaves)
    close (ends[0]);
  sl_csv_stop_waiting (csv);
  for (int i = 0; i < 100000; i++) {
    sl_csv_text (csv, "a line");
    sl_csv_end_row (csv);
  }
  ck_assert (!sl_csv_flush (csv, &error));
  ck_assert (strstr (error->message, leaves ? "Broken pipe" : "Nothing is reading"));
  sl_csv_free (csv);

  /* The pipe must hold only whole rows. */
  for (gssize got; !leaves && (got = read (ends[0], text, sizeof text)) > 0;)
    g_assert_true (got == sizeof text && text[6] == '\n');
}
END_TEST

TEST_MAIN ("csv")
{
  ADD_FOR_EACH (tests, a_revision_replaces_all_or_nothing, revisions);
  ADD_FOR_EACH (tests, appending_keeps_earlier_rows_through_a_revision, studies);
  tcase_add_loop_test (tests, a_second_writer_is_refused, 0, 2);
  tcase_add_test (tests, a_descriptor_keeps_what_others_write_to_it);
  tcase_add_loop_test (tests, a_reader_that_stalls_or_leaves_is_an_error, 0, 2);
}
