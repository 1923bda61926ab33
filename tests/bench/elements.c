/* Measures each element's CPU time at each CPU level, and compares it with a plain copy of the
 * input.
 *
 * An argument selects the cases whose description contains it. The argument "threads" selects the
 * cases that compare two threads with one. */
#include <time.h>

#include "support/pipeline.h"

#define ROUNDS 7
#define FRAMES 30

#define CAPTURE(format, rate) \
  "cvbstestsrc pattern=zone-plate num-buffers=" G_STRINGIFY ( \
      FRAMES) " ! video/x-cvbs,format=" #format ",rate=" #rate
#define RINGS(fineness, caps) \
  "videotestsrc pattern=zone-plate kx2=" #fineness \
  " ky2=20 kt=1 num-buffers=" G_STRINGIFY (FRAMES) " ! video/x-raw,framerate=30000/1001," caps
#define VIDEO(caps) RINGS (20, caps)

#define BALL \
  "videotestsrc pattern=ball num-buffers=" G_STRINGIFY (FRAMES) " ! video/x-raw,format=GRAY8,SIZE"

/* Video is timed at each of these sizes, which replace SIZE in the source's description. */
static const char *const sizes[][2] = { { "480", "width=720,height=480" },
  { "1080", "width=1920,height=1080" } };

#define GREY "GRAY8", VIDEO ("format=GRAY8,SIZE")
#define COLOUR "Y42B", VIDEO ("format=Y42B,SIZE")
/* Histograms and painting are fastest on a flat picture, so this picture has detail in every
 * band. */
#define BAND(fineness) RINGS (fineness, "format=GRAY8,SIZE") " ! m. "
#define BANDS "RGBA", BAND (20) BAND (30) BAND (45) BAND (70) "bandmerge name=m"
#define FIELDS "Y42B", VIDEO ("format=Y42B,interlace-mode=interleaved,SIZE")

/* Each source makes one buffer a frame. */
static const struct {
  const char *input, *source, *element;
} cases[] = {
  { "28.6 MS/s U8", CAPTURE (U8, 28636363), "cvbsparse ! cvbsdec comb=2d" },
  { "28.6 MS/s U8", CAPTURE (U8, 28636363), "cvbsparse ! cvbsdec comb=3d" },
  { "28.6 MS/s U8", CAPTURE (U8, 28636363), "cvbsparse ! cvbsdec comb=notch" },
  { "14.3 MS/s S16", CAPTURE (S16LE, 14318181), "cvbsparse ! cvbsdec comb=2d" },
  { "28.6 MS/s PAL",
      "cvbstestsrc standard=pal pattern=zone-plate num-buffers=30 ! "
      "video/x-cvbs,format=U8,rate=28636363",
      "cvbsparse ! cvbsdec comb=2d" },
  { "40 MS/s U8", CAPTURE (U8, 40000000), "cvbsparse ! cvbsdec comb=2d" },
  { "14.3 MS/s S16", CAPTURE (S16LE, 14318181), "cvbsimpair preset=vhs" },
  { "28.6 MS/s U8", CAPTURE (U8, 28636363), "cvbsparse ! cvbsscope" },
  { COLOUR, "cvbsenc" },
  { FIELDS, "fielddeint" },
  { FIELDS, "fielddeint method=motion" },
  { FIELDS, "fielddeint method=linear" },
  { GREY, "edgefilter operator=prewitt" },
  { GREY, "edgefilter operator=laplacian" },
  { GREY, "edgefilter operator=kirsch" },
  { GREY, "propquant model=measured" },
  { GREY, "propquant diffusion=floyd-steinberg" },
  { GREY, "pseudocolor" },
  { BANDS, "bandmap bands=irg" },
  { BANDS, "bandmap bands=irg transfer=gamma+invert" },
  { BANDS, "bandmap bands=irg transfer=equalize" },
  { BANDS, "bandmap difference=ir" },
  { BANDS, "bandclassify class1-min=<99> class2-max=<99>" },
  { BANDS, "bandclassify class1-min=<99> class2-max=<99> class3-min=<9> class4-max=<9>" },
  { BANDS, "pixelprobe roi=<99,99,200,200>" },
  { GREY, "bmpenc depth=4" },
  { "GRAY8", BALL, "spottrack" },
  { "GRAY8", BALL, "spottrack mode=blob" },
  { "4-bit BMP", VIDEO ("format=GRAY8,SIZE") " ! bmpenc depth=4", "bmpdec" },
};

/* Timings use CPU time, except that the thread comparisons use wall-clock time. */
static gboolean by_wall_clock;

static double
now_ms (void)
{
  return by_wall_clock ? 1e-3 * (double) g_get_monotonic_time ()
                       : 1e3 * (double) clock () / CLOCKS_PER_SEC;
}

