/* Complex numbers as an amplitude and a phase. */
#pragma once

#include <complex.h>
#include <math.h>

/* The magnitude. cabs() is slower, because it guards against overflow. */
static inline double
sl_phasor_magnitude (double complex phasor)
{
  return sqrt (creal (phasor) * creal (phasor) + cimag (phasor) * cimag (phasor));
}

static inline double complex
sl_phasor_at (double radians)
{
  return cos (radians) + I * sin (radians);
}

static inline double complex
sl_phasor_unit (double complex phasor)
{
  const double size = sl_phasor_magnitude (phasor);

  return size > 0 ? phasor / size : 1;
}
