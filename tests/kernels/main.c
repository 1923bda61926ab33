/* Holds every CPU level's build of each kernel to the baseline's bits, and prints TAP.
 *
 *   kernels-test --bench [PREFIX]    also times the kernels whose names start with PREFIX
 *   kernels-test --write-reference   writes the baseline's results to standard output
 *   kernels-test --read-reference    holds every level to the results on standard input
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "kernels/cases.h"

#define N_SEEDS 100
#define MAX_KERNELS 256
#define MAX_CALLS 64 /* in one run of a case */

/* A batch hides the cost of reading the clock, and the fastest one is the least disturbed. */
#define BATCH_SIZE 32
#define N_BATCHES 5

typedef enum {
  RECORD,
  COMPARE,
  WRITE_REFERENCE,
  READ_REFERENCE,
  TIME
} Pass;

typedef struct {
  char name[64];
  char faults[SL_CPU_N_LEVELS][256]; /* the first at each level */
  double nanoseconds[SL_CPU_N_LEVELS];
  int n_timed[SL_CPU_N_LEVELS];
} Kernel;

static Kernel kernels[MAX_KERNELS];
static int n_kernels;
static const char *timed_prefix;

/* The run in hand. */
static struct {
  const KernelCase *test;
  Pass pass;
  SlCpuLevel level;
  int seed, n_calls;
  gsize size;
  guint8 *out, *references; /* the latter holds `out` as it should be after each call */
  const char *reference_name;
  Kernel *kernel;
  int batches_left;
  double started, fastest;
} run;

static G_GNUC_NORETURN void
bail_out (const char *reason)
{
  (void) fprintf (stderr, "kernels-test: %s\n", reason);
  exit (2);
}

static double
now (void)
{
  struct timespec time;

  clock_gettime (CLOCK_MONOTONIC, &time);
  return 1e9 * (double) time.tv_sec + (double) time.tv_nsec;
}

static Kernel *
find_kernel (const char *member)
{
  char name[sizeof kernels->name];

  (void) snprintf (name, sizeof name, "%s.%s", run.test->name, member);
  for (int i = 0; i < n_kernels; i++) {
    if (strcmp (kernels[i].name, name) == 0)
      return &kernels[i];
  }
  if (n_kernels == MAX_KERNELS)
    bail_out ("there are more than MAX_KERNELS kernels");
  memcpy (kernels[n_kernels].name, name, sizeof name);
  return &kernels[n_kernels++];
}

int
begin_call (const char *kernel)
{
  run.kernel = find_kernel (kernel);
  if (run.pass != TIME || strncmp (run.kernel->name, timed_prefix, strlen (timed_prefix)) != 0)
    return 1;
  run.batches_left = N_BATCHES;
  run.fastest = G_MAXDOUBLE;
  run.started = now ();
  return BATCH_SIZE;
}

int
end_batch (void)
{
  if (run.batches_left == 0)
    return 0;

  const double taken = now () - run.started;

  run.fastest = MIN (run.fastest, taken);
  if (--run.batches_left > 0) {
    run.started = now ();
    return BATCH_SIZE;
  }
  run.kernel->nanoseconds[run.level] += run.fastest / BATCH_SIZE;
  run.kernel->n_timed[run.level]++;
  return 0;
}

static const int element_sizes[] = { [ELEMENT_U8] = 1,
  [ELEMENT_U16] = 2,
  [ELEMENT_U32] = 4,
  [ELEMENT_U64] = 8,
  [ELEMENT_INT] = sizeof (int),
  [ELEMENT_FLOAT] = sizeof (float) };

typedef struct {
  char text[48];
} Printed;

/* The bits tell apart what looks the same in decimal, such as two NaNs. */
static Printed
print_element (const guint8 *element, ElementType type)
{
  union {
    uint64_t bits;
    int integer;
    float real;
  } value = { 0 };
  Printed printed;

  G_STATIC_ASSERT (G_BYTE_ORDER == G_LITTLE_ENDIAN);
  memcpy (&value, element, element_sizes[type]);
  if (type == ELEMENT_FLOAT)
    (void) snprintf (
        printed.text, sizeof printed.text, "%.9g (0x%08" PRIx64 ")", value.real, value.bits);
  else if (type == ELEMENT_INT)
    (void) snprintf (printed.text, sizeof printed.text, "%d", value.integer);
  else
    (void) snprintf (
        printed.text, sizeof printed.text, "%" PRIu64 " (0x%" PRIx64 ")", value.bits, value.bits);
  return printed;
}

static void
note_difference (const guint8 *reference, const guint8 *output, ElementType type)
{
  char *fault = run.kernel->faults[run.level];
  const int size = element_sizes[type];
  gssize at = 0;

  if (*fault)
    return;
  while (run.out[at] == reference[at])
    at++;
  at -= at % size;
  (void) snprintf (fault, sizeof *run.kernel->faults,
      "element %td is %s, but %s has %s (seed %d, call %d)", (run.out + at - output) / size,
      print_element (run.out + at, type).text, run.reference_name,
      print_element (reference + at, type).text, run.seed, run.n_calls);
}