static double
copy_ms (const Run *input)
{
  GstBuffer *first = run_buffer (input, 0);
  g_autofree guint8 *out = g_memdup2 (buffer_data (first), gst_buffer_get_size (first));
  const double start = now_ms ();

  for (guint i = 0; i < FRAMES; i++)
    gst_buffer_extract (run_buffer (input, i), 0, out, gst_buffer_get_size (first));
  return (now_ms () - start) / FRAMES;
}

/* The first frames include the cost of setting up, so they are not timed. */
static double
element_ms (const Run *input, const char *element)
{
  const guint warm_up = 4;
  double start = 0;

  g_autoptr (GstHarness) harness = gst_harness_new_parse (element);

  gst_harness_set_drop_buffers (harness, TRUE);
  gst_harness_set_src_caps (harness, gst_caps_ref (input->caps));
  for (guint i = 0; i < FRAMES; i++) {
    if (i == warm_up)
      start = now_ms ();
    if (gst_harness_push (harness, gst_buffer_ref (run_buffer (input, i))) != GST_FLOW_OK)
      g_error ("%s refused a buffer", element);
  }
  return (now_ms () - start) / (FRAMES - warm_up);
}

static void
report (const char *input_name, const char *source, const char *element)
{
  g_autoptr (Run) input = run_pipeline ("%s", source);
  double best[SL_CPU_N_LEVELS] = { 0 }, copy = INFINITY;

  /* The CPU levels are interleaved, so that other load on the machine affects them equally. */
  for (int round = 0; round < ROUNDS; round++) {
    copy = fmin (copy, copy_ms (input));
    for (SlCpuLevel level = 0; level <= sl_cpu_supported (); level++) {
      g_setenv ("SCANLINE_CPU", sl_cpu_level_name (level), TRUE);
      best[level] = fmin (round ? best[level] : INFINITY, element_ms (input, element));
    }
  }
  for (SlCpuLevel level = 0; level <= sl_cpu_supported (); level++)
    g_print ("%-44s %-14s %-9s %8.3f %9.1f %9.2f %7.1f\n", element, input_name,
        sl_cpu_level_name (level), best[level], 1e3 * FRAME_SECONDS / best[level],
        best[0] / best[level], best[level] / copy);
}

typedef struct {
  const Run *input;
  const char *element;
  double ms;
} Timing;

static gpointer
take_timing (gpointer data)
{
  Timing *timing = data;

  timing->ms = element_ms (timing->input, timing->element);
  return NULL;
}

static int
compare_doubles (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

/* Running two separate elements at once shows the maximum speed-up that the machine's cores
 * allow. */
static void
report_threads (const char *source, const char *element)
{
  g_autoptr (Run) input = run_pipeline ("%s", source);
  g_autofree char *threaded = g_strconcat (element, " n-threads=2", NULL);
  double gains[2][3 * ROUNDS];

  by_wall_clock = TRUE;
  for (int round = 0; round < 3 * ROUNDS; round++) {
    const double alone = element_ms (input, element);
    Timing other = { input, element, 0 };

    gains[0][round] = alone / element_ms (input, threaded);

    GThread *thread = g_thread_new ("other", take_timing, &other);
    const double beside = element_ms (input, element);

    g_thread_join (thread);
    gains[1][round] = alone / beside + alone / other.ms;
  }
  for (int i = 0; i < 2; i++)
    qsort (gains[i], G_N_ELEMENTS (gains[i]), sizeof (double), compare_doubles);
  g_print ("%-44s two threads give %.2f times the frames of one, and two elements %.2f\n", element,
      gains[0][3 * ROUNDS / 2], gains[1][3 * ROUNDS / 2]);
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  g_print ("%-44s %-14s %-9s %8s %9s %9s %7s\n", "element", "input", "level", "ms/frame",
      "real time", "speed-up", "copies");
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    const gboolean has_sizes = strstr (cases[i].source, "SIZE") != NULL;

    for (gsize size = 0; size < (has_sizes ? G_N_ELEMENTS (sizes) : 1); size++) {
      g_autoptr (GString) source = g_string_new (cases[i].source);
      g_autofree char *name =
          g_strjoin (" ", cases[i].input, has_sizes ? sizes[size][0] : NULL, NULL);

      g_string_replace (source, "SIZE", sizes[size][1], 0);
      if (argc < 2 || strstr (cases[i].element, argv[1]))
        report (name, source->str, cases[i].element);
    }
  }
  if (argc < 2 || g_str_equal (argv[1], "threads")) {
    report_threads (CAPTURE (U8, 28636363), "cvbsparse ! cvbsdec comb=2d");
    report_threads (CAPTURE (U8, 28636363), "cvbsparse ! cvbsdec comb=3d");
  }
  return 0;
}
