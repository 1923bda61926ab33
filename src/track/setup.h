/* Declares a tracker's settings. */
#pragma once

#include "track/zone.h"

typedef enum {
  SL_TRACK_PEAK,
  SL_TRACK_FIRST,
  SL_TRACK_BLOB,
} SlTrackMode;

typedef enum {
  SL_POLARITY_BRIGHT,
  SL_POLARITY_DARK,
  SL_POLARITY_EITHER, /* for bodies only */
} SlPolarity;

/* Settings that are fixed for the life of a tracker. */
typedef struct {
  SlTrackMode mode;
  SlPolarity polarity;
  guint32 colour; /* 0xRRGGBB to follow, which overrides the polarity; or 0 */
} SlTrackerSetup;

/* Settings that may change from one picture to the next. */
typedef struct {
  int threshold; /* in the frame's codes; negative for automatic */
  double search_radius;
  double min_area, max_area; /* a `max_area` of 0 allows any */
} SlTrackerTuning;

static inline gboolean
sl_tuning_allows_area (const SlTrackerTuning *tuning, double area)
{
  return area >= tuning->min_area && (tuning->max_area == 0 || area <= tuning->max_area);
}

/* The "stage": the video's format, and where to look in the picture. */
typedef struct {
  int width, height, bits;
  int n_fields;
  gboolean studio_range;
  SlRect roi; /* empty for the whole frame */
  /* Each image is NULL, or 8-bit full-range RGB of the frame's size. */
  const SlImage *mask, *background;
  const GArray *arenas; /* The array must outlive the tracker. */
} SlTrackerStage;
