/* Guesses at the floor under an animal that has been there from the first picture.
 *
 * Such an animal shows only where it has moved to. The rest of it is whatever joins that part and
 * looks the same, and the floor under it is like the floor there. The guess takes in any furniture
 * that the animal touches, so it is made afresh for each picture. */
#include "track/blob-private.h"

/* Anything that covers more of an arena's box than this, or spans more of its diagonal, is a wall.
 */
#define MAX_AREA_SHARE 0.1
#define MAX_SPAN_SHARE 0.6

/* So is anything that runs off the picture, unless by a cable this thin against its size. */
#define MAX_TETHER_SHARE 0.35

/* Levels are in the background's light. */
typedef struct {
  const SlBlobFinder *finder;
  float sign; /* of the body's difference from the floor */
  float near_limit, far_limit; /* A body's level times `sign` is between these. */
} Likeness;

static inline gboolean
is_like_body (const Likeness *likeness, float level)
{
  return likeness->sign * level > likeness->near_limit &&
      likeness->sign * level < likeness->far_limit;
}

/* With either polarity nothing else clears the place that the body has left, so that is taken in.
 */
static inline gboolean
is_covered (gconstpointer data, int x, int y)
{
  const Likeness *likeness = data;
  const SlBlobFinder *finder = likeness->finder;

  return is_like_body (likeness, sl_grid_row (&finder->picture, y)[x] / finder->gain) ||
      (finder->sign == 0 && is_like_body (likeness, sl_grid_row (&finder->background, y)[x]));
}

/* Whether something that was in the first picture has left the patch's side. Furniture has not. */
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
          2 * self->least;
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

void
sl_blob_uncover (SlBlobFinder *self, float body_level, float floor_level)
{
  const float sign = self->sign != 0 ? self->sign : body_level > floor_level ? 1.0F : -1.0F;
  const float half_contrast = sign * (body_level - floor_level) / 2;
  /* With either polarity, what lies far beyond the body's level is the other floor. */
  const Likeness likeness = { self, sign, sign * body_level - half_contrast,
    self->sign == 0 ? sign * body_level + half_contrast : INFINITY };
  const SlRect arena = self->arenas.boxes[self->arena];
  SlPatch *patch = &self->scratch;

  if (self->budget <= 0)
    return;
  patch->capacity = (int) (MAX_AREA_SHARE * arena.width * arena.height) + 1;

  const gboolean is_bounded = sl_patch_fill (patch, self->opening.deepest, is_covered, &likeness);

  self->budget -= is_bounded
      ? (gint64) (patch->right - patch->left + 5) * (patch->bottom - patch->top + 5)
      : patch->capacity;
  if (is_bounded && !is_wall (patch, arena) && has_stirred (self, patch, sign))
    guess_floor (self, &likeness, floor_level);
  sl_patch_unmark (patch);
  patch->capacity = patch->width * patch->height;
}

void
sl_blob_drop_guesses (SlBlobFinder *self)
{
  while (self->n_guesses > 0) {
    const Guess *guess = &self->guesses[--self->n_guesses];
    const float now = sl_grid_at (&self->picture, guess->cell.x, guess->cell.y) / self->gain;
    float *behind = &sl_grid_row (&self->background, guess->cell.y)[guess->cell.x];

    /* Where the body has moved off, the floor is in sight. */
    *behind = fabsf (now - *behind) < fabsf (now - guess->seen) ? now : guess->seen;
  }
}
