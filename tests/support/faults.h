/* Kinds of damage, each with an amount, for an NTSC signal at four times the subcarrier. */
#pragma once

#include "support/signals.h"

typedef struct {
  const char *name, *unit;
  void (*apply) (Signal *signal, double amount, guint seed);
  double usual; /* what the tests hold it to, beside any other */
  double steps[8]; /* ever worse, and then zeros */
} Fault;

/* In the order in which a signal would meet them. */
extern const Fault faults[];
extern const int n_faults;

const Fault *fault_named (const char *name);
