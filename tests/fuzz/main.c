/* libFuzzer's entry point. The environment variable FUZZ_TARGET names the target. */
#include <stdint.h>

#include "fuzz/targets.h"

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static const struct {
  const char *name;
  void (*run) (GBytes *input);
} targets[] = { { "bmp", fuzz_bmp }, { "palette", fuzz_palette }, { "zones", fuzz_zones },
  { "classes", fuzz_classes }, { "table", fuzz_table }, { "sidecar", fuzz_sidecar },
  { "probe", fuzz_probe }, { "decode", fuzz_decode } };

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autoptr (GBytes) input = g_bytes_new (data, size);

  for (gsize i = 0; i < G_N_ELEMENTS (targets); i++) {
    if (g_strcmp0 (g_getenv ("FUZZ_TARGET"), targets[i].name) == 0) {
      targets[i].run (input);
      return 0;
    }
  }
  g_error ("FUZZ_TARGET names no target");
}
