/* Tests that work split across threads is all done, and done exactly once. */
#include <check.h>

#include "cpu/slices.h"
#include "support/suite.h"

static void
count_rows (gpointer job, int first, int end)
{
  g_assert (first < end);
  for (int row = first; row < end; row++)
    ((int *) job)[row]++;
}

START_TEST (every_row_is_done_once)
{
  static const guint counts[] = { 1, 3, 0, 7, G_MAXINT, 2 };
  g_autoptr (SlSlices) slices = sl_slices_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (counts); i++) {
    sl_slices_set_threads (slices, counts[i]);
    for (int n_rows = 0; n_rows < 100; n_rows++) {
      int done[100] = { 0 };

      sl_slices_run (slices, count_rows, done, n_rows);
      for (int row = 0; row < 100; row++)
        ck_assert_int_eq (done[row], row < n_rows);
    }
  }
}
END_TEST

/* Hangs, and so fails, unless both slices run at once. */
static void
meet (gpointer job, int first, int end)
{
  g_atomic_int_inc ((gint *) job);
  while (g_atomic_int_get ((gint *) job) < 2)
    g_thread_yield ();
}

START_TEST (slices_run_side_by_side)
{
  g_autoptr (SlSlices) slices = sl_slices_new ();
  gint arrived = 0;

  sl_slices_set_threads (slices, 2);
  sl_slices_run (slices, meet, &arrived, 2);
  ck_assert_int_eq (arrived, 2);
}
END_TEST

TEST_MAIN ("slices")
{
  tcase_add_test (tests, every_row_is_done_once);
  tcase_add_test (tests, slices_run_side_by_side);
}
