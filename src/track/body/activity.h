/* Measures how much of the picture changes on and around a body. */
#pragma once

#include "track/blob/body.h"
#include "track/scene/scene.h"

/* A picture is compared with the older of two that are kept, so that the time between them is much
 * the same at any frame rate. */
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

  /* The picture in hand. */
  const SlKeptPicture *reference; /* NULL if none is old enough */
  double time;
  float gain, noise;
} SlActivity;

/* `picture` is the scene in cells of that size. Both must outlive it. */
SlActivity sl_activity_new (SlPool *pool, const SlScene *scene, const SlGrid *picture, int cell);
void sl_activity_forget (SlActivity *activity);

/* Call the first and the last once for each picture. `gain` is the strength of its light. */
void sl_activity_begin (SlActivity *activity, double time, float gain);
void sl_activity_measure (const SlActivity *activity, SlTarget *target);
void sl_activity_end (SlActivity *activity);
