/* Gives each target its body in one picture, and splits a shape that several targets share.
 *
 * One assignment decides whether each target takes a body for itself, joins a shape that holds
 * another target, or is lost. Joining is cheap only if the shape has room:
 *
 * room = (the shape's area - the other targets' usual areas) / the target's usual area */
#include "track/body/body-match.h"

#include <math.h>

/* A target touches a shape that is within this many expected errors of its predicted centroid. */
#define MAX_GAP 2.0F

/* The base cost of joining a shape. */
#define JOIN_COST 2.5

/* The extra cost of joining a shape with no room. It falls linearly to 0 at FULL_ROOM. */
#define NO_ROOM_COST 8

/* A target fits well into this much room. */
#define FULL_ROOM 0.7

/* A lost target can reappear in a shared shape only if the room is from FULL_ROOM to MAX_ROOM. */
#define MAX_ROOM 1.4

/* A target becomes "covered" (occluded by another) when its room falls below this value. */
#define MIN_ROOM 0.2

/* A target stops being covered when its room reaches this value. */
#define CLEAR_ROOM 0.45

/* A covered target may really have left, so it counts as lost after this many seconds. */
#define MAX_COVERED_TIME 1.0

/* A target that has been covered for this many seconds may leap to a free body at any distance. */
#define MIN_LEAP_TIME 0.15

/* The cost of a leap, which is added to the appearance cost. */
#define LEAP_COST 5

/* A gap of g expected errors costs GAP_COST_WEIGHT * log (1 + g^2). */
#define GAP_COST_WEIGHT 2.5

typedef struct {
  SlBodyMatcher *matcher;
  SlBodyTrack *targets;
  int n_targets;
  int choices[SL_MAX_TARGETS]; /* the body that each takes or joins, or -1 */
  double expected_areas[SL_MAX_CANDIDATES]; /* the summed usual areas of each shape's targets */
} Round;

static gboolean
is_recent (const SlBodyTrack *target, const SlStamp *stamp)
{
  return target->track.is_known && !target->is_sheltered && target->track.misses <= 2 &&
      stamp->time - target->track.time < sl_track_max_coast (stamp);
}

static void
measure_gaps (const Round *round, int t)
{
  SlBodyMatcher *matcher = round->matcher;
  const SlBodyTrack *target = &round->targets[t];
  const gboolean may_touch = round->n_targets > 1 && is_recent (target, matcher->stamp);
  const SlPoint at = sl_track_predict (&target->track, matcher->stamp);
  const double deviation = sl_body_track_deviation (target, matcher->stamp);

  for (int b = 0; b < matcher->bodies.count; b++) {
    const SlBody *body = &matcher->bodies.items[b];
    const SlRect box = body->target.box;
    const SlPoint in_box = { CLAMP (at.x, box.x, box.x + box.width),
      CLAMP (at.y, box.y, box.y + box.height) };

    matcher->gaps[t][b] = may_touch && sl_distance (at, in_box) < MAX_GAP * deviation
        ? (float) (sl_blob_finder_distance (matcher->finder, body, at) / deviation)
        : INFINITY;
  }
}

static double
usual_shape_area (const Round *round, int t)
{
  return sl_body_track_usual (&round->targets[t], SL_FEATURE_SHAPE_AREA);
}

/* Whether shape `b` is the nearest to the target's prediction, and is within MAX_GAP. */
static gboolean
is_expected_in (const Round *round, int t, int b)
{
  const float *gaps = round->matcher->gaps[t];
  gboolean is_nearest = gaps[b] < MAX_GAP;

  for (int other = 0; is_nearest && other < round->matcher->bodies.count; other++)
    is_nearest = gaps[other] >= gaps[b];
  return is_nearest;
}

