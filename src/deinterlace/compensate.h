/* Motion-compensated deinterlacing. */
#pragma once

#include "deinterlace/compensate-kernels.h"
#include "deinterlace/deinterlace.h"

/* tests/fit/deinterlace.c fits them. */
extern const SlCompensateWeights sl_compensate_weights;

typedef struct SlCompensator SlCompensator;

/* For frames of this size. The weights are read whenever it runs. */
SlCompensator *sl_compensator_new (
    int width, int height, const SlCompensateWeights *weights, SlCpuLevel level);
void sl_compensator_free (SlCompensator *compensator);

/* Redraws the missing rows of some components of full size, whose motion is taken from the first.
 * It leaves the frame alone if the window cannot show motion. */
void sl_compensator_run (SlCompensator *compensator, const SlPlanes *out,
    const SlFieldWindow *window, const SlComponent *components, int n_components, SlSlices *slices);
