#!/usr/bin/env bash
# Redraws the manual's pictures in docs/images.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../scripts/setup.sh"

install_packages "${run_packages[@]}" "${test_packages[@]}"
build_project -Dtests=enabled
cd "$root/docs/images"
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# sheet NAME COLUMNS WIDTH HEIGHT TILE...: each tile is "caption|pipeline", scaled to that size.
sheet() {
  local name=$1 columns=$2 width=$3 height=$4 tile index=0 pads="" branches="" words
  shift 4
  for tile; do
    pads+=" sink_$index::xpos=$((index % columns * (width + 4)))"
    pads+=" sink_$index::ypos=$(((height + 4) * (index / columns)))"
    branches+=" ${tile#*|} ! videoconvert ! video/x-raw,format=RGB"
    branches+=" ! capssetter caps=video/x-raw,interlace-mode=progressive ! videoscale add-borders=false method=lanczos"
    branches+=" ! video/x-raw,width=$width,height=$height,pixel-aspect-ratio=1/1"
    branches+=" ! textoverlay text=\"${tile%%|*}\" shaded-background=true shading-value=200 auto-resize=false"
    branches+=" font-desc=\"DejaVu-Sans 10\" halignment=left xpad=12 ypad=10"
    branches+=" ! videoconvert ! sheet.sink_$index"
    index=$((index + 1))
  done
  read -ra words <<<"compositor name=sheet background=white $pads ! video/x-raw,format=RGB \
    ! pngenc snapshot=true compression-level=9 ! filesink location=$name.png $branches"
  gst-launch-1.0 -q "${words[@]}"
  echo "Wrote docs/images/$name.png"
}

signal() {
  echo "cvbstestsrc num-buffers=1 pattern=$1"
}

sheet decoded 2 436 320 "|$(signal smpte) ! cvbsdec" "|$(signal zone-plate) ! cvbsdec"

tiles=()
for pattern in smpte bars75 bars100 ramp multiburst zone-plate spot; do
  tiles+=("$pattern|$(signal "$pattern") ! cvbsdec")
done
sheet patterns 4 240 176 "${tiles[@]}"

tiles=()
for damage in preset=vhs preset=antenna preset=long-cable noise=12.6 hum=30 invert=true "wow=0.5" \
  jitter=0.3 head-switch=3 dropouts=2000 ghost=0.4 bandwidth=1.5e6; do
  tiles+=("$damage|$(signal smpte) ! video/x-cvbs,format=F32LE ! cvbsimpair $damage ! cvbsdec")
done
sheet cvbsimpair 4 240 176 "${tiles[@]}"
"$build/tests/bench-limits" faults.png

# Each file is overwritten by every frame. The 3D comb needs a frame on each side of the last.
tiles=()
for part in "zone-plate|left=360 top=60 bottom=260" "smpte|left=270 right=270 top=300 bottom=100"; do
  for comb in notch 2d 3d; do
    file=$scratch/${part%%|*}-$comb.bmp
    gst-launch-1.0 -q cvbstestsrc num-buffers=4 pattern="${part%%|*}" ! cvbsdec comb=$comb ! \
      identity eos-after=3 ! bmpenc ! multifilesink location="$file"
    tiles+=("$comb|filesrc location=$file ! bmpdec ! videoconvert ! videocrop ${part#*|}")
  done
done
sheet comb 3 360 160 "${tiles[@]}"

shapes="videotestsrc num-buffers=1 pattern=pinwheel ! video/x-raw,format=GRAY8,width=960,height=704"
shapes+=" ! videoscale method=lanczos ! video/x-raw,width=240,height=176"
smooth="$(signal zone-plate) colour=false ! cvbsdec ! video/x-raw,format=GRAY8 ! fielddeint method=linear"
smooth+=" ! videocrop left=300 right=348 top=204 bottom=228 ! videoscale method=lanczos add-borders=false"
smooth+=" ! video/x-raw,width=300,height=220,pixel-aspect-ratio=1/1"

tiles=("input|$shapes")
for settings in prewitt "sobel threshold=200" "robinson direction=east negative=offset gain=0.2" \
  "kirsch gain=0.1" "laplacian negative=abs" "line direction=north" box; do
  tiles+=("${settings%% *}|$shapes ! edgefilter operator=$settings")
done
sheet edgefilter 4 240 176 "${tiles[@]}"

sheet propquant 3 300 220 \
  "bits=2|$smooth ! propquant bits=2" \
  "igs|$smooth ! propquant bits=2 diffusion=igs" \
  "floyd-steinberg|$smooth ! propquant bits=2 diffusion=floyd-steinberg" \
  "model=measured|$smooth ! propquant model=measured" \
  "hold=12|$smooth ! propquant hold=12" \
  "composite signal|$(signal ramp) ! propquant ! cvbsdec"

tiles=()
for palette in turbo viridis inferno grey thermal jet steps16; do
  tiles+=("$palette|$smooth ! pseudocolor palette=$palette")
done
sheet pseudocolor 4 240 176 "${tiles[@]}" "legend|$smooth ! pseudocolor legend=true"

