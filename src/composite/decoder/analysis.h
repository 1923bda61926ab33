/* A field, with what is worked out from it once for all the frames that use it. */
#pragma once

#include "composite/decoder/subcarrier.h"
#include "flow/pyramid.h"

typedef struct {
  SlField *field;

  /* Clear both when the field changes. */
  gboolean has_subcarrier, has_sketch;
  SlSubcarrier subcarrier;
  SlPyramid *sketch; /* its luma, coarse, to find motion in; or NULL */
} SlStudy;

SlStudy *sl_study_new (void);
void sl_study_free (SlStudy *study);

/* The part of each line that is decoded: from a multiple of 4, for a multiple of 32 samples. */
typedef struct {
  int first, count;
} SlLineSpan;

SlLineSpan sl_study_span (const SlStandard *standard);

const SlSubcarrier *sl_study_subcarrier (SlStudy *study);
const SlPyramid *sl_study_sketch (SlStudy *study, SlCpuLevel level);
