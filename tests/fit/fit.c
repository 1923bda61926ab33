/* Loads footage and searches for weights, for both fitting programs. */
#include "fit/fit.h"

#include <stdlib.h>

#include "support/pipeline.h"

/* A weight is changed only if the cost falls by more than this amount. */
#define MIN_GAIN 0.001

Clip
clip_load (const char *path, int n_frames, const char *size)
{
  Run *run = run_pipeline ("filesrc location=\"%s\" ! decodebin ! videoconvert ! videoscale "
                           "add-borders=false method=lanczos ! "
                           "video/x-raw,format=Y444%s ! identity eos-after=%d",
      path, size, n_frames + 1);
  const Clip clip = { g_path_get_basename (path), n_frames, g_new0 (SlPlanes, n_frames) };
  GstVideoInfo info;

  if (run->error || run->buffers->len == 0 || !gst_video_info_from_caps (&info, run->caps)) {
    g_printerr ("Could not read %s: %s\n", path, run->error ? run->error : "it has no frames");
    exit (1);
  }
  for (guint i = 0; i < (guint) n_frames; i++) {
    guint8 *data = (guint8 *) run_data (run, MIN (i, run->buffers->len - 1));

    clip.frames[i].n_planes = 3;
    for (int p = 0; p < 3; p++)
      clip.frames[i].planes[p] =
          (SlPlane){ data + info.offset[p], info.stride[p], 1, info.width, info.height, 8 };
  }
  return clip;
}

static gboolean
try_scaling (float *weight, float factor, double *best, CostFunc cost, gpointer data)
{
  const float before = *weight;

  *weight *= factor;

  const double now = cost (data, FALSE);

  if (now < *best - MIN_GAIN) {
    *best = now;
    return TRUE;
  }
  *weight = before;
  return FALSE;
}

void
fit (float *weights, const char *const *names, int count, CostFunc cost, gpointer data)
{
  static const float factors[] = { 2, 1.4F, 1.2F };
  double best = cost (data, TRUE);

  for (gsize step = 0; step < G_N_ELEMENTS (factors); step++) {
    for (gboolean gained = TRUE; gained;) {
      gained = FALSE;
      for (int i = 0; i < count; i++)
        gained |= try_scaling (&weights[i], factors[step], &best, cost, data) ||
            try_scaling (&weights[i], 1 / factors[step], &best, cost, data);
    }
  }
  cost (data, TRUE);
  for (int i = 0; i < count; i++)
    g_print ("  .%s = %#.2gF,\n", names[i], weights[i]);
}
