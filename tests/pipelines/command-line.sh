#!/usr/bin/env bash
# What users type: the demo, pipes, and the pipelines printed in the manual. Prints TAP.
set -uo pipefail
shopt -s inherit_errexit

root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 1

# After a segmentation fault, gst-launch-1.0 would wait for a debugger, and so look like a hang.
mkdir bin
printf '#!/bin/sh\nexec %q --no-fault "$@"\n' "$(command -v gst-launch-1.0)" >bin/gst-launch-1.0
chmod +x bin/gst-launch-1.0
PATH=$scratch/bin:$PATH

readonly frame_bytes=$((720 * 480 * 2))
# gst-launch-1.0 gives one or the other, by whether the pipeline had started.
readonly launch_error="1 255"
count=0

# Runs a command as one test, which stops at its first failure. Descriptor 9 leads to the log
# whatever the test redirects.
check() {
  local name=$1 status
  shift
  (set -e; "$@") >log 2>&1 9>&1 </dev/null
  status=$?
  count=$((count + 1))
  if ((status == 0)); then
    echo "ok $count - $name"
  else
    echo "not ok $count - $name"
    sed 's/^/# /' log
  fi
}

# exits_with STATUSES COMMAND...: a crash must not pass for a refusal, so the statuses are listed.
exits_with() {
  local status=0
  "${@:2}" || status=$?
  [[ " $1 " != *" $status "* ]] || return 0
  echo "The status is $status, not one of $1: ${*:2}" >&9
  return 1
}

signal() {
  gst-launch-1.0 -q cvbstestsrc num-buffers="$1" ! video/x-cvbs,format=U8,rate=28636363 ! fdsink
}

pipes_give_what_a_file_gives() {
  local decode=(! cvbsparse ! cvbsdec ! filesink)
  gst-launch-1.0 -q filesrc location=capture.u8 "${decode[@]}" location=file.yuv
  signal 6 | gst-launch-1.0 -q fdsrc "${decode[@]}" location=pipe.yuv
  mkfifo fifo
  signal 6 >fifo &
  gst-launch-1.0 -q filesrc location=fifo "${decode[@]}" location=fifo.yuv
  wait $!
  [[ $(stat -c %s file.yuv) -eq $((6 * frame_bytes)) ]]
  cmp file.yuv pipe.yuv
  cmp file.yuv fifo.yuv
}

# The most that the parser ever holds, and then a long signal.
memory_stays_under_64_mb() {
  { head -c 15M /dev/zero; signal 300; } |
    command time -f %M -o peak gst-launch-1.0 -q fdsrc ! cvbsparse ! cvbsdec ! fakesink
  (($(<peak) < 64000000 / 1024))
}

demo_writes_pictures() {
  "$root/examples/demo.sh" "$@" >said
  grep -q "$scratch/demo-output" said
  [[ $(cat demo-output/[1-5]-*.png | grep -ac IHDR) -eq 5 ]]
  [[ $(head -c 2 demo-output/6-final.bmp) == BM ]]
  rm -r demo-output
}

# SMPTE's second bar is yellow.
demo_shows_colour() {
  "$root/examples/demo.sh" "$1" 2>said
  ffmpeg -v error -i demo-output/1-decoded.png -vf crop=1:1:130:100 -pix_fmt rgb24 -f rawvideo - | od -An -tu1 |
    awk 'END { exit !($1 > 150 && $2 > 150 && $3 < 50) }'
  [[ -z ${2-} ]] || grep "$2" said
}

demo_refuses_text() {
  exits_with "$launch_error" "$root/examples/demo.sh" "$root/COPYING" 2>said
  grep -q 'looks like text' said
}

# 200 pixels at 0.01 cm each, in a second.
swing_example_prints_its_table() {
  "$SCANLINE_BUILD/examples/swing-table" 4 >said
  [[ $(grep -cE ' (0\.99|1\.0[01]) +2\.00 ' said) -eq 3 ]]
}

# The spot is at 359.5 + 100 sin (pi t).
python_example_prints_positions() {
  "$root/examples/positions.py" >said
  awk '{ off = $2 - 359.5 - 100 * sin (3.14159 * $1); bad += off * off > 0.1 } END { exit bad || NR != 30 }' said
}

pushed_samples_are_decoded() {
  gst-launch-1.0 -q cvbstestsrc num-buffers=3 pattern=ramp ! video/x-cvbs,format=U8,rate=28636363 ! fdsink |
    "$SCANLINE_BUILD/examples/push-samples" >said
  [[ $(grep -cE '^0\.0(00|33|67) s  720x480  12[1-6]\.' said) -eq 3 ]]
  head -c 999 capture.u8 | exits_with 1 "$SCANLINE_BUILD/examples/push-samples" 2>said
  grep 'before one whole field' said
}

