/* Signal faults, each of adjustable amount, for an NTSC signal sampled at 4fsc. */
#pragma once

#include "support/signals.h"

typedef struct {
  const char *name, *unit;
  void (*apply) (Signal *signal, double amount, guint seed);
  double usual; /* the amount that the decoder must tolerate, even with a second fault */
  double steps[8]; /* amounts of rising severity, padded with zeros */
} Fault;

/* The faults are listed in the order in which a real signal would meet them. */
extern const Fault faults[];
extern const int n_faults;

const Fault *fault_named (const char *name);
