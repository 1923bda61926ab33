#!/usr/bin/env bash
# Builds the Debian package, and leaves it in the current folder.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages "${run_packages[@]}" "${packaging_packages[@]}"
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# The tools write into the source and beside it, so they get a copy.
mkdir "$scratch/source"
cp -r "$root"/{debian,docs,gst,include,src,meson.build,meson_options.txt,README.md} "$scratch/source"
(cd "$scratch/source" && dpkg-buildpackage --build=binary --no-sign >&2)
cp "$scratch"/gstreamer1.0-scanline_*.deb .
ls gstreamer1.0-scanline_*.deb
