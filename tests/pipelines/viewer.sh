#!/usr/bin/env bash
# Works the band viewer as a user does, in the X server that xvfb-run gives it. It leaves
# screen.png in the current folder.
set -euo pipefail

# Left is a plant and right is water. The alpha is infrared.
/usr/bin/python3 -c 'import sys
sys.stdout.buffer.write((bytes([40, 90, 30, 200]) * 320 + bytes([30, 50, 80, 10]) * 320) * 480)' >scene.rgba
gst-launch-1.0 -q filesrc location=scene.rgba ! rawvideoparse format=rgba width=640 height=480 ! \
  pngenc ! filesink location=scene.png

"$SCANLINE_BUILD/examples/band-viewer" scene.png >viewer.log &
viewer=$!
trap 'kill $viewer 2>/dev/null || true' EXIT

colour_in() {
  ffmpeg -v error -i "$1" -vf "format=rgb24,crop=1:1:$2:$3" -f rawvideo - | od -An -tu1 | xargs
}

# Waits until the window has a colour at a place.
shows() {
  for _ in {1..100}; do
    gst-launch-1.0 -q ximagesrc num-buffers=1 show-pointer=false ! videoconvert ! pngenc ! filesink location=screen.png
    [[ $(colour_in screen.png "$1" "$2") == "$3" ]] && return
    sleep 0.1
  done
  echo "At $1, $2 the window has $(colour_in screen.png "$1" "$2"), not $3"
  return 1
}

shows 40 440 "40 90 30"
xdotool mousemove 100 400 key b
shows 40 440 "200 40 90"

# Six tenths of class 2's 00d8ff, over the water's 10, 30 and 50.
xdotool key 2 mousemove 400 380 mousedown 1 mousemove 450 420 mouseup 1
shows 600 440 "4 142 173"
shows 40 440 "200 40 90"
grep 'Class 2 is trained on <400,380,51,41>' viewer.log

# NDVI is 2/3, which is 213. The palette is Viridis, and that is its entry.
xdotool key n
shows 40 440 "213 213 213"
xdotool key p p
shows 40 440 "144 215 67"
# The water keeps its class, over NDVI's -1/2, which is 59, 82 and 139.
shows 600 440 "24 163 209"
xdotool key w q
wait $viewer
[[ $(colour_in view-1.bmp 40 440) == "144 215 67" ]]

# It opens what it wrote. In a narrower window, a drag still means the pixels under it.
"$SCANLINE_BUILD/examples/band-viewer" view-1.bmp >viewer.log &
viewer=$!
shows 600 440 "24 163 209"
xdotool search --onlyvisible --name band-viewer windowsize 320 480
shows 300 440 "24 163 209"
xdotool mousemove 200 380 mousedown 1 mousemove 225 420 mouseup 1
# Six tenths of class 1's ffd800.
shows 300 440 "163 195 83"
grep 'Class 1 is trained on <400,380,51,41>' viewer.log
xdotool key q
wait $viewer

# A file for each band, at 16 bits.
for band in r g b a; do
  ffmpeg -v error -y -i scene.png -vf "extractplanes=$band,format=gray16le" $band.tif
done
"$SCANLINE_BUILD/examples/band-viewer" {r,g,b,a}.tif >viewer.log &
viewer=$!
shows 40 440 "40 90 30"
xdotool key b
shows 40 440 "200 40 90"
xdotool key q
wait $viewer
