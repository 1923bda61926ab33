# Sourced by the project's commands: installs what they need on Debian, and builds.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${SCANLINE_BUILD:-$root/build}
build_target=all

# shellcheck disable=SC2034 # each command picks its own
readonly run_packages=(gcc libc6-dev meson ninja-build pkg-config libcairo2-dev libv4l-dev
  libsqlite3-dev libyajl-dev
  libgstreamer1.0-dev libgstreamer-plugins-base1.0-dev gstreamer1.0-tools gstreamer1.0-plugins-base
  gstreamer1.0-plugins-good gstreamer1.0-x fonts-dejavu-core) \
  test_packages=(check ffmpeg gir1.2-gstreamer-1.0 gstreamer1.0-libav gstreamer1.0-plugins-bad
    gstreamer1.0-plugins-base-apps hacktv liblo-dev locales-all python3-gi time
    xauth xdotool xvfb) \
  fuzz_packages=(clang libclang-rt-dev) \
  packaging_packages=(build-essential debhelper) \
  lint_packages=(clang-format clang-tidy git mypy pyflakes3 shellcheck)

emulation_packages=()
# shellcheck disable=SC2034
if [[ $(uname -m) == x86_64 ]]; then
  emulation_packages=(busybox-static cpio gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    qemu-system-x86 qemu-user v4l-utils)
fi

install_packages() {
  local package missing=() sudo=()
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian, so install these or their equals yourself: $*" >&2
    return
  fi
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  echo "Installing ${missing[*]}" >&2
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    sudo=(sudo)
  fi
  "${sudo[@]}" apt-get -qq update
  # A machine that has just started is often busy with its own updates.
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=600 \
    -qq install --no-install-recommends "${missing[@]}" >/dev/null
}

# Sets up $build. The arguments are Meson options.
configure_project() {
  if [[ ! -f $build/build.ninja ]]; then
    meson setup "$@" "$build" "$root" >&2
  elif (($#)); then
    meson configure "$@" "$build" >&2
  fi
}

# Builds $build_target in $build. It returns failures itself, since `set -e` is off in a condition.
build_project() {
  configure_project "$@" || return
  ninja -C "$build" "$build_target" >&2 || return
  export GST_PLUGIN_PATH=$build/gst
}

build_fuzzer() {
  CC=clang build=$root/build-fuzz build_target=tests/fuzzer build_project -Dtests=enabled \
    -Dfuzzer=true -Db_lundef=false -Db_sanitize=address,undefined -Doptimization=2 -Ddebug=true
}
