#!/usr/bin/env bash
# Puts MINUTES of signal (60 by default) through the decoder, the deinterlacer and the tracker. Memory
# must stay flat, and the last row's time must match the count of samples.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../scripts/setup.sh"

install_packages "${run_packages[@]}"
# shellcheck disable=SC2119 # no options
build_project
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"

# Two seconds, which is a whole swing and a whole number of colour frames.
readonly rate=14318182 loops=$((${1-60} * 30))
gst-launch-1.0 -q cvbstestsrc pattern=spot spot-period=2.002 num-buffers=60 ! video/x-cvbs,format=U8,rate=$rate ! \
  cvbsimpair noise=1 ! filesink location=loop.u8

for ((i = 0; i < loops; i++)); do cat loop.u8; done |
  gst-launch-1.0 -q fdsrc blocksize=65536 ! cvbsparse ! cvbsdec ! fielddeint ! spottrack location=rows.csv ! fakesink &
pipeline=$!
while sleep 1 && grep -s VmRSS "/proc/$pipeline/status"; do :; done >memory
wait $pipeline

awk '{ kb[NR] = $2 } END {
  early = kb[int(NR / 10) + 1]; late = kb[NR - 1]
  printf "Resident: %d kB after a tenth, and %d kB at the end\n", early, late
  exit !(NR > 3 && late < early + 1024) }' memory
awk -F, -v samples=$((loops * $(stat -c %s loop.u8))) -v rate=$rate -v fields=$((loops * 120)) 'END {
  field = 1001 / 60000; error = $3 + field - samples / rate
  printf "%d rows for %d fields, and the last ends %.6f s from the last sample\n", NR - 1, fields, error
  exit !(NR - 1 == fields && error < field && error > -field) }' rows.csv