static double
join_cost (const Round *round, int t, int b)
{
  const SlBodyMatcher *matcher = round->matcher;
  const SlBodyTrack *target = &round->targets[t];
  const SlBody *body = &matcher->bodies.items[b];
  const double own = usual_shape_area (round, t), gap = matcher->gaps[t][b];
  const double others = round->expected_areas[b] - (is_expected_in (round, t, b) ? own : 0);
  const double room = (body->shape_area - others) / own;

  if (others < 1 || target->is_sheltered)
    return INFINITY;
  if (gap < MAX_GAP && (room >= CLEAR_ROOM || target->covered_time < MAX_COVERED_TIME))
    return JOIN_COST + GAP_COST_WEIGHT * log1p (gap * gap) +
        NO_ROOM_COST * CLAMP (1 - room / FULL_ROOM, 0, 1);

  const gboolean is_in_gate = !target->track.is_known ||
      sl_distance (target->track.last.at, body->target.at) <=
          sl_track_gate_radius (&target->track, matcher->tuning->search_radius, matcher->stamp);

  /* Animals that start in a huddle overlap, so a target with no position yet needs less room. */
  const double min_room = target->track.is_known ? FULL_ROOM : CLEAR_ROOM;

  return is_in_gate && room >= min_room && room <= MAX_ROOM ? SL_BODY_MISS_COST / 3.0 : INFINITY;
}

static double
leap_cost (const Round *round, int t, int b)
{
  const SlBodyMatcher *matcher = round->matcher;
  const SlBodyTrack *target = &round->targets[t];
  const SlBody *body = &matcher->bodies.items[b];

  return target->covered_time >= MIN_LEAP_TIME && !matcher->is_bystander[b] &&
          !sl_body_is_suspect (body) &&
          sl_body_track_admits (target, body, &matcher->features[b], FALSE)
      ? LEAP_COST + sl_appearance_cost (&target->appearance, &matcher->features[b])
      : INFINITY;
}

static double
take_cost (const Round *round, int t, int b)
{
  const SlBodyMatcher *matcher = round->matcher;
  const SlBodyTrack *target = &round->targets[t];
  const SlBody *body = &matcher->bodies.items[b];

  if (!sl_tuning_allows_area (matcher->tuning, body->target.area) ||
      (matcher->is_litter[b] && !sl_body_track_continues (target, body, matcher->stamp)))
    return INFINITY;

  const double cost = sl_body_track_cost (
      target, body, &matcher->features[b], matcher->tuning->search_radius, matcher->stamp);

  return round->expected_areas[b] > 0 ? cost : fmin (cost, leap_cost (round, t, b));
}

/* Any number of targets can join a shape, so the best join stands in for a target's miss. */
static void
choose_bodies (Round *round)
{
  SlAssignment *pairs = &round->matcher->pairs;

  pairs->n_rows = round->n_targets;
  pairs->n_columns = round->matcher->bodies.count;
  for (int t = 0; t < round->n_targets; t++) {
    measure_gaps (round, t);
    for (int b = 0; b < pairs->n_columns; b++)
      round->expected_areas[b] += is_expected_in (round, t, b) ? usual_shape_area (round, t) : 0;
  }
  for (int t = 0; t < round->n_targets; t++) {
    const gboolean is_vacant = sl_body_track_is_vacant (&round->targets[t]);

    pairs->miss_costs[t] = SL_BODY_MISS_COST;
    round->choices[t] = -1;
    for (int b = 0; b < pairs->n_columns; b++) {
      const double join =
          is_vacant || round->expected_areas[b] == 0 ? INFINITY : join_cost (round, t, b);

      pairs->costs[t][b] = is_vacant ? INFINITY : (float) take_cost (round, t, b);
      if (join < pairs->miss_costs[t]) {
        pairs->miss_costs[t] = (float) join;
        round->choices[t] = b;
      }
    }
  }
  sl_assignment_solve (pairs);
  for (int t = 0; t < round->n_targets; t++)
    round->choices[t] = pairs->choices[t] >= 0 ? pairs->choices[t] : round->choices[t];
}

