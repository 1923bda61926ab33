/* The fuzz targets, which receive libFuzzer's input. */
#pragma once

#include <glib.h>

void fuzz_bmp (GBytes *input);
void fuzz_palette (GBytes *input);
void fuzz_zones (GBytes *input);
void fuzz_classes (GBytes *input);
void fuzz_table (GBytes *input);
void fuzz_sidecar (GBytes *input);
void fuzz_probe (GBytes *input);
void fuzz_decode (GBytes *input);
