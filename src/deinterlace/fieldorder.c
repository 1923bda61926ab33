/* Finds the order of fields from motion. */
#include "deinterlace/fieldorder.h"

#include <math.h>

#include "deinterlace/deinterlace-kernels.h"

/* The detector reads every fourth row of a field. Its evidence decays over about five frames, and
 * must pass a threshold that noise and scene cuts do not reach. */
#define ORDER_ROW_STEP 4
#define EVIDENCE_DECAY 0.8
#define EVIDENCE_THRESHOLD 0.03

/* Measures the combing when `field` is woven with a field of the other parity. */
static double
combing (
    const SlDeinterlaceRowKernels *kernels, const SlPlane *field, int parity, const SlPlane *other)
{
  guint64 total = 0;

  for (int y = parity; y / 2 < field->height && other->height > 0; y += 2 * ORDER_ROW_STEP)
    total += kernels->combing (sl_plane_field_row (field, y), sl_plane_field_row (other, y - 1),
        sl_plane_field_row (other, y + 1), field->width);
  return (double) total;
}

/* With top field first, the earlier bottom and later top fields are one field period apart, while
 * the earlier top and later bottom fields are three apart, and so show more combing. With bottom
 * field first, the reverse holds. */
void
sl_field_order_observe (
    SlFieldOrder *self, const SlPlane earlier[2], const SlPlane later[2], SlCpuLevel level)
{
  const SlDeinterlaceRowKernels *kernels =
      sl_deinterlace_row_kernels (sl_deinterlace_kernels (level), earlier->bits);
  double across[2], within[2];

  for (int parity = 0; parity < 2; parity++) {
    across[parity] = combing (kernels, &earlier[parity], parity, &later[!parity]);
    within[parity] = combing (kernels, &later[parity], parity, &later[!parity]);
  }
  /* Subtracting the combing within a frame makes a still picture's evidence exactly zero. */
  self->evidence = EVIDENCE_DECAY * self->evidence +
      ((across[0] - within[0]) - (across[1] - within[1])) / (across[0] + across[1] + 1);
  if (fabs (self->evidence) > EVIDENCE_THRESHOLD) {
    self->decided = TRUE;
    self->first_parity = self->evidence < 0;
  }
}