static SlBodyPrior
prior_of (const Round *round, int t, int b)
{
  const SlBodyTrack *target = &round->targets[t];

  return (SlBodyPrior){ round->matcher->gaps[t][b] < MAX_GAP,
    sl_track_predict (&target->track, round->matcher->stamp),
    { sl_body_track_usual (target, SL_FEATURE_LENGTH),
        sl_body_track_usual (target, SL_FEATURE_WIDTH), target->track.last.ellipse.angle },
    sl_body_track_usual (target, SL_FEATURE_LEVEL),
    sl_body_track_usual (target, SL_FEATURE_EXCESS) };
}

static gboolean
fits (const Round *round, int t, const SlBody *piece, gboolean continues)
{
  const SlFeatures features = sl_features_of (piece);

  return piece->target.found &&
      sl_tuning_allows_area (round->matcher->tuning, piece->target.area) &&
      sl_body_track_admits (&round->targets[t], piece, &features, continues);
}

/* Splits shape `b` among its member targets. Returns the index of a member whose piece does not
 * match its appearance, or -1 on success. */
static int
split (const Round *round, int b, const int *members, int count)
{
  SlBodyMatcher *matcher = round->matcher;
  const SlBody *whole = &matcher->bodies.items[b];
  SlBodyPrior priors[SL_MAX_TARGETS] = { 0 };
  SlBody pieces[SL_MAX_TARGETS];
  double total = 0;

  for (int i = 0; i < count; i++) {
    priors[i] = prior_of (round, members[i], b);
    total += usual_shape_area (round, members[i]);
  }
  sl_blob_finder_split (matcher->finder, whole, priors, count, pieces);
  for (int i = 0; i < count; i++) {
    if (!fits (round, members[i], &pieces[i], priors[i].is_placed))
      return i;
  }
  for (int i = 0; i < count; i++) {
    SlBodyTrack *target = &round->targets[members[i]];
    const double room = 1 + (whole->shape_area - total) / usual_shape_area (round, members[i]);

    /* The more the bodies overlap, the less certain their positions are. */
    pieces[i].target.confidence *= MIN (whole->shape_area / total, 1);
    matcher->matches[members[i]] = pieces[i];
    matcher->is_in_contact[members[i]] = TRUE;
    if (room >= CLEAR_ROOM)
      target->covered_time = 0;
    else if (room < MIN_ROOM || target->covered_time > 0)
      target->covered_time += matcher->stamp->interval;
  }
  return -1;
}

static gboolean
has_leapt (const Round *round, int t, int b)
{
  const SlTarget *body = &round->matcher->bodies.items[b].target;

  return round->expected_areas[b] == 0 && isfinite (leap_cost (round, t, b)) &&
      sl_distance (round->targets[t].track.last.at, body->at) > 2 * body->ellipse.length;
}

static void
share_body (const Round *round, int b)
{
  SlBodyMatcher *matcher = round->matcher;
  int members[SL_MAX_TARGETS], count = 0, misfit = 0;

  for (int t = 0; t < round->n_targets; t++) {
    if (round->choices[t] == b)
      members[count++] = t;
  }
  while (count > 1 && (misfit = split (round, b, members, count)) >= 0)
    members[misfit] = members[--count];
  matcher->is_taken[b] =
      count > 1 || (count == 1 && isfinite (matcher->pairs.costs[members[0]][b]));
  if (count == 1 && matcher->is_taken[b]) {
    matcher->matches[members[0]] = matcher->bodies.items[b];
    if (has_leapt (round, members[0], b))
      matcher->matches[members[0]].target.identity = SL_IDENTITY_NEW;
    round->targets[members[0]].covered_time = 0;
  }
}

void
sl_body_matcher_run (SlBodyMatcher *self, SlBodyTrack *targets, int n_targets)
{
  Round round = { self, targets, .n_targets = n_targets };

  for (int b = 0; b < self->bodies.count; b++)
    self->features[b] = sl_features_of (&self->bodies.items[b]);
  for (int t = 0; t < n_targets; t++) {
    self->matches[t] = (SlBody){ 0 };
    self->is_in_contact[t] = FALSE;
  }
  choose_bodies (&round);
  for (int b = 0; b < self->bodies.count; b++)
    share_body (&round, b);
}
