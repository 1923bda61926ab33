/* A field with its regenerated subcarrier and its luma pyramid. Both are computed on first use and
 * then kept, because the 3D comb uses each field three times: as the later, the current and the
 * earlier one. */
#pragma once

#include "composite/decoder/subcarrier.h"
#include "flow/pyramid.h"

typedef struct {
  SlField *field;

  /* The owner must clear both flags when it refills the field. */
  gboolean has_subcarrier, has_luma_pyramid;
  SlSubcarrier subcarrier;
  SlPyramid *luma_pyramid; /* for motion estimation; NULL until first used */
} SlFieldAnalysis;

SlFieldAnalysis *sl_field_analysis_new (void);
void sl_field_analysis_free (SlFieldAnalysis *analysis);

/* The part of each line that is decoded, in 4fsc samples. `first` is a multiple of 4, and `count`
 * is a multiple of 32. */
typedef struct {
  int first, count;
} SlLineSpan;

SlLineSpan sl_decoded_span (const SlStandard *standard);

const SlSubcarrier *sl_field_analysis_subcarrier (SlFieldAnalysis *analysis);
const SlPyramid *sl_field_analysis_luma_pyramid (SlFieldAnalysis *analysis, SlCpuLevel level);
