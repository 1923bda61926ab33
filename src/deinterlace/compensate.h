/* Motion-compensated deinterlacing. */
#pragma once

#include "deinterlace/compensate-kernels.h"
#include "deinterlace/deinterlace.h"

/* These weights are fitted by tests/fit/deinterlace.c. */
extern const SlCompensateWeights sl_compensate_weights;

typedef struct SlCompensator SlCompensator;

/* The size is the frame's. `weights` is not copied, and must outlive the compensator. */
SlCompensator *sl_compensator_new (
    int width, int height, const SlCompensateWeights *weights, SlCpuLevel level);
void sl_compensator_free (SlCompensator *compensator);

/* Redraws the missing rows of the given components, which must not be subsampled. Motion is
 * estimated on the first component. The frame is left alone if the window has too few fields to
 * show motion. */
void sl_compensator_run (SlCompensator *compensator, const SlPlanes *out,
    const SlFieldWindow *window, const SlComponent *components, int n_components, SlSlices *slices);
