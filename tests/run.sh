#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test. Arguments go to `meson test`.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../scripts/setup.sh"

install_packages "${run_packages[@]}" "${test_packages[@]}" "${emulation_packages[@]}"
build_project -Dtests=enabled
meson test -C "$build" --print-errorlogs "$@"
