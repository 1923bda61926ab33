/* Solves the assignment problem: pairs tracks with candidates at the minimum total cost. */
#pragma once

#include "track/target.h"

#define SL_MAX_ASSIGNMENT_ROWS (SL_MAX_TARGETS + 8)

/* A row is a track and a column is a candidate. An infinite cost forbids a pair. */
typedef struct {
  int n_rows, n_columns;
  float costs[SL_MAX_ASSIGNMENT_ROWS][SL_MAX_CANDIDATES];
  float miss_costs[SL_MAX_ASSIGNMENT_ROWS]; /* the finite cost of leaving a row unpaired */
  int choices[SL_MAX_ASSIGNMENT_ROWS]; /* the result: each row's column, or -1 */
} SlAssignment;

void sl_assignment_solve (SlAssignment *assignment);