# Add a new line to the list with: tests/pipelines/interface.sh >tests/interface.txt
the_interface_is_as_listed() {
  "$root/tests/pipelines/interface.sh" >interface.txt
  # cvbsenc takes every raw format, and a newer GStreamer has more.
  LC_ALL=C comm -3 "$root/tests/interface.txt" interface.txt | sed '/^\tcvbsenc pad sink /d' | diff /dev/null -
}

# Mend them with: scripts/describe.py tables docs/*.md
property_tables_are_current() {
  local element
  cp -r "$root/docs" .
  "$root/scripts/describe.py" tables docs/*.md
  diff -r "$root/docs" docs
  for element in $(awk '$2 == "property" { print $1 }' "$root/tests/interface.txt" | uniq); do
    grep -q "properties of $element " "docs/$element.md"
  done
}

# Allows 10 s of processor time and 1 GB of address space. The limits are soft, so that going over
# ends it with SIGXCPU, which is not the timeout's signal.
launch_within_limits() (
  ulimit -S -t 10 -v 1000000 && timeout -s KILL 20 gst-launch-1.0 "$@" ! fakesink
)

# refused_quickly WORDS PIPELINE...
# gst-launch-1.0 may never end if the error comes before its main loop has started, hence 137.
refused_quickly() {
  exits_with "$launch_error 137" launch_within_limits -q "${@:2}" >said 2>&1
  grep -i "$1" said
}

what_is_over_a_limit_is_refused() {
  local picture=(videotestsrc num-buffers=1 !)
  cp picture.bmp huge.bmp
  printf '\0\0\1\0\0\0\1\0' | dd of=huge.bmp bs=1 seek=18 conv=notrunc
  truncate -s 8G huge
  refused_quickly "limit" filesrc location=huge.bmp ! bmpdec
  refused_quickly "limit" "${picture[@]}" video/x-raw,width=32769,height=1 ! bmpenc
  refused_quickly "limit" "${picture[@]}" video/x-raw,width=16385,height=2 ! spottrack
  refused_quickly "not enough memory" "${picture[@]}" video/x-raw,format=GRAY8,width=16000,height=16000 ! spottrack mode=blob
  refused_quickly "first 16" filesrc location=huge ! cvbsparse
  refused_quickly "too low" filesrc location=capture.u8 ! cvbsparse format=u8 rate=5999999
  refused_quickly "could not link" filesrc location=capture.u8 ! video/x-cvbs,format=U8,rate=100000001 ! cvbsdec
  refused_quickly "limit" "${picture[@]}" pseudocolor palette-location=huge
  refused_quickly "limit" "${picture[@]}" spottrack zones-location=huge
  refused_quickly "limit" "${picture[@]}" bandclassify classes-location=huge
  refused_quickly "limit" "${picture[@]}" bandmap red-table-location=huge
}

# A sidecar that is refused is only warned of, since the fields can do without it.
what_counts_too_many_is_refused() {
  local picture=(videotestsrc num-buffers=1 !) sidecar
  seq 4097 | sed 's/.*/[zone&]\ncircle=1;1;1/' >many.ini
  refused_quickly "more than 4096 zones" "${picture[@]}" spottrack zones-location=many.ini
  seq 5 | sed 's/.*/[kind&]\nmin=1/' >many.ini
  refused_quickly "more than 4 classes" "${picture[@]}" bandclassify classes-location=many.ini
  G_DEBUG='' gst-launch-1.0 -q "${picture[@]}" spottrack targets=65 location=few.csv ! fakesink 2>said
  grep "out of range for property 'targets'" said

  cp tape.tbc many.tbc
  { printf '{"fields":['; seq 6000001 | sed 's/.*/{},/'; } >fields.json
  { printf '{"fields":[{"dropOuts":{"startx":['; seq -s, 200002; } >dropouts.json
  for sidecar in fields.json dropouts.json; do
    mv $sidecar many.tbc.json
    launch_within_limits tbcsrc location=many.tbc >said
    grep "over the limit" said
  done
}

flac_is_told_its_elements() {
  refused_quickly "Put flacparse ! flacdec" filesrc location=capture.flac ! cvbsparse
}

# Rows must not wait in a buffer, so a source that never ends is given time and then killed.
a_killed_run_keeps_its_rows() {
  gst-launch-1.0 -q videotestsrc pattern=ball is-live=true ! spottrack location=killed.csv ! fakesink &
  for _ in {1..600}; do
    [[ -f killed.csv && $(wc -l <killed.csv) -ge 3 ]] && break
    sleep 0.05
  done
  kill -KILL $!
  exits_with 137 wait $!
  (($(wc -l <killed.csv) >= 3))
  awk -F, 'NF != 22 { exit 1 }' killed.csv
}

