#!/usr/bin/env bash
# Tries each way of getting Scanline from a fresh clone of HEAD, with the clone gone afterwards.
# It installs into /usr and then takes that out again, so it needs root and is run only by CI.
set -Eeuo pipefail
trap 'echo "Failed: $BASH_COMMAND" >&2' ERR
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../../scripts/setup.sh"

install_packages "${run_packages[@]}" "${packaging_packages[@]}" git
unset "${!GST_@}"
if pkg-config --exists gstreamer-scanline-1.0; then
  echo "Scanline is installed already, and this would remove it." >&2
  exit 1
fi
sudo=()
((EUID == 0)) || sudo=(sudo)

scratch=$(mktemp -d)
cd "$scratch"
touch installed
uninstall() {
  xargs -r "${sudo[@]}" rm -f <"$scratch/installed"
  "${sudo[@]}" dpkg --purge gstreamer1.0-scanline >/dev/null 2>&1
  [[ ! -d /usr/include/scanline ]] || "${sudo[@]}" rmdir /usr/include/scanline
}
trap 'uninstall; "${sudo[@]}" rm -rf "$scratch"' EXIT

clone() {
  git -c advice.detachedHead=false clone -q "file://$root" "$1"
}

it_works() {
  local example build_it
  gst-launch-1.0 -q cvbstestsrc num-buffers=3 ! video/x-cvbs,format=U8,rate=28636363 ! filesink location=capture.u8
  gst-launch-1.0 -q filesrc location=capture.u8 ! cvbsparse ! cvbsdec ! filesink location=decoded.yuv
  [[ $(stat -c %s decoded.yuv) -eq $((3 * 720 * 480 * 2)) ]]
  gst-inspect-1.0 scanlinecapture | grep -E 'Filename +(/usr)?/lib'
  for example in examples/*.c; do
    # The command in its opening comment.
    build_it=$(awk '/^ \*   cc /, /pkg-config/ { print substr($0, 3) }' "$example")
    (cd examples && bash -c "$build_it -Wall -Werror")
    mv "${example%.c}" .
  done
  ./swing-table 4 >swings
  [[ $(grep -c ' 2\.00 ' swings) -eq 3 ]]
  uninstall
  if gst-inspect-1.0 --exists cvbsdec; then
    echo "It is still there." >&2
    return 1
  fi
}

echo "meson install"
clone clone
cp -r clone/examples .
# These are the flags of CI's own build, so ccache has the objects already.
meson setup -Dwerror=true --prefix=/usr clone/build clone >/dev/null
ninja -C clone/build >/dev/null
"${sudo[@]}" meson install -C clone/build --quiet
grep -E '^/.*\.(so|h|pc)$' clone/build/meson-logs/install-log.txt >installed
"${sudo[@]}" rm -rf clone
it_works

echo "The Debian package"
clone clone
package=$(clone/scripts/build-deb.sh 2>log) || { tail -n 40 log; exit 1; }
rm -rf clone
"${sudo[@]}" dpkg --install "$package" >/dev/null
it_works

echo "A subproject"
clone user/subprojects/scanline
cp user/subprojects/scanline/tests/install/meson.build examples/swing-table.c user
meson setup user/build user >/dev/null
grep -q -- '-O3 .*decoder\.c' user/build/compile_commands.json
ninja -C user/build >/dev/null
meson test -C user/build --print-errorlogs | grep -E '^Ok: +1 '
