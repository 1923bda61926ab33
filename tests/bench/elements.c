/* CPU time of each element at each CPU level, beside a plain copy of its input.
 *
 * An argument runs only the cases whose description contains it. */
#include <time.h>

#include "support/pipeline.h"

#define ROUNDS 7
#define FRAMES 30

#define CAPTURE(format, rate) \
  "cvbstestsrc pattern=zone-plate num-buffers=" G_STRINGIFY ( \
      FRAMES) " ! video/x-cvbs,format=" #format ",rate=" #rate
#define VIDEO(caps) \
  "videotestsrc pattern=zone-plate kx2=20 ky2=20 kt=1 num-buffers=" G_STRINGIFY ( \
      FRAMES) " ! video/x-raw,framerate=30000/1001," caps

#define BALL \
  "videotestsrc pattern=ball num-buffers=" G_STRINGIFY ( \
      FRAMES) " ! video/x-raw,format=GRAY8,width=640,height=480"
#define SD "width=720,height=480"
#define SD_GREY "480p GRAY8", VIDEO ("format=GRAY8," SD)
#define SD_Y42B "480p Y42B", VIDEO ("format=Y42B," SD)
#define SD_FIELDS "480i Y42B", VIDEO ("format=Y42B,interlace-mode=interleaved," SD)

/* Each source makes one buffer a frame. */
static const struct {
  const char *input, *source, *element;
} cases[] = {
  { "28.6 MS/s U8", CAPTURE (U8, 28636363), "cvbsparse ! cvbsdec comb=2d" },
  { "28.6 MS/s U8", CAPTURE (U8, 28636363), "cvbsparse ! cvbsdec comb=3d" },
  { "28.6 MS/s U8", CAPTURE (U8, 28636363), "cvbsparse ! cvbsdec comb=notch" },
  { "14.3 MS/s S16", CAPTURE (S16LE, 14318181), "cvbsparse ! cvbsdec comb=2d" },
  { "40 MS/s U8", CAPTURE (U8, 40000000), "cvbsparse ! cvbsdec comb=2d" },
  { "14.3 MS/s S16", CAPTURE (S16LE, 14318181), "cvbsimpair preset=vhs" },
  { SD_Y42B, "cvbsenc" },
  { SD_FIELDS, "fielddeint" },
  { SD_FIELDS, "fielddeint method=motion" },
  { SD_FIELDS, "fielddeint method=linear" },
  { SD_GREY, "edgefilter operator=prewitt" },
  { SD_GREY, "edgefilter operator=laplacian" },
  { SD_GREY, "edgefilter operator=kirsch" },
  { SD_GREY, "propquant model=measured" },
  { SD_GREY, "propquant diffusion=floyd-steinberg" },
  { SD_GREY, "pseudocolor" },
  { SD_GREY, "bmpenc depth=4" },
  { "VGA GRAY8", BALL, "spottrack" },
  { "VGA GRAY8", BALL, "spottrack mode=blob" },
  { "4-bit BMP", VIDEO ("format=GRAY8," SD) " ! bmpenc depth=4", "bmpdec" },
};

static double
cpu_ms (void)
{
  return 1e3 * (double) clock () / CLOCKS_PER_SEC;
}

static double
copy_ms (const Run *input)
{
  GstBuffer *first = run_buffer (input, 0);
  g_autofree guint8 *out = g_memdup2 (buffer_data (first), gst_buffer_get_size (first));
  const double start = cpu_ms ();

  for (guint i = 0; i < FRAMES; i++)
    gst_buffer_extract (run_buffer (input, i), 0, out, gst_buffer_get_size (first));
  return (cpu_ms () - start) / FRAMES;
}

/* The first frames, which pay for setting up, are not timed. */
static double
element_ms (const Run *input, const char *element, SlCpuLevel level)
{
  const guint warm_up = 4;
  double start = 0;

  g_setenv ("SCANLINE_CPU", sl_cpu_level_name (level), TRUE);

  g_autoptr (GstHarness) harness = gst_harness_new_parse (element);

  gst_harness_set_drop_buffers (harness, TRUE);
  gst_harness_set_src_caps (harness, gst_caps_ref (input->caps));
  for (guint i = 0; i < FRAMES; i++) {
    if (i == warm_up)
      start = cpu_ms ();
    if (gst_harness_push (harness, gst_buffer_ref (run_buffer (input, i))) != GST_FLOW_OK)
      g_error ("%s refused a buffer", element);
  }
  return (cpu_ms () - start) / (FRAMES - warm_up);
}

static void
report (const char *input_name, const char *source, const char *element)
{
  g_autoptr (Run) input = run_pipeline ("%s", source);
  double best[SL_CPU_N_LEVELS] = { 0 }, copy = INFINITY;

  /* Levels take turns, so that a busy moment costs them alike. */
  for (int round = 0; round < ROUNDS; round++) {
    copy = fmin (copy, copy_ms (input));
    for (SlCpuLevel level = 0; level <= sl_cpu_supported (); level++)
      best[level] = fmin (round ? best[level] : INFINITY, element_ms (input, element, level));
  }
  for (SlCpuLevel level = 0; level <= sl_cpu_supported (); level++)
    g_print ("%-44s %-14s %-9s %8.3f %9.1f %9.2f %7.1f\n", element, input_name,
        sl_cpu_level_name (level), best[level], 1e3 * FRAME_SECONDS / best[level],
        best[0] / best[level], best[level] / copy);
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  g_print ("%-44s %-14s %-9s %8s %9s %9s %7s\n", "element", "input", "level", "ms/frame",
      "real time", "speed-up", "copies");
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    if (argc < 2 || strstr (cases[i].element, argv[1]))
      report (cases[i].input, cases[i].source, cases[i].element);
  }
  return 0;
}
