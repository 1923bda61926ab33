/* What an animal usually looks like, and how far a body is from that. */
#pragma once

#include "track/blob/body.h"

#define SL_APPEARANCE_SAMPLES 31

/* All but the level are kept as logarithms, so that a difference is a ratio. */
typedef enum {
  SL_FEATURE_AREA,
  SL_FEATURE_SHAPE_AREA,
  SL_FEATURE_THICKNESS,
  SL_FEATURE_LENGTH,
  SL_FEATURE_WIDTH,
  SL_FEATURE_EXCESS,
  SL_FEATURE_CONTRAST,
  SL_FEATURE_LEVEL,
  SL_N_FEATURES
} SlFeature;

typedef struct {
  float values[SL_N_FEATURES];
} SlFeatures;

/* Medians of the latest samples, which a few odd pictures do not shift. Start at zero. */
typedef struct {
  SlFeatures samples[SL_APPEARANCE_SAMPLES]; /* the latest first */
  int n_samples;
  SlFeatures medians, deviations;

  /* The running mean of the mass's logarithm, and the mean distance from that. */
  double log_mass, mass_spread;
  int n_masses;
} SlAppearance;

SlFeatures sl_features_of (const SlBody *body);

/* Keeps only the latest `max_samples`. */
void sl_appearance_learn (SlAppearance *appearance, const SlBody *body, int max_samples);

/* In the feature's own unit. */
double sl_appearance_usual (const SlAppearance *appearance, SlFeature feature);

/* Each is in deviations of what any one animal shows as it moves. */
typedef struct {
  double size; /* negative if the body is smaller */
  double build, look;
  double total;
} SlMismatch;

SlMismatch sl_appearance_mismatch (const SlAppearance *appearance, const SlFeatures *features);

/* A negative log likelihood by this animal's own deviations, which tells it from its like. */
double sl_appearance_cost (const SlAppearance *appearance, const SlFeatures *features);

/* `interval` is the seconds from one picture to the next. */
void sl_appearance_learn_mass (SlAppearance *appearance, double log_mass, double interval);

/* A negative log likelihood for a mean over that many pictures. */
double sl_appearance_mass_cost (const SlAppearance *appearance, double log_mass, int n_samples);
