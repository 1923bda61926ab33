/* Fits the frame comb's weights to the video files and photographs named on the command line.
 *
 * Each frame is encoded as one NTSC field, with one pixel for each 4fsc sample, so the true chroma
 * is known. The cost is the mean of the luma and chroma errors in dB. Any amount by which the frame
 * comb is worse than the line comb counts tenfold. */
#include <math.h>

#include "composite/decoder/separator.h"
#include "fit/fit.h"
#include "image/bt601.h"

#define N_FRAMES 5
#define FIRST_SAMPLE 136
#define WIDTH 752
#define N_ROWS 240

/* NTSC (SMPTE 170M): the burst's position in 4fsc samples, its peak, and the picture's levels. */
#define BURST_START 76
#define BURST_END 112
#define BURST_IRE 20
#define SETUP_IRE 7.5
#define PICTURE_IRE 92.5

/* The standard deviation of the Gaussian that band-limits the luma, in samples. */
#define LUMA_BLUR 0.45
/* This many samples at each end of a row are not scored. */
#define BORDER 24
/* The extra cost of each dB by which the frame comb is worse than the line comb. */
#define LOSS_PENALTY 9

/* The error that rounding to 8 bits adds in any case, in IRE squared. */
#define MIN_ERROR 0.02

static const char *const names[] = { "near_residual", "far_residual", "luma", "signal_share",
  "near_residual", "far_residual", "luma", "signal_share", "noise", "between", "detail", "change",
  "min_error" };

typedef struct {
  const char *name;
  double blur; /* the standard deviation of the chroma blur, in samples */
  double noise; /* IRE rms */
  int pan; /* samples a frame, added to the clip's own motion */
  double fade; /* the fall in gain from each frame to the next */
  gboolean cuts;
} Kind;

static const Kind kinds[] = {
  { "sharp", 1.3, 0, 0, 0, FALSE },
  { "soft, panned", 2, 0.5, 3, 0, FALSE },
  { "noisy", 2, 4, 0, 0, FALSE },
  { "faded", 1.3, 1, 0, 0.05, FALSE },
  { "cut", 1.3, 0, 0, 0, TRUE },
};

typedef struct {
  char *name;
  SlFieldAnalysis *analyses[3];
  SlFrameComb *frame_comb;
  float chroma[N_ROWS][WIDTH], noise[N_ROWS][WIDTH]; /* in the middle field */
  double errors_2d[2];
} Case;

static SlFrameWeights weights;

G_STATIC_ASSERT (sizeof weights == G_N_ELEMENTS (names) * sizeof (float));

static double
blurred (const SlPlane *plane, int x, int y, double deviation)
{
  double sum = 0, total = 0;

  for (int i = -6; i <= 6; i++) {
    const double weight = exp (-0.5 * pow (i / deviation, 2));

    sum += weight * *sl_plane_at (plane, CLAMP (x + i, 0, WIDTH - 1), y);
    total += weight;
  }
  return sum / total;
}

static void
modulate (Case *self, int frame, const SlPlanes *picture, const Kind *kind)
{
  SlField *field = self->analyses[frame]->field;
  const double gain = 1 - kind->fade * frame;

  field->info.standard = sl_standard (SL_STANDARD_NTSC);
  for (int row = 0; row < N_ROWS; row++) {
    const int line = sl_field_line_of (field, row);
    const int y = kind->cuts && frame == 2 ? 2 * (N_ROWS - 1 - row) : 2 * row;
    const double sign = (row + frame) % 2 ? -1 : 1;

    field->starts[line] = line;
    field->lengths[line] = 1;
    for (int i = BURST_START; i < BURST_END; i++)
      field->lines[line][i] = (float) (-BURST_IRE * sign * sin (i * G_PI_2));
    for (int i = 0; i < WIDTH; i++) {
      const int x = i + kind->pan * frame;
      const double u = (blurred (&picture->planes[1], x, y, kind->blur) - SL_NEUTRAL_CODE) /
          SL_CHROMA_CODES * SL_U_PER_PB;
      const double v = (blurred (&picture->planes[2], x, y, kind->blur) - SL_NEUTRAL_CODE) /
          SL_CHROMA_CODES * SL_V_PER_PR;
      const double luma = PICTURE_IRE * gain *
          (blurred (&picture->planes[0], x, y, LUMA_BLUR) - SL_BLACK_CODE) / SL_LUMA_CODES;
      const double chroma =
          PICTURE_IRE * gain * sign * (u * sin (i * G_PI_2) + v * cos (i * G_PI_2));
      const double noise = kind->noise * sqrt (-2 * log (1 - g_random_double ())) *
          cos (2 * G_PI * g_random_double ());

      field->lines[line][FIRST_SAMPLE + i] = (float) (SETUP_IRE + luma + chroma + noise);
      if (frame == 1) {
        self->chroma[row][i] = (float) chroma;
        self->noise[row][i] = (float) noise;
      }
    }
  }
}

