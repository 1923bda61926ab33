/* Models an animal's usual appearance, and scores a body against the model. */
#pragma once

#include "track/blob/body.h"

#define SL_APPEARANCE_SAMPLES 31

/* Every feature but the level is stored as a logarithm, so that a difference is a ratio. */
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

/* The model is the medians of the latest samples, which resist outliers. Initialize with zeros. */
typedef struct {
  SlFeatures samples[SL_APPEARANCE_SAMPLES]; /* the latest first */
  int n_samples;
  SlFeatures medians, deviations;

  /* The running mean of log (mass), and the mean absolute deviation from that mean. */
  double log_mass, mass_spread;
  int n_masses;
} SlAppearance;

SlFeatures sl_features_of (const SlBody *body);

/* Keeps only the latest `max_samples`. */
void sl_appearance_learn (SlAppearance *appearance, const SlBody *body, int max_samples);

/* Returns the median in the feature's own unit, not as a logarithm. */
double sl_appearance_usual (const SlAppearance *appearance, SlFeature feature);

/* Each mismatch is in standard deviations of a typical animal's variation as it moves. */
typedef struct {
  double size; /* negative if the body is smaller */
  double build, look; /* thickness for its size; brightness or contrast */
  double total; /* the Euclidean norm of the three */
} SlMismatch;

SlMismatch sl_appearance_mismatch (const SlAppearance *appearance, const SlFeatures *features);

/* Returns a negative log likelihood that uses this animal's own standard deviations, and so can
 * separate similar animals. */
double sl_appearance_cost (const SlAppearance *appearance, const SlFeatures *features);

/* `interval` is the seconds from one picture to the next. */
void sl_appearance_learn_mass (SlAppearance *appearance, double log_mass, double interval);

/* Returns the negative log likelihood of `log_mass`, which is a mean over `n_samples` pictures. */
double sl_appearance_mass_cost (const SlAppearance *appearance, double log_mass, int n_samples);