void
end_call (gconstpointer output, ElementType type)
{
  if ((guintptr) output - (guintptr) run.out >= run.size)
    bail_out ("a kernel's output is outside its case's results");
  if (run.n_calls == MAX_CALLS)
    bail_out ("a case makes more than MAX_CALLS calls");

  guint8 *reference = run.references + run.n_calls++ * run.size;

  if (run.pass == RECORD)
    memcpy (reference, run.out, run.size);
  if (run.pass == WRITE_REFERENCE && fwrite (run.out, run.size, 1, stdout) != 1)
    bail_out ("the reference could not be written");
  if (run.pass == READ_REFERENCE && fread (reference, run.size, 1, stdin) != 1)
    bail_out ("the reference ends early");
  if ((run.pass == COMPARE || run.pass == READ_REFERENCE) &&
      memcmp (run.out, reference, run.size) != 0) {
    note_difference (reference, output, type);
    /* Otherwise the kernels that follow would be blamed too. */
    memcpy (run.out, reference, run.size);
  }
}

void
expect (gboolean holds, const char *condition, const char *place)
{
  char *fault = run.kernel->faults[run.level];

  /* Timing repeats the kernels that work in place, which changes their results. */
  if (!holds && run.pass != TIME && !*fault)
    (void) snprintf (
        fault, sizeof *run.kernel->faults, "%s: %s is false (seed %d)", place, condition, run.seed);
}

static void
run_once (Pass pass, SlCpuLevel level)
{
  run.pass = pass;
  run.level = level;
  run.n_calls = 0;
  memset (run.out, 0, run.size);
  run.test->run (level, &(Dice){ run.seed * 0x9e3779b97f4a7c15 }, run.out);
}

static void
run_case (const KernelCase *test, Pass first_pass)
{
  const SlCpuLevel best = first_pass == WRITE_REFERENCE ? SL_CPU_BASELINE : sl_cpu_supported ();

  run.test = test;
  run.size = (test->size + 63) / 64 * 64;
  run.out = aligned_alloc (64, run.size);
  run.references = malloc (MAX_CALLS * run.size);
  if (!run.out || !run.references)
    bail_out ("there is not enough memory");
  for (run.seed = 0; run.seed < N_SEEDS; run.seed++) {
    for (SlCpuLevel level = SL_CPU_BASELINE; level <= best; level++)
      run_once (level == SL_CPU_BASELINE ? first_pass : COMPARE, level);
    for (SlCpuLevel level = SL_CPU_BASELINE; level <= best && timed_prefix; level++)
      run_once (TIME, level);
  }
  free (run.out);
  free (run.references);
}

static gboolean
print_result (const Kernel *kernel, int number)
{
  gboolean passed = TRUE;

  for (SlCpuLevel level = 0; level < SL_CPU_N_LEVELS; level++)
    passed &= !*kernel->faults[level];
  printf ("%s %d - %s\n", passed ? "ok" : "not ok", number, kernel->name);
  for (SlCpuLevel level = 0; level < SL_CPU_N_LEVELS; level++) {
    if (*kernel->faults[level])
      printf ("# %s at %s: %s\n", kernel->name, sl_cpu_level_name (level), kernel->faults[level]);
  }
  return passed;
}

static void
print_times (void)
{
  printf ("# Mean nanoseconds a call on the same random rows, and the speedup over the baseline\n");
  for (const Kernel *kernel = kernels; kernel < kernels + n_kernels; kernel++) {
    if (kernel->n_timed[SL_CPU_BASELINE] == 0)
      continue;
    printf ("# %-26s", kernel->name);
    for (SlCpuLevel level = 0; level <= sl_cpu_supported (); level++) {
      printf ("  %s %7.1f", sl_cpu_level_name (level),
          kernel->nanoseconds[level] / kernel->n_timed[level]);
      if (level != SL_CPU_BASELINE)
        printf (" (%5.2fx)", kernel->nanoseconds[SL_CPU_BASELINE] / kernel->nanoseconds[level]);
    }
    printf ("\n");
  }
}

int
main (int argc, char **argv)
{
  const KernelCase *const tables[] = { composite_cases, motion_cases, picture_cases };
  Pass first_pass = RECORD;
  gboolean passed = TRUE;

  if (argc == 2 && strcmp (argv[1], "--write-reference") == 0)
    first_pass = WRITE_REFERENCE;
  else if (argc == 2 && strcmp (argv[1], "--read-reference") == 0)
    first_pass = READ_REFERENCE;
  else if ((argc == 2 || argc == 3) && strcmp (argv[1], "--bench") == 0)
    timed_prefix = argc == 3 ? argv[2] : "";
  else if (argc > 1)
    bail_out ("the options are --bench [PREFIX], --write-reference and --read-reference");
  run.reference_name = first_pass == READ_REFERENCE ? "the reference" : "baseline";

  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++) {
    for (const KernelCase *test = tables[i]; test->name; test++)
      run_case (test, first_pass);
  }
  if (first_pass == WRITE_REFERENCE)
    return fflush (stdout) != 0;
  if (first_pass == READ_REFERENCE && getchar () != EOF)
    bail_out ("the reference is too long");

  for (int i = 0; i < n_kernels; i++)
    passed &= print_result (&kernels[i], i + 1);
  if (timed_prefix)
    print_times ();
  printf ("1..%d\n", n_kernels);
  return !passed;
}
