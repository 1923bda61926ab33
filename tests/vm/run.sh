#!/usr/bin/env bash
# Runs a test program in one boot of a guest that has the kernel's simulated grabber. Prints TAP.
set -uo pipefail

here=$(cd "$(dirname "$0")" && pwd)
program=$(realpath "$1")

# In CI, a guest that does not boot must not pass for a suite that does not apply.
unavailable() {
  [[ -n ${CI-} ]] || skip "$1"
  echo "Bail out! $1"
  exit 1
}

skip() {
  echo "1..0 # SKIP $1"
  exit 0
}

[[ $(uname -m) == x86_64 ]] || skip "the guest shares this machine's programs, which must be x86-64"
qemu-system-x86_64 --version >/dev/null 2>&1 || unavailable "QEMU does not run here"

# Under emulation, scanning every installed plugin would take minutes.
stock=$(mktemp -d)
trap 'rm -rf "$stock"' EXIT
for name in coreelements coretracers videoconvertscale; do
  cp "$(pkg-config --variable=pluginsdir gstreamer-1.0)/libgst$name.so" "$stock"
done

# /dev/video0 has the inputs Webcam, TV and S-Video, and /dev/vbi0 its teletext lines.
# /dev/video1 is an S-Video output.
VIVID_OPTS="n_devs=1 node_types=0x105 num_inputs=3 input_types=0x24 num_outputs=1 output_types=0" \
  "$here/run-in-vm.sh" -t 1200 -r "$(dirname "$program")" -r "$GST_PLUGIN_PATH" -r "$stock" \
  -e "GST_PLUGIN_PATH=$GST_PLUGIN_PATH" -e "GST_PLUGIN_SYSTEM_PATH=$stock" \
  -e GST_REGISTRY=/tmp/registry.bin -e GST_REGISTRY_FORK=no -e G_DEBUG=fatal-criticals \
  -e CK_DEFAULT_TIMEOUT=200 -e CK_VERBOSITY=silent -e CK_TAP_LOG_FILE_NAME=- \
  -e G_SLICE=always-malloc -e "ASAN_OPTIONS=${ASAN_OPTIONS-}" -e "UBSAN_OPTIONS=${UBSAN_OPTIONS-}" \
  -e "LSAN_OPTIONS=${LSAN_OPTIONS-}" -r "$(dirname "$here")" \
  -e "SCANLINE_LISTED=$(tr '\n' ' ' <"$here/interface.txt")" "$(printf %q "$program")"
status=$?

((status != 125)) || unavailable "the guest did not start"
exit "$status"