a_full_disk_leaves_whole_rows() {
  (trap '' XFSZ; ulimit -f 1; exits_with "$launch_error" gst-launch-1.0 -q videotestsrc pattern=ball ! \
    spottrack location=full.csv ! fakesink 2>&1) | cat >said
  grep -q 'Could not write "full.csv"' said
  (($(wc -l <full.csv) > 5))
  awk -F, 'NF != 22 { exit 1 }' full.csv
}

appended_output_is_kept() {
  echo earlier >all.csv
  gst-launch-1.0 -q videotestsrc num-buffers=2 ! spottrack location=/dev/stdout ! fakesink >>all.csv
  [[ $(cut -d, -f1 all.csv | xargs) == "earlier frame 0 1" ]]
}

a_reader_that_exits_leaves_the_summary() {
  exits_with "$launch_error" gst-launch-1.0 -q videotestsrc pattern=ball ! \
    spottrack location=/dev/stdout summary-location=left.csv ! fakesink 2>said | head -n 3
  grep 'Broken pipe' said
  grep '^0,all,' left.csv
}

# The FIFO is open for reading, and nothing reads it. Giving up on the FIFO is an error, if
# it has filled by then.
a_stalled_reader_does_not_block_stopping() {
  mkfifo stalled
  exits_with "0 $launch_error" timeout --foreground --preserve-status -k 60 -s INT 3 \
    gst-launch-1.0 -q videotestsrc pattern=ball ! \
    spottrack location=stalled summary-location=stalled.csv ! fakesink 3<>stalled
  grep '^0,all,' stalled.csv
}

a_killed_tbc_still_opens() {
  gst-launch-1.0 -q cvbstestsrc ! cvbssync ! tbcsink location=killed.tbc &
  for _ in {1..600}; do
    [[ -f killed.tbc.json && $(wc -l <killed.tbc.json) -ge 8 ]] && break
    sleep 0.05
  done
  kill -KILL $!
  exits_with 137 wait $!
  /usr/bin/python3 -m json.tool killed.tbc.json >/dev/null
  gst-launch-1.0 -q tbcsrc location=killed.tbc ! cvbsdec ! filesink location=killed.yuv
  (($(stat -c %s killed.yuv) >= 2 * frame_bytes))
}

players_open_captures() {
  gst-play-1.0 --no-interactive --videosink="filesink location=played.yuv" "$1"
  # The player may deinterlace.
  (($(stat -c %s played.yuv) >= 6 * frame_bytes))
}

ranges_join_into_the_whole() {
  local decode=(filesrc location=capture.u8 ! cvbsparse ! cvbsdec ! filesink)
  gst-launch-1.0 -q "${decode[@]}" location=whole.yuv
  "$SCANLINE_BUILD/examples/decode-range" 0 0.11 "${decode[@]}" location=1.yuv
  "$SCANLINE_BUILD/examples/decode-range" 0.11 99 "${decode[@]}" location=2.yuv
  [[ $(stat -c %s 1.yuv) -eq $((3 * frame_bytes)) ]]
  cat 1.yuv 2.yuv | cmp - whole.yuv
  exits_with 1 "$SCANLINE_BUILD/examples/decode-range" 0 1 "${decode[@]}" location=3.yuv \
    audiotestsrc ! fakesink 2>said
  grep 'more than one source' said
  exits_with 1 "$SCANLINE_BUILD/examples/decode-range" 600 1200 "${decode[@]}" location=3.yuv 2>said
  grep 'ends at 0.200 s' said
  "$SCANLINE_BUILD/examples/decode-range" 0 0.1 filesrc location=capture.u8 ! cvbsparse format=u8 rate=40000000 ! \
    cvbsdec ! fakesink 2>said
  grep 'No sync' said
}

progress_has_a_percentage() {
  gst-launch-1.0 filesrc location=capture.u8 ! cvbsparse ! cvbsdec ! progressreport format=percent ! fakesink >said
  grep -E '[0-9]\.[0-9] %\)' said
}

# Runs the recipe that writes a file, and asks FFmpeg for the streams' properties.
recipe_gives() {
  local command
  command=$(printed_pipelines | grep -F "filesink location=$1")
  bash -e -o pipefail -c "$command"
  diff <(echo "$3") <(ffprobe -v error -count_frames -show_entries "$2" -of csv=p=0 "$1" | grep . | sort -u | xargs)
}

