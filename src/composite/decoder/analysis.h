/* A field, with what is worked out from it once for all the frames that use it. */
#pragma once

#include "composite/decoder/subcarrier.h"
#include "flow/pyramid.h"

typedef struct {
  SlField *field;

  /* Clear both when the field changes. */
  gboolean has_subcarrier, has_luma_pyramid;
  SlSubcarrier subcarrier;
  SlPyramid *luma_pyramid; /* its luma, coarse, to find motion in; or NULL */
} SlFieldAnalysis;

SlFieldAnalysis *sl_field_analysis_new (void);
void sl_field_analysis_free (SlFieldAnalysis *analysis);

/* The part of each line that is decoded: from a multiple of 4, for a multiple of 32 samples. */
typedef struct {
  int first, count;
} SlLineSpan;

SlLineSpan sl_decoded_span (const SlStandard *standard);

const SlSubcarrier *sl_field_analysis_subcarrier (SlFieldAnalysis *analysis);
const SlPyramid *sl_field_analysis_luma_pyramid (SlFieldAnalysis *analysis, SlCpuLevel level);
