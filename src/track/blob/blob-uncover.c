/* Guesses the floor under an animal that has been there since the first picture.
 *
 * Such an animal is part of the background model, so only the sliver that has moved onto new floor
 * is detected. The rest of the animal is found by a flood fill over cells of similar brightness,
 * and the floor under it is assumed to match the floor under the sliver. The fill also takes in any
 * similar object that the animal touches, so the guess is made afresh for each picture. The animal
 * is remembered as a sleeper, so that it is still detected when it settles back. */
#include "track/blob/blob-private.h"

/* A fill that spans more than this share of the arena's diagonal is a wall. */
#define MAX_SPAN_SHARE 0.6

/* A fill is also a wall if it has more than MAX_TETHER_SHARE * sqrt (area) cells on the picture's
 * edge. A cable has fewer. */
#define MAX_TETHER_SHARE 0.35

/* The range of levels that look like the body, after division by the illumination gain. */
typedef struct {
  const SlBlobFinder *finder;
  float sign; /* the sign of the body's difference from the floor */
  float near_limit, far_limit; /* bounds on a level times `sign` */
} Likeness;

static inline gboolean
is_like_body (const Likeness *likeness, float level)
{
  return likeness->sign * level > likeness->near_limit &&
      likeness->sign * level < likeness->far_limit;
}

/* With polarity=either, the fill also covers the place that the body has left, since nothing else
 * clears that place from the background. */
static inline gboolean
is_covered (gconstpointer data, int x, int y)
{
  const Likeness *likeness = data;
  const SlBlobFinder *finder = likeness->finder;

  return is_like_body (likeness, sl_grid_row (&finder->picture, y)[x] / finder->gain) ||
      (finder->sign == 0 && is_like_body (likeness, sl_grid_row (&finder->background, y)[x]));
}

/* Whether something from the first picture has moved away, in or near the patch. This test tells an
 * animal from a fixed object. */
static gboolean
has_stirred (const SlBlobFinder *self, const SlPatch *patch, float sign)
{
  int count = 0;

  for (int y = patch->top - 2; y <= patch->bottom + 2; y++) {
    for (int x = patch->left - 2; x <= patch->right + 2; x++) {
      const float first = sign * self->gain * sl_grid_at (&self->first, x, y);

      count += first -
              MIN (sign * sl_grid_at (&self->picture, x, y),
                  sign * self->gain * sl_grid_at (&self->background, x, y)) >
          2 * self->min_excess;
    }
  }
  return count >= MIN_CELLS;
}

static int
count_border_cells (const SlPatch *patch)
{
  int count = 0;

  SL_FOR_EACH_CELL (patch, x, y)
    count += x == 0 || y == 0 || x == patch->width - 1 || y == patch->height - 1;
  return count;
}

static gboolean
is_wall (const SlPatch *patch, SlRect arena)
{
  return count_border_cells (patch) > MAX_TETHER_SHARE * sqrt (patch->count) ||
      hypot (patch->right - patch->left, patch->bottom - patch->top) >
      MAX_SPAN_SHARE * hypot (arena.width, arena.height);
}

static void
guess_floor (SlBlobFinder *self, const Likeness *likeness, float floor_level)
{
  const gsize max_guesses = (gsize) self->picture.width * self->picture.height;

  SL_FOR_EACH_CELL (&self->scratch, x, y) {
    float *behind = &sl_grid_row (&self->background, y)[x];

    if (is_like_body (likeness, *behind) && self->n_guesses < max_guesses) {
      self->guesses[self->n_guesses++] = (Guess){ { (guint16) x, (guint16) y }, *behind };
      *behind = floor_level;
    }
  }
}

static Likeness
likeness_of (const SlBlobFinder *self, float body_level, float floor_level)
{
  const float sign = self->sign != 0 ? self->sign : body_level > floor_level ? 1.0F : -1.0F;
  const float half_contrast = sign * (body_level - floor_level) / 2;

  /* With polarity=either, a level far beyond the body's belongs to the floor's other colour. */
  return (Likeness){ self, sign, sign * body_level - half_contrast,
    self->sign == 0 ? sign * body_level + half_contrast : INFINITY };
}

/* Fills the scratch patch and leaves its cells marked. Returns whether they could be an animal. */
static gboolean
fill_body (SlBlobFinder *self, SlCell seed, const Likeness *likeness)
{
  const SlRect arena = self->arenas.boxes[self->arena];
  SlPatch *patch = &self->scratch;

  patch->capacity = (int) (MAX_AREA_SHARE * arena.width * arena.height) + 1;

  const gboolean is_bounded = sl_patch_fill (patch, seed, is_covered, likeness);

  self->budget -= is_bounded
      ? (gint64) (patch->right - patch->left + 5) * (patch->bottom - patch->top + 5)
      : patch->capacity;
  patch->capacity = patch->width * patch->height;
  return is_bounded && !is_wall (patch, arena);
}