/* Makes a test card of flat colours with small luma steps, in horizontal bands or vertical bars.
 * Photographs have too few such edges for the fit to suppress dot crawl on them. */
static Clip
card_new (gboolean has_bands)
{
  const Clip clip = { has_bands ? "bands" : "bars", N_FRAMES, g_new0 (SlPlanes, N_FRAMES) };

  for (int p = 0; p < 3; p++) {
    const SlPlane plane = { g_malloc (WIDTH * 2L * N_ROWS), WIDTH, 1, WIDTH, 2 * N_ROWS, 8 };
    guint8 levels[16];

    for (int i = 0; i < (int) G_N_ELEMENTS (levels); i++)
      levels[i] = (guint8) (p == 0 ? 80 + (i % 4 / 2) * g_random_int_range (0, 60)
                                   : g_random_int_range (70, 186));
    for (int i = 0; i < plane.width * plane.height; i++)
      plane.data[i] = levels[has_bands ? i / WIDTH / 30 : i % WIDTH / 47];
    for (int frame = 0; frame < N_FRAMES; frame++)
      clip.frames[frame].planes[p] = plane;
  }
  return clip;
}

static Case *
case_new (const Clip *clip, const Kind *kind, SlSlices *slices)
{
  Case *self = g_new0 (Case, 1);

  self->name = g_strdup_printf ("%s, %s", clip->name, kind->name);
  for (int frame = 0; frame < 3; frame++) {
    self->analyses[frame] = sl_field_analysis_new ();
    modulate (self, frame, &clip->frames[2 * frame], kind);
  }
  self->frame_comb = sl_frame_comb_new (self->analyses[1]->field, &weights, sl_cpu_level ());
  if (!sl_frame_comb_start (self->frame_comb, self->analyses[1],
          (SlFieldAnalysis *[]){ self->analyses[0], self->analyses[2] }, slices))
    g_error ("The frame comb refused %s", self->name);
  return self;
}

/* Measures the luma error and the chroma error, in dB. */
static void
measure (const Case *self, SlComb comb, double errors[2])
{
  SlSeparator separator =
      sl_separator_for (sl_comb_kernels (sl_cpu_level ()), self->analyses[1], comb);
  SlSeparatorRows rows = { 0 };
  SlPhasorRow chroma = { 0 };
  double sums[2] = { 0 };
  int count = 0;

  separator.frame_comb = comb == SL_COMB_3D ? self->frame_comb : NULL;
  sl_separator_seek (&separator, &rows, 0);
  for (int row = 0; row < N_ROWS; row++) {
    sl_separator_next (&separator, &rows, row, &chroma);
    for (int i = BORDER; i < WIDTH - BORDER; i++, count++) {
      const int at = FIRST_SAMPLE + i - separator.first_sample;
      const float error =
          (at & 2 ? -1.0F : 1.0F) * chroma.part[at % 2].at[SL_COMB_MARGIN + at / 2] -
          self->chroma[row][i];

      sums[0] += (self->noise[row][i] - error) * (self->noise[row][i] - error);
      sums[1] += error * error;
    }
  }
  for (int i = 0; i < 2; i++)
    errors[i] = 10 * log10 (sums[i] / count + MIN_ERROR);
}

static double
cost (gpointer data, gboolean verbose)
{
  const GPtrArray *cases = data;
  double total = 0;

  for (guint n = 0; n < cases->len; n++) {
    Case *one = cases->pdata[n];
    double errors[2];

    measure (one, SL_COMB_3D, errors);
    for (int i = 0; i < 2; i++) {
      total += (errors[i] + LOSS_PENALTY * MAX (errors[i] - one->errors_2d[i], 0)) / 2 / cases->len;
    }
    if (verbose)
      g_print ("%-36s %5.2f dB ahead in luma, %5.2f in chroma\n", one->name,
          one->errors_2d[0] - errors[0], one->errors_2d[1] - errors[1]);
  }
  if (verbose)
    g_print ("cost %.3f\n", total);
  return total;
}

int
main (int argc, char **argv)
{
  GPtrArray *cases = g_ptr_array_new ();
  g_autoptr (SlSlices) slices = sl_slices_new ();

  gst_init (&argc, &argv);
  g_random_set_seed (1);
  weights = sl_frame_weights;
  for (int i = -1; i < argc; i++) {
    const Clip clip = i < 1
        ? card_new (i < 0)
        : clip_load (argv[i], N_FRAMES, ",height=480,width=" G_STRINGIFY (WIDTH));

    for (gsize kind = 0; kind < G_N_ELEMENTS (kinds); kind++)
      g_ptr_array_add (cases, case_new (&clip, &kinds[kind], slices));
  }
  for (guint i = 0; i < cases->len; i++)
    measure (cases->pdata[i], SL_COMB_2D, ((Case *) cases->pdata[i])->errors_2d);
  fit ((float *) &weights, names, G_N_ELEMENTS (names), cost, cases);
  return 0;
}
