#!/usr/bin/env bash
# Prints all that programs may rely on. tests/interface.txt is a copy, from which no line may go.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"

# Messages have no description to ask for, so each is made to come with all its fields.
messages() {
  gst-launch-1.0 -m "$@" ! fakesink | sed -nE 's/^Got message .*\(element\): //p' |
    awk -F', ' '{ for (i = 2; i <= NF; i++) if (match($i, /^[a-z0-9-]+=\([A-Za-z0-9]+\)/))
      print $1, "message", substr($i, 1, RLENGTH) }'
}

describe() {
  local ball file pair plugin
  "$root/scripts/describe.py" interface

  gst-launch-1.0 -q cvbstestsrc num-buffers=2 ! video/x-cvbs,format=U8,rate=28636363 ! filesink location=capture
  messages filesrc location=capture ! cvbsparse ! cvbsdec
  messages filesrc location=capture ! cvbsparse ! cvbsscope cursor=1
  for format in RGBA GRAY8; do
    messages videotestsrc num-buffers=1 ! video/x-raw,format=$format ! pixelprobe roi="<0,0,9,9>"
  done
  messages videotestsrc num-buffers=1 ! bandclassify class{1,2,3,4}-min="<1>"
  printf '[all]\nrectangle=0;0;720;480\n' >zones.ini
  messages cvbstestsrc pattern=spot spot-period=0.7 num-buffers=45 ! cvbsdec ! spottrack bin-duration=1 \
    zones-location=zones.ini location=positions.csv swings-location=swings.csv summary-location=summary.csv
  ball=(videotestsrc num-buffers=1 pattern=ball ! "video/x-raw,width=320,height=240" ! m.)
  messages "${ball[@]}" "${ball[@]}" \
    compositor name=m background=black sink_1::xpos=320 ! spottrack targets=2 csv-format=deeplabcut location=deeplabcut
  # Two bodies pass through each other, and then rest until the end.
  printf '[pen]\nrectangle=0;0;320;240\narena=true\n' >arenas.ini
  pair="if(lt(hypot((abs(X - 160) - abs(80 - 2 * min(N, 70))) / 2, Y - 120), 9), 200, 20)"
  ffmpeg -v error -f lavfi -i nullsrc=320x240:30:4 -vf "format=yuv420p,geq=lum='$pair':cb=128:cr=128" pair.y4m
  cat zones.ini >>arenas.ini
  messages filesrc location=pair.y4m ! decodebin ! spottrack mode=blob targets=2 zones-location=arenas.ini subject=pair \
    bouts-location=bouts.csv
  head -n 3 deeplabcut | tr -d '\r' | sed 's/^/spottrack deeplabcut heading /'
  # The guest's tests hold these against a device.
  cat "$root/tests/vm/interface.txt"
  for file in *.csv; do
    head -n 1 "$file" | tr -d '\r' | tr , '\n' | awk -v file="$file" '{ print "spottrack", file, "column", NR, $0 }'
  done

  for plugin in "$GST_PLUGIN_PATH"/*.so; do
    nm -D --defined-only "$plugin" | awk -v name="${plugin##*/}" '{ print name, "exports", $3 }'
  done
  (cd "$root/include" && grep -oE '^(#define SCANLINE_.*|scanline_.*)' scanline/*.h)
}

describe | LC_ALL=C sort -u
