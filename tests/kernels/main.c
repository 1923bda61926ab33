/* Holds every CPU level's build of each kernel to the plain one's bits. It prints TAP, with a
 * digest of each case's results, so that the output on two processors can be compared too. */
#include <stdio.h>
#include <stdlib.h>

#include "kernels/cases.h"

#define N_SEEDS 100

static gboolean has_failed;

void
expect (gboolean condition)
{
  has_failed |= !condition;
}

/* FNV-1a. Writing too far changes it too. */
static guint64
digest_of (const KernelCase *kernel, SlCpuLevel level)
{
  const gsize size = (kernel->size + 63) / 64 * 64;
  guint8 *out = aligned_alloc (64, size);
  guint64 digest = 0xcbf29ce484222325;

  for (guint64 seed = 0; seed < N_SEEDS; seed++) {
    memset (out, 0, size);
    kernel->run (level, &(Dice){ seed * 0x9e3779b97f4a7c15 }, out);
    for (gsize i = 0; i < size; i++)
      digest = (digest ^ out[i]) * 0x100000001b3;
  }
  free (out);
  return digest;
}

int
main (void)
{
  const KernelCase *const tables[] = { composite_cases, motion_cases, picture_cases };
  int count = 0, failures = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++) {
    for (const KernelCase *kernel = tables[i]; kernel->name; kernel++) {
      has_failed = FALSE;

      const guint64 plain = digest_of (kernel, SL_CPU_BASELINE);

      for (SlCpuLevel level = SL_CPU_BASELINE + 1; level <= sl_cpu_supported (); level++) {
        if (digest_of (kernel, level) != plain) {
          printf ("# %s differs\n", sl_cpu_level_name (level));
          has_failed = TRUE;
        }
      }
      failures += has_failed;
      printf ("%s %d - %s %016llx\n", has_failed ? "not ok" : "ok", ++count, kernel->name,
          (unsigned long long) plain);
    }
  }
  printf ("1..%d\n", count);
  return failures > 0;
}