# A window becomes a sink that stops by itself, and takes only square pixels as ximagesink does.
# A grabber or a card becomes a simulation.
printed_pipeline_runs() {
  cp capture.u8 kept.u8
  local command
  command=$(sed -E 's|autovideosink|video/x-raw,pixel-aspect-ratio=1/1 ! fakesink num-buffers=3|; s|/dev/cxadc0|capture.u8|
    s/analogsrc[^!]*/cvbstestsrc num-buffers=3 ! cvbsdec /' <<<"$1")
  timeout 120 bash -e -o pipefail -c "$command"
  mv kept.u8 capture.u8
}

printed_pipelines() {
  cat "$root/README.md" "$root"/docs/*.md "$root"/gst/*/*.c |
    sed -E 's/^ \*//' | sed -e ':join' -e '/\\$/{N; s/\\\n//; b join}' |
    sed -nE 's/^ *(gst-launch-1\.0 .*)/\1/p' | tr -s ' ' | sort -u
}

make_inputs() {
  signal 6 >capture.u8
  cp "$root"/examples/*.ini .
  gst-launch-1.0 -q videotestsrc pattern=ball num-buffers=5 ! video/x-raw,width=1280,height=960 ! jpegenc ! avimux ! \
    filesink location=mouse.avi
  tee box.avi pair.avi <mouse.avi >plate.avi
  gst-launch-1.0 -q videotestsrc ! bmpenc snapshot=true ! filesink location=picture.bmp
  gst-launch-1.0 -q videotestsrc ! video/x-raw,format=RGBA ! pngenc snapshot=true ! filesink location=scene.png
  gst-launch-1.0 -q videotestsrc ! video/x-raw,format=GRAY8 ! pngenc snapshot=true ! fdsink |
    tee red.png green.png blue.png >infrared.png
  /usr/bin/python3 "$root/docs/make-scene.py" >scene.rgba
  ffmpeg -v error -f rawvideo -pix_fmt rgba -s 640x480 -i scene.rgba -pix_fmt rgba64le -f rawvideo scene.rgba64
  cp capture.u8 'a "tape" ! 1.u8'
  gst-launch-1.0 -q filesrc location=capture.u8 ! cvbsparse ! cvbssync ! tbcsink location=tape.tbc
  gst-launch-1.0 -q audiotestsrc num-buffers=9 ! wavenc ! filesink location=sound.wav
  { head -c 5M /dev/zero; cat capture.u8; } >late.u8
  ffmpeg -v error -f u8 -ar 28636 -i capture.u8 capture.flac
}

check "the inputs are made" make_inputs
check "pipes give what a file gives" pipes_give_what_a_file_gives
check "memory stays under 64 MB" memory_stays_under_64_mb
check "the demo simulates a capture" demo_writes_pictures
check "the demo decodes a capture with an awkward name" demo_writes_pictures 'a "tape" ! 1.u8'
check "the demo waits for a late signal, and warns" demo_shows_colour late.u8 "No sync at"
check "the demo reads FLAC" demo_shows_colour capture.flac
check "the demo reads a .tbc file" demo_shows_colour tape.tbc
check "the demo refuses a text file" demo_refuses_text
check "the swing example prints its table" swing_example_prints_its_table
check "the Python example prints positions" python_example_prints_positions
check "pushed samples are decoded" pushed_samples_are_decoded
check "the interface is as listed" the_interface_is_as_listed
check "the property tables are current" property_tables_are_current
check "what is over a limit is refused" what_is_over_a_limit_is_refused
check "what counts too many is refused" what_counts_too_many_is_refused
check "FLAC is told its elements" flac_is_told_its_elements
check "Python reads the tracking meta" /usr/bin/python3 "$root/tests/pipelines/meta.py"
# By default the server starts afresh whenever it has no client, and turns one away meanwhile.
check "the band viewer works in a window" xvfb-run -a -s "-screen 0 640x480x24 -noreset" "$root/tests/pipelines/viewer.sh"
check "a killed run keeps its rows" a_killed_run_keeps_its_rows
check "a full disk leaves whole rows" a_full_disk_leaves_whole_rows
check "output appended by the shell is kept" appended_output_is_kept
check "a reader that exits leaves the summary" a_reader_that_exits_leaves_the_summary
check "a stalled reader does not block stopping" a_stalled_reader_does_not_block_stopping
check "a killed .tbc still opens" a_killed_tbc_still_opens
check "gst-play opens a raw capture" players_open_captures capture.u8
check "gst-play opens a tbc URI" players_open_captures tbc://tape.tbc
check "ranges join into the whole" ranges_join_into_the_whole
check "progressreport has a percentage" progress_has_a_percentage
check "the archive recipe keeps its flags" recipe_gives master.mkv \
  stream=codec_name,pix_fmt,sample_aspect_ratio:frame=interlaced_frame,top_field_first \
  "1,1 ffv1,10:11,yuv422p10le flac"
check "the viewing recipe is progressive" recipe_gives viewing.webm \
  stream=codec_name,field_order,nb_read_frames "vp9,progressive,12"
mapfile -t pipelines < <(printed_pipelines)
check "the manual has pipelines" test "${#pipelines[@]}" -gt 0
for pipeline in "${pipelines[@]}"; do
  check "$pipeline" printed_pipeline_runs "$pipeline"
done
echo "1..$count"
