/* Tests that the assignment solver finds the minimum total cost. */
#include <check.h>
#include <math.h>

#include "support/suite.h"
#include "track/assignment.h"

#define MAX_SIDE 6

/* Finds the minimum cost by dynamic programming, from the last row back. rest[taken] is the minimum
 * cost of the remaining rows when the columns in the bit set `taken` are already used. */
static double
cheapest_by_search (const SlAssignment *pairs)
{
  double rest[1 << MAX_SIDE] = { 0 };

  for (int row = pairs->n_rows - 1; row >= 0; row--) {
    for (guint taken = 0; taken < G_N_ELEMENTS (rest); taken++) {
      rest[taken] += pairs->miss_costs[row];
      for (int column = 0; column < pairs->n_columns; column++) {
        if (!(taken >> column & 1))
          rest[taken] = fmin (rest[taken], pairs->costs[row][column] + rest[taken | 1U << column]);
      }
    }
  }
  return rest[0];
}

static void
fill_at_random (SlAssignment *pairs, GRand *random)
{
  pairs->n_rows = g_rand_int_range (random, 0, MAX_SIDE + 1);
  pairs->n_columns = g_rand_int_range (random, 0, MAX_SIDE + 1);
  for (int row = 0; row < pairs->n_rows; row++) {
    pairs->miss_costs[row] = (float) g_rand_int_range (random, 0, 30);
    for (int column = 0; column < pairs->n_columns; column++)
      pairs->costs[row][column] =
          g_rand_int_range (random, 0, 4) ? (float) g_rand_int_range (random, -5, 20) : INFINITY;
  }
}

START_TEST (no_search_finds_a_cheaper_one)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree SlAssignment *pairs = g_new (SlAssignment, 1);

  for (int trial = 0; trial < 1000; trial++) {
    double total = 0;
    guint taken = 0;

    fill_at_random (pairs, random);
    sl_assignment_solve (pairs);
    for (int row = 0; row < pairs->n_rows; row++) {
      const int column = pairs->choices[row];
      const guint bit = column < 0 ? 0 : 1U << column;

      ck_assert (!(taken & bit));
      taken |= bit;
      total += column < 0 ? pairs->miss_costs[row] : pairs->costs[row][column];
    }
    assert_near (total, cheapest_by_search (pairs), 0);
  }
}
END_TEST

TEST_MAIN ("assignment")
{
  tcase_add_test (tests, no_search_finds_a_cheaper_one);
}
