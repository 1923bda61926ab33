/* Finds the order of fields from motion. */
#pragma once

#include "image/image.h"

/* Initialize to zero. */
typedef struct {
  double evidence; /* positive for top field first */
  gboolean decided;
  int first_parity;
} SlFieldOrder;

/* Adds the evidence of two consecutive frames, each given as its top and bottom fields. */
void sl_field_order_observe (
    SlFieldOrder *order, const SlPlane earlier[2], const SlPlane later[2], SlCpuLevel level);
