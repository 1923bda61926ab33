/* Measures how much of each fault the decoder tolerates. Given the name of a PNG file, the program
 * also draws the picture at each fault's limit. */
#include <cairo.h>
#include <math.h>

#include "support/decoding.h"
#include "support/faults.h"

#define FRAMES 5
#define SEEDS 3

#define COLUMNS 6
#define SHRINK 4
#define TILE_WIDTH 184
#define TILE_HEIGHT 156

/* The first frame contains the one-off faults, so it is not measured. */
static gboolean
holds (const GArray *frames)
{
  for (guint i = 1; i < frames->len; i++) {
    const BarErrors errors = measure_bars (picture (frames, i));

    if (!(errors.luma < 6 && errors.hue < 4 && errors.saturation < 10 &&
            edge_error (picture (frames, i)) < 1))
      return FALSE;
  }
  return frames->len >= FRAMES - 1;
}

static GArray *
decode_damaged (const Fault *fault, double amount, guint seed)
{
  g_auto (Signal) signal = signal_of_pattern (SL_PATTERN_SMPTE, RATE_4FSC, FRAMES);

  fault->apply (&signal, amount, seed);
  return decode (&signal, RATE_4FSC);
}

static int
count_steps_borne (const Fault *fault)
{
  int step = 0;

  for (; fault->steps[step] != 0; step++) {
    for (guint seed = 0; seed < SEEDS; seed++) {
      g_autoptr (GArray) frames = decode_damaged (fault, fault->steps[step], seed);

      if (!holds (frames))
        return step;
    }
  }
  return step;
}

/* The picture is subsampled without averaging, so that the damage still shows. */
static void
draw_tile (cairo_t *cairo, const guint8 *pixels, const char *name, const char *amount)
{
  for (int y = 0; y < PICTURE_HEIGHT / SHRINK; y++) {
    for (int x = 0; x < PICTURE_WIDTH / SHRINK; x++) {
      const double luma = (picture_at (pixels, 0, SHRINK * x, SHRINK * y) - 16) / 219.0;
      const double b = luma + 1.772 * (picture_at (pixels, 1, SHRINK * x, SHRINK * y) - 128) / 224;
      const double r = luma + 1.402 * (picture_at (pixels, 2, SHRINK * x, SHRINK * y) - 128) / 224;

      cairo_set_source_rgb (cairo, r, (luma - 0.299 * r - 0.114 * b) / 0.587, b);
      cairo_rectangle (cairo, x, y, 1, 1);
      cairo_fill (cairo);
    }
  }
  cairo_set_source_rgb (cairo, 0, 0, 0);
  cairo_move_to (cairo, 2, TILE_HEIGHT - 22);
  cairo_show_text (cairo, name);
  cairo_move_to (cairo, 2, TILE_HEIGHT - 8);
  cairo_show_text (cairo, amount);
}

int
main (int argc, char **argv)
{
  cairo_surface_t *sheet = cairo_image_surface_create (
      CAIRO_FORMAT_RGB24, COLUMNS * TILE_WIDTH, (n_faults + COLUMNS - 1) / COLUMNS * TILE_HEIGHT);
  cairo_t *cairo = cairo_create (sheet);

  cairo_set_source_rgb (cairo, 1, 1, 1);
  cairo_paint (cairo);
  cairo_set_font_size (cairo, 12);
  for (int i = 0; i < n_faults; i++) {
    const Fault *fault = &faults[i];
    const int borne = count_steps_borne (fault), row = i / COLUMNS;
    const double limit = fault->steps[MAX (borne - 1, 0)];
    g_autofree char *amount = g_strdup_printf ("%g %s", limit, fault->unit);
    g_autoptr (GArray) frames = decode_damaged (fault, limit, 0);

    if (fault->steps[borne] != 0)
      g_print ("%-20s %-18s fails at %g\n", fault->name, borne ? amount : "", fault->steps[borne]);
    else
      g_print ("%-20s %-18s the most tried\n", fault->name, amount);
    cairo_identity_matrix (cairo);
    cairo_translate (cairo, i % COLUMNS * TILE_WIDTH, row * TILE_HEIGHT);
    draw_tile (cairo, picture (frames, 1), fault->name, amount);
  }

  const gboolean failed = argc > 1 && cairo_surface_write_to_png (sheet, argv[1]);

  cairo_destroy (cairo);
  cairo_surface_destroy (sheet);
  return failed;
}