/* Returns the sleeper that lies in the scratch patch, or else a vacant sleeper, or NULL. */
static Sleeper *
sleeper_for_patch (const SlBlobFinder *self)
{
  Sleeper *vacant = NULL;

  for (Sleeper *sleeper = self->first_sleeper; sleeper < self->end_sleeper; sleeper++) {
    if (!sleeper->is_known)
      vacant = sleeper;
    else if (*sl_patch_mark (&self->scratch, sleeper->seed.x, sleeper->seed.y))
      return sleeper;
  }
  return vacant;
}

/* Returns the guessed cell nearest to their centroid, which is the likeliest to stay covered. */
static SlCell
middle_of (const Guess *guesses, gsize count)
{
  SlPoint mean = { 0 };
  SlCell middle = guesses->cell;

  for (const Guess *guess = guesses; guess < guesses + count; guess++) {
    mean.x += guess->cell.x / (double) count;
    mean.y += guess->cell.y / (double) count;
  }
  for (const Guess *guess = guesses; guess < guesses + count; guess++) {
    if (sl_distance (mean, (SlPoint){ guess->cell.x, guess->cell.y }) <
        sl_distance (mean, (SlPoint){ middle.x, middle.y }))
      middle = guess->cell;
  }
  return middle;
}

void
sl_blob_uncover (SlBlobFinder *self, float body_level, float floor_level)
{
  const Likeness likeness = likeness_of (self, body_level, floor_level);
  const SlPatch *patch = &self->scratch;
  const gsize first_guess = self->n_guesses;

  if (self->budget <= 0)
    return;
  if (fill_body (self, self->opening.deepest, &likeness) &&
      has_stirred (self, patch, likeness.sign))
    guess_floor (self, &likeness, floor_level);

  Sleeper *sleeper = self->n_guesses >= first_guess + MIN_CELLS ? sleeper_for_patch (self) : NULL;

  if (sleeper) {
    /* The first sliver to be detected often lies on the animal's own blurred edge, so the
     * surrounding background may be the better estimate of the floor. */
    const float around = sl_grid_median_around (&self->background, sl_patch_box (patch));

    *sleeper = (Sleeper){ TRUE, TRUE,
      middle_of (self->guesses + first_guess, self->n_guesses - first_guess), sl_patch_box (patch),
      body_level, self->sign * (floor_level - around) > 0 ? around : floor_level };
  }
  sl_patch_unmark (patch);
}

/* An animal that shifts in place covers about as many cells as it bares. If far more are bare, the
 * animal has left, and the fill has found only the object that it lay against. */
static gboolean
is_still_there (const SlBlobFinder *self, const Sleeper *sleeper, float sign)
{
  const SlRect box = sleeper->box;
  int covered = 0, bared = 0;

  for (int y = box.y - 2; y < box.y + box.height + 2; y++) {
    for (int x = box.x - 2; x < box.x + box.width + 2; x++) {
      const float change =
          sign * (sl_grid_at (&self->picture, x, y) - self->gain * sl_grid_at (&self->first, x, y));

      covered += change > self->min_excess;
      bared += change < -2 * self->min_excess;
    }
  }
  return bared < 2 * covered + MIN_CELLS;
}

void
sl_blob_uncover_sleepers (SlBlobFinder *self)
{
  for (Sleeper *sleeper = self->first_sleeper; sleeper < self->end_sleeper; sleeper++) {
    if (sleeper->is_known && !sleeper->is_uncovered && self->budget > 0) {
      const Likeness likeness = likeness_of (self, sleeper->body_level, sleeper->floor_level);

      sleeper->is_known = fill_body (self, sleeper->seed, &likeness) &&
          self->scratch.count >= MIN_CELLS && is_still_there (self, sleeper, likeness.sign);
      if (sleeper->is_known)
        guess_floor (self, &likeness, sleeper->floor_level);
      sl_patch_unmark (&self->scratch);
    }
    sleeper->is_uncovered = FALSE;
  }
}

void
sl_blob_drop_guesses (SlBlobFinder *self)
{
  while (self->n_guesses > 0) {
    const Guess *guess = &self->guesses[--self->n_guesses];
    const float now = sl_grid_at (&self->picture, guess->cell.x, guess->cell.y) / self->gain;
    float *behind = &sl_grid_row (&self->background, guess->cell.y)[guess->cell.x];

    /* Where the body has moved away, the picture shows the real floor, which replaces the guess. */
    *behind = fabsf (now - *behind) < fabsf (now - guess->seen) ? now : guess->seen;
  }
}
