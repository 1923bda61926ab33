/* Models an animal's usual appearance, and scores a body against the model. */
#include "track/body/appearance.h"

#include <math.h>

#include "track/quantile.h"

/* The standard deviation of log (area) as a typical animal turns, rears and stretches. */
#define SIZE_DEVIATION 0.35

/* The typical standard deviation of log (thickness / sqrt (area)). */
#define BUILD_DEVIATION 0.3

/* The typical standard deviation of an animal's brightness, as a share of its contrast. */
#define LOOK_DEVIATION 0.15

/* An animal's own standard deviations are taken to be at least this share of the typical ones. */
#define MIN_DEVIATION_SHARE 0.3

/* The time constant of the running mean of the mass, in seconds. */
#define MASS_TIME 4

/* The minimum deviation of log (mass). */
#define MIN_MASS_DEVIATION 0.01

/* The initial deviation of log (mass), before any has been measured. */
#define FIRST_MASS_DEVIATION 0.1

/* The maximum steady-state gain of the running mean of the mass, for low frame rates. */
#define MAX_MASS_GAIN 0.1

/* For a normal distribution, the standard deviation over the mean absolute deviation. */
#define DEVIATIONS_PER_SPREAD 1.25

static float
log_of (double value)
{
  return logf ((float) MAX (value, 1e-6));
}

SlFeatures
sl_features_of (const SlBody *body)
{
  const SlTarget *target = &body->target;

  return (SlFeatures){ { log_of (target->area), log_of (body->shape_area), log_of (body->thickness),
      log_of (target->ellipse.length), log_of (target->ellipse.width), log_of (body->excess),
      log_of (target->contrast), (float) body->level } };
}

void
sl_appearance_learn (SlAppearance *self, const SlBody *body, int max_samples)
{
  self->n_samples = MIN (self->n_samples + 1, max_samples);
  memmove (self->samples + 1, self->samples, (self->n_samples - 1) * sizeof (SlFeatures));
  self->samples[0] = sl_features_of (body);

  for (SlFeature feature = 0; feature < SL_N_FEATURES; feature++) {
    float values[SL_APPEARANCE_SAMPLES];

    for (int i = 0; i < self->n_samples; i++)
      values[i] = self->samples[i].values[feature];

    const float median = sl_quantile (values, self->n_samples, 0.5);

    self->medians.values[feature] = median;
    /* sl_appearance_cost() needs the deviations of only the area and the level. */
    if (feature != SL_FEATURE_AREA && feature != SL_FEATURE_LEVEL)
      continue;
    for (int i = 0; i < self->n_samples; i++)
      values[i] = fabsf (values[i] - median);
    self->deviations.values[feature] =
        SL_DEVIATIONS_PER_MEDIAN * sl_quantile (values, self->n_samples, 0.5);
  }
}

double
sl_appearance_usual (const SlAppearance *self, SlFeature feature)
{
  const float median = self->medians.values[feature];

  return feature == SL_FEATURE_LEVEL ? median : expf (median);
}

static double
difference (const SlAppearance *self, const SlFeatures *features, SlFeature feature)
{
  return features->values[feature] - self->medians.values[feature];
}

/* Shade changes a body's level but not its contrast, and a different floor does the reverse. So
 * `look` is the smaller of the two mismatches. */
SlMismatch
sl_appearance_mismatch (const SlAppearance *self, const SlFeatures *features)
{
  const double size = difference (self, features, SL_FEATURE_AREA);
  const double build = difference (self, features, SL_FEATURE_THICKNESS) - size / 2;
  const double look = MIN (fabs (difference (self, features, SL_FEATURE_CONTRAST)),
      fabs (difference (self, features, SL_FEATURE_LEVEL)) /
          sl_appearance_usual (self, SL_FEATURE_EXCESS));
  SlMismatch m = { size / SIZE_DEVIATION, fabs (build) / BUILD_DEVIATION, look / LOOK_DEVIATION,
    0 };

  m.total = sqrt (m.size * m.size + m.build * m.build + m.look * m.look);
  return m;
}

/* Student's t distribution (3 degrees of freedom) has heavy tails, so one outlier cannot outweigh
 * all other evidence. */
static double
student_cost (const SlAppearance *self, const SlFeatures *features, SlFeature feature, double usual)
{
  const double deviation = MAX (self->deviations.values[feature], MIN_DEVIATION_SHARE * usual);
  const double t = difference (self, features, feature) / deviation;

  return 2 * log1p (t * t / 3);
}

double
sl_appearance_cost (const SlAppearance *self, const SlFeatures *features)
{
  return student_cost (self, features, SL_FEATURE_AREA, SIZE_DEVIATION) +
      student_cost (self, features, SL_FEATURE_LEVEL,
          LOOK_DEVIATION * sl_appearance_usual (self, SL_FEATURE_EXCESS));
}

/* The error is clamped to three times the spread, which limits the effect of an outlier. */
void
sl_appearance_learn_mass (SlAppearance *self, double log_mass, double interval)
{
  if (self->n_masses == 0) {
    self->log_mass = log_mass;
    self->mass_spread = FIRST_MASS_DEVIATION;
  }
  self->n_masses = MIN (self->n_masses + 1, G_MAXUINT16);

  const double gain = MAX (1.0 / (self->n_masses + 1), MIN (interval / MASS_TIME, MAX_MASS_GAIN));
  const double limit = 3 * MAX (self->mass_spread, MIN_MASS_DEVIATION);
  const double error = CLAMP (log_mass - self->log_mass, -limit, limit);

  self->log_mass += gain * error;
  self->mass_spread += gain * (fabs (error) - self->mass_spread);
}

/* The cost is that of Student's t with 4 degrees of freedom. Half of the variance is taken to be
 * drift, which averaging does not reduce. */
double
sl_appearance_mass_cost (const SlAppearance *self, double log_mass, int n_samples)
{
  const double deviation = MAX (
      DEVIATIONS_PER_SPREAD * self->mass_spread * sqrt (0.5 + 0.5 / n_samples), MIN_MASS_DEVIATION);
  const double t = (log_mass - self->log_mass) / deviation;

  return 2.5 * log1p (t * t / 4) + log (deviation);
}
