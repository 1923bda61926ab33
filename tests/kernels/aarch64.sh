#!/usr/bin/env bash
# Builds the kernels and their test for aarch64, and holds the results under QEMU to this machine's.
# The arguments are the native test, and then the compiler's flags and sources.
set -euo pipefail

native=$1
shift
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# Only GLib's types and macros are used, and those are the same on both.
read -ra glib <<<"$(pkg-config --cflags glib-2.0)"
aarch64-linux-gnu-gcc -std=gnu11 -O3 -Wall -Werror -static -ffunction-sections -Wl,--gc-sections \
  "${glib[@]}" "$@" -lm -o "$scratch/kernels"
"$native" --write-reference | qemu-aarch64 "$scratch/kernels" --read-reference
