#!/usr/bin/env bash
# Fuzzes each parser with libFuzzer: briefly and with a fixed seed, or for SECONDS each with any seed.
#
#   tests/fuzz/run.sh [SECONDS [TARGET...]]
#
# What it finds is kept in build-fuzz/work/TARGET.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../../scripts/setup.sh"

install_packages "${run_packages[@]}" "${test_packages[@]}" "${fuzz_packages[@]}"
build_fuzzer
[[ -f $build/gst/libgstscanlinebmp.so ]] || build_project -Dtests=enabled
export GST_PLUGIN_PATH=$build/gst UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1 G_SLICE=always-malloc
export G_DEBUG=fatal-warnings LSAN_OPTIONS=suppressions=$root/tests/lsan.supp

write_bmp() {
  gst-launch-1.0 -q videotestsrc num-buffers=1 ! "video/x-raw,format=$1,width=9,height=4" ! bmpenc "${@:2}" ! \
    filesink location="seeds/$*"
}

write_seeds() {
  case $1 in
    bmp)
      write_bmp RGB
      write_bmp RGBA
      write_bmp GRAY8 depth=1
      write_bmp GRAY8 depth=4
      write_bmp GRAY8 rle=true
      write_bmp GRAY8 rle=true depth=4
      ;;
    palette)
      printf 'GIMP Palette\nName: a\n#\n0 0 0 black\n255 9 9 red\n' >seeds/gimp
      printf 'Index\tRed\tGreen\tBlue\n0\t0\t0\t0\n1\t0.5\t1\t1\n' >seeds/text
      printf 'Class id,R,G,B\n"a, b",0,"0,5",0\n#ff0000,1,0,0\n' >seeds/names
      head -c 768 /dev/zero >seeds/binary
      ;;
    zones) cp "$root"/examples/*.ini seeds ;;
    classes) printf '[class2]\nname=a\nmin=1;2;3;4\nmax=9\ncolour=#ff8000\nopacity=0.5\n[b]\nmin=1\n' >seeds/a ;;
    table) printf 'code;level\n0;0,5\n"200";1\n' >seeds/a ;;
    sidecar)
      gst-launch-1.0 -q cvbstestsrc num-buffers=1 ! cvbssync ! tbcsink location=a.tbc
      sed 's/"seqNo":1,/&"dropOuts":{"startx":[200],"endx":[300],"fieldLine":[50]},/' a.tbc.json >seeds/json
      rm -f a.tbc.json seeds/db
      /usr/bin/python3 -c 'import sqlite3, sys; sqlite3.connect("seeds/db").executescript(sys.stdin.read())' \
        <"$root/tests/fuzz/sidecar.sql"
      ;;
    *)
      for signal in 0 1 2 3; do
        printf '%b' "\\0$signal\\0$signal\\0$signal\\00\\0$signal\\00\\00\\0330\\00\\00\\00\\00" >"seeds/$signal"
      done
      ;;
  esac
}

fuzz() {
  local target=$1 work=$root/build-fuzz/work/$1 options
  mkdir -p "$work/seeds" "$work/corpus"
  cd "$work"
  write_seeds "$target"
  case $target in
    probe | decode) options=(-max_len=132 -runs=30) ;;
    sidecar) options=(-max_len=20000 -runs=2000) ;;
    *) options=(-max_len=2000 -runs=10000) ;;
  esac
  if [[ -n $seconds ]]; then
    options+=(-runs=-1 -max_total_time="$seconds")
  else
    rm -f corpus/*
    options+=(-seed=1)
  fi
  if ! FUZZ_TARGET=$target "$root/build-fuzz/tests/fuzzer" "${options[@]}" -timeout=60 corpus seeds >log 2>&1; then
    tail -n 60 log
    echo "$target: failed"
    return 1
  fi
  grep '^Done' log | sed "s/^/$target: /"
}

seconds=${1-}
targets=("${@:2}")
((${#targets[@]})) || targets=(decode probe sidecar bmp palette zones classes table)

# One target runs on each core. Statuses are collected by process id, since `wait -n` can miss a job.
pids=()
for target in "${targets[@]}"; do
  while (($(jobs -pr | wc -l) >= $(nproc))); do
    sleep 0.2
  done
  fuzz "$target" &
  pids+=($!)
done
status=0
for pid in "${pids[@]}"; do
  wait "$pid" || status=1
done
exit "$status"