sheet bmp 4 240 176 \
  "depth=24|$(signal smpte) ! cvbsdec ! bmpenc ! bmpdec" \
  "depth=4|$smooth ! bmpenc depth=4 ! bmpdec" \
  "depth=1|$smooth ! propquant bits=1 diffusion=floyd-steinberg ! bmpenc depth=1 ! bmpdec" \
  "grey-palette|$smooth ! bmpenc grey-palette=<0,0,255,255> ! bmpdec"

# Above, a spot that moves. Below, still rings that need every row.
tiles=()
for method in weave bob linear adaptive; do
  part="cvbsdec ! fielddeint method=$method ! videoconvert ! videocrop left=330 right=330"
  tiles+=("|cvbstestsrc num-buffers=2 pattern=spot ! $part top=228 bottom=228")
done
for method in weave bob linear adaptive; do
  rings="videotestsrc num-buffers=2 pattern=zone-plate kx2=40 ky2=20"
  rings+=" ! video/x-raw,format=GRAY8,width=120,height=48,interlace-mode=interleaved"
  tiles+=("$method|$rings ! fielddeint method=$method")
done
sheet fielddeint 4 240 96 "${tiles[@]}"

ball="videotestsrc pattern=ball num-buffers=70 background-color=0xff283038 ! video/x-raw,format=Y444,width=640,height=480"
zones="zones-location=$root/examples/zones.ini"
gst-launch-1.0 -q videotestsrc pattern=ball num-buffers=900 ! video/x-raw,width=640,height=480 ! \
  spottrack "$zones" scale-x=0.025 unit=cm plot-location=tracking-plot.png ! fakesink

# Only the last frame has the whole trail.
for view in video threshold; do
  read -ra words <<<"$ball ! spottrack overlay=true view=$view $zones roi=<20,20,600,440>"
  gst-launch-1.0 -q "${words[@]}" ! bmpenc ! multifilesink location="$scratch/$view.bmp"
done
sheet spottrack 2 480 360 "overlay|filesrc location=$scratch/video.bmp ! bmpdec" \
  "view=threshold|filesrc location=$scratch/threshold.bmp ! bmpdec"

# Each larva swims round its well, from its own place and at its own speed.
larvae="st(0, mod(X + 88, 104) - 52); st(1, mod(Y + 40, 104) - 52); st(2, X - ld(0) + 7 * (Y - ld(1)));"
larvae+=" st(3, ld(2) + N * (0.07 + 0.03 * sin(ld(2)))); st(4, ld(0) * cos(ld(3)) + ld(1) * sin(ld(3)) - 26);"
larvae+=" st(5, ld(1) * cos(ld(3)) - ld(0) * sin(ld(3))); if(lt(hypot(ld(4) / 4, ld(5) / 13), 1), 60, 190)"
ffmpeg -v error -f lavfi -i nullsrc=1280x960:30:1.5 -vf "format=yuv444p,geq=lum='$larvae':cb=128:cr=128" "$scratch/plate.y4m"
gst-launch-1.0 -q filesrc location="$scratch/plate.y4m" ! decodebin ! \
  spottrack mode=blob polarity=dark zones-location="$root/examples/plate.ini" overlay=true ! \
  videocrop left=16 top=64 right=536 bottom=584 ! videoconvert ! video/x-raw,format=RGB ! pngenc compression-level=9 ! \
  multifilesink location=tracking-plate.png

# scope NAME SOURCE SETTINGS
scope() {
  read -ra words <<<"$2 ! cvbsscope $3"
  gst-launch-1.0 -q "${words[@]}" ! videoconvert ! pngenc snapshot=true compression-level=9 ! filesink location="$1"
}

card="video/x-cvbs,format=U8,rate=28636363"
scope scope-waveform.png "$(signal smpte) ! $card" "cursor=22"
scope scope-vector.png "$(signal smpte) ! $card ! cvbsimpair noise=1" view=vector
scope "$scratch/0.png" "$(signal smpte) ! $card" view=raster
scope "$scratch/1.png" "$(signal multiburst) ! $card" view=spectrum
scope "$scratch/2.png" "$(signal smpte) ! $card ! cvbsimpair hum=16" "sweep=field response=luma"
scope "$scratch/3.png" "$(signal multiburst) ! $card" "sweep=two-lines line=100"
tiles=()
for index in 0 1 2 3; do
  tiles+=("|filesrc location=$scratch/$index.png ! pngdec")
done
sheet scope-views 2 640 480 "${tiles[@]}"

/usr/bin/python3 "$root/docs/make-scene.py" >"$scratch/scene"
scene="filesrc location=$scratch/scene ! rawvideoparse format=rgba width=640 height=480"
sheet bandmap 2 480 360 "bands=rgb|$scene ! bandmap" "transfer=percentile|$scene ! bandmap transfer=percentile" \
  "bands=irg|$scene ! bandmap bands=irg" "difference=ir|$scene ! bandmap difference=ir ! pseudocolor palette=viridis"
classes="bandclassify class1-min=<90,75,55,80> class1-max=<170,125,95,140> class2-max=<90,90,120,40>"
sheet bandclassify 2 480 360 "over the infrared band|$scene ! bandmap bands=i ! $classes" \
  "view=mask|$scene ! $classes view=mask"
sheet pixelprobe 1 640 480 "|$scene ! bandmap bands=irg ! pixelprobe x=430 y=330 roi=<340,250,90,80>"
