#!/usr/bin/env bash
# Decodes a capture, or a simulated one, and writes a picture from each stage of the chain to
# ./demo-output.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../scripts/setup.sh"

if (($# > 1)) || [[ ${1-} == -h || ${1-} == --help ]]; then
  echo "usage: $0 [CAPTURE]"
  exit $(($# > 1 ? 2 : 0))
fi
if (($#)) && [[ ! -r $1 || -d $1 ]]; then
  echo "$0: cannot read the capture '$1'" >&2
  exit 1
fi

install_packages "${run_packages[@]}"
# shellcheck disable=SC2119 # no options
build_target=demo build_project
out=$PWD/demo-output
mkdir -p "$out"

capture=${1-$out/simulated.u8}
if (($# == 0)); then
  gst-launch-1.0 -q cvbstestsrc num-buffers=4 ! video/x-cvbs,format=U8,rate=28636363 ! \
    fdsink >"$capture"
fi

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# A pipe or a device can be read only once, so its first part is kept for all the pictures.
if [[ ! -f $capture ]]; then
  head -c 40M -- "$capture" >"$scratch/capture"
  capture=$scratch/capture
fi
case $capture in
  *.tbc) source=(tbcsrc location="$capture") ;;
  *.flac) source=(filesrc location="$capture" ! flacparse ! flacdec ! cvbsparse) ;;
  *.wav) source=(filesrc location="$capture" ! wavparse ! cvbsparse) ;;
  *) source=(filesrc location="$capture" ! cvbsparse) ;;
esac

# The pictures are of the first whole frame with a signal, in the first few seconds.
LC_ALL=C.UTF-8 gst-launch-1.0 -m "${source[@]}" ! cvbsdec ! fakesink num-buffers=120 >"$scratch/messages"
sed -n 's/^WARNING: from element [^ ]* /Warning: /p' "$scratch/messages" >&2
read -r start stop < <(awk -F 'timestamp=.guint64.' '/cvbsdec, locked=.boolean.true/ { found = $2 + 0; exit }
  END { start = found > 5e7 ? found + 5e7 : 0; printf "%.0fe-9 %.0fe-9\n", start, start + 2e8 }' "$scratch/messages")

# Writes the named file from the capture, through the elements given.
save() {
  local file=$out/$1
  shift
  "$build/examples/decode-range" "$start" "$stop" "${source[@]}" ! "$@" ! filesink location="$scratch/picture"
  mv "$scratch/picture" "$file"
  echo "Wrote $file"
}

# The first frame, as a PNG in square pixels.
picture() {
  save "$1.png" "${@:2}" ! videoconvert ! videoscale ! \
    video/x-raw,format=RGB,height=480,pixel-aspect-ratio=1/1 ! pngenc snapshot=true
}

stage=(cvbsdec)
picture 1-decoded "${stage[@]}"
stage+=(! fielddeint)
picture 2-deinterlaced "${stage[@]}"
stage+=(! edgefilter operator=prewitt)
picture 3-edges "${stage[@]}"
stage+=(! propquant)
picture 4-quantized "${stage[@]}"
stage+=(! pseudocolor)
picture 5-pseudocolour "${stage[@]}"
save 6-final.bmp "${stage[@]}" ! bmpenc snapshot=true
