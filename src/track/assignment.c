/* Pairs tracks with candidates at the minimum total cost, by the Hungarian method.
 *
 * Rows are added one at a time, each along the shortest augmenting path. Every row has a dummy
 * column of its own, which stands for a miss, so such a path always exists. */
#include "track/assignment.h"

#include <math.h>

#define MAX_COLUMNS (SL_MAX_CANDIDATES + SL_MAX_ASSIGNMENT_ROWS)

/* The prices are the dual variables, which keep every reduced cost from being negative. */
typedef struct {
  SlAssignment *problem;
  int n_columns;
  double row_prices[SL_MAX_ASSIGNMENT_ROWS], column_prices[MAX_COLUMNS];
  int owners[MAX_COLUMNS];
} Solver;

static double
reduced_cost (const Solver *self, int row, int column)
{
  const SlAssignment *problem = self->problem;
  const double cost = column < problem->n_columns ? problem->costs[row][column]
      : column == problem->n_columns + row        ? problem->miss_costs[row]
                                                  : INFINITY;

  return cost - self->row_prices[row] - self->column_prices[column];
}

static void
add_row (Solver *self, int new_row)
{
  int *choices = self->problem->choices, reached_from[MAX_COLUMNS] = { 0 }, nearest = 0;
  double distances[MAX_COLUMNS], distance = 0;
  gboolean is_settled[MAX_COLUMNS] = { FALSE };

  for (int column = 0; column < MAX_COLUMNS; column++)
    distances[column] = INFINITY;
  for (int row = new_row; row >= 0; row = self->owners[nearest]) {
    double min_distance = INFINITY;

    for (int column = 0; column < self->n_columns; column++) {
      const double through_row = distance + reduced_cost (self, row, column);

      if (!is_settled[column] && through_row < distances[column]) {
        distances[column] = through_row;
        reached_from[column] = row;
      }
      if (!is_settled[column] && distances[column] < min_distance) {
        min_distance = distances[column];
        nearest = column;
      }
    }
    distance = min_distance;
    is_settled[nearest] = TRUE;
  }

  self->row_prices[new_row] += distance;
  for (int column = 0; column < self->n_columns; column++) {
    if (is_settled[column] && self->owners[column] >= 0) {
      self->row_prices[self->owners[column]] += distance - distances[column];
      self->column_prices[column] -= distance - distances[column];
    }
  }
  for (int column = nearest; column >= 0;) {
    const int row = reached_from[column], given_up = choices[row];

    self->owners[column] = row;
    choices[row] = column;
    column = given_up;
  }
}

void
sl_assignment_solve (SlAssignment *self)
{
  if (self->n_rows == 0)
    return;

  Solver solver = { .problem = self, .n_columns = self->n_columns + self->n_rows };

  for (int column = 0; column < solver.n_columns; column++)
    solver.owners[column] = -1;
  for (int row = 0; row < self->n_rows; row++) {
    self->choices[row] = -1;
    add_row (&solver, row);
  }
  for (int row = 0; row < self->n_rows; row++)
    self->choices[row] = self->choices[row] < self->n_columns ? self->choices[row] : -1;
}
