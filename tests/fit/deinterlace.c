/* Fits the weights of fielddeint method=motion to the progressive video files named on the command
 * line. The cost is the mean luma error in dB, relative to that of method=adaptive. */
#include <math.h>

#include "deinterlace/compensate.h"
#include "fit/fit.h"

#define N_FRAMES 14

static const int instants[] = { 3, 6, 11 };

static const char *const names[] = { "slope", "still_detail", "moved_detail", "spatial_floor",
  "change", "known_change", "aliasing", "misfit", "disagreement", "moved_floor", "correction",
  "between_correction", "between_boost" };

typedef struct {
  Clip clip;
  SlPlanes out;
  SlCompensator *compensator;
  double adaptive_error;
} Case;

static SlCompensateWeights weights;
static SlSlices *slices;

G_STATIC_ASSERT (sizeof weights == G_N_ELEMENTS (names) * sizeof (float));

static double
error_of (const Case *self, SlDeinterlaceMethod method)
{
  const SlPlane *out = &self->out.planes[0];
  double sum = 1;

  for (gsize n = 0; n < G_N_ELEMENTS (instants); n++) {
    SlFieldWindow window = { .parity = instants[n] % 2 };
    SlPlanes fields[G_N_ELEMENTS (window.fields)];

    for (int i = 0; i < (int) G_N_ELEMENTS (fields); i++) {
      const int time = instants[n] - SL_FIELD_REACH + i;

      fields[i] = (SlPlanes){ 1, { sl_plane_field (self->clip.frames[time].planes[0], time % 2) } };
      window.fields[i] = &fields[i];
    }
    sl_deinterlace (&self->out, &window, SL_DEINTERLACE_ADAPTIVE, sl_cpu_level (), slices);
    if (method == SL_DEINTERLACE_MOTION)
      sl_compensator_run (
          self->compensator, &self->out, &window, &(SlComponent){ 0, 0, 1 }, 1, slices);
    for (int y = !window.parity; y < out->height; y += 2) {
      const guint8 *made = sl_plane_at (out, 0, y);
      const guint8 *truth = sl_plane_at (&self->clip.frames[instants[n]].planes[0], 0, y);

      for (int x = 0; x < out->width; x++)
        sum += (made[x] - truth[x]) * (made[x] - truth[x]);
    }
  }
  return sum;
}

static double
cost (gpointer data, gboolean verbose)
{
  const GArray *cases = data;
  double total = 0;

  for (guint i = 0; i < cases->len; i++) {
    const Case *one = &g_array_index (cases, Case, i);
    const double db = 10 * log10 (error_of (one, SL_DEINTERLACE_MOTION) / one->adaptive_error);

    if (verbose)
      g_print ("%-24s %5.2f dB ahead\n", one->clip.name, -db);
    total += db / cases->len;
  }
  return total;
}

int
main (int argc, char **argv)
{
  GArray *cases = g_array_new (FALSE, FALSE, sizeof (Case));

  gst_init (&argc, &argv);
  weights = sl_compensate_weights;
  slices = sl_slices_new ();
  sl_slices_set_threads (slices, 0);
  for (int i = 1; i < argc; i++) {
    Case one = { .clip = clip_load (argv[i], N_FRAMES, "") };
    SlPlane out = one.clip.frames[0].planes[0];

    out.data = g_malloc_n (out.height, out.stride);
    one.out = (SlPlanes){ 1, { out } };
    one.compensator = sl_compensator_new (out.width, out.height, &weights, sl_cpu_level ());
    one.adaptive_error = error_of (&one, SL_DEINTERLACE_ADAPTIVE);
    g_array_append_val (cases, one);
  }
  fit ((float *) &weights, names, G_N_ELEMENTS (names), cost, cases);
  return 0;
}
