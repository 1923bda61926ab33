/* Measures how much of the picture changes on and around a body. */
#pragma once

#include "track/blob/body.h"
#include "track/scene/scene.h"

/* A reference picture for frame differencing. Two are kept, so that the time between a picture and
 * its reference is about the same at any frame rate. */
typedef struct {
  SlGrid grid;
  float gain;
  double time;
  gboolean is_kept;
} SlKeptPicture;

typedef struct {
  const SlScene *scene;
  const SlGrid *picture;
  int cell;
  SlKeptPicture kept[2]; /* the older first */

  /* The state for the current picture. */
  const SlKeptPicture *reference; /* NULL if none is old enough */
  double time;
  float gain, noise;
} SlActivity;

/* `picture` is the scene downsampled to cells of `cell` pixels. Both must outlive the result. */
SlActivity sl_activity_new (SlPool *pool, const SlScene *scene, const SlGrid *picture, int cell);
void sl_activity_forget (SlActivity *activity);

/* For each picture, call begin, then measure for each target, then end. `gain` is the picture's
 * illumination gain. */
void sl_activity_begin (SlActivity *activity, double time, float gain);
void sl_activity_measure (const SlActivity *activity, SlTarget *target);
void sl_activity_end (SlActivity *activity);
