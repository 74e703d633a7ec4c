#!/bin/sh
# Builds the static library, from src/, and leaves it at rust/libtrialpower.a.
# Usage: build-rust.sh [target triple]
set -eu

# TRIALPOWER_TARGET_DIR names a build folder to keep, which makes later builds quick.
target_dir=${TRIALPOWER_TARGET_DIR:-$PWD/rust/target/install}
triple=${1:-}
set -- --release --lib --locked --jobs 2 --manifest-path rust/Cargo.toml --target-dir "$target_dir"
[ -z "$triple" ] || set -- "$@" --target "$triple"

# A release tarball holds its crates, and must write nothing outside the build folder.
if [ -f rust/vendor.tar.xz ]; then
  tar -xJf rust/vendor.tar.xz -C rust
  export CARGO_HOME="$PWD/.cargo"
  mkdir -p "$CARGO_HOME"
  cp rust/vendor-config.toml "$CARGO_HOME/config.toml"
  set -- "$@" --offline
fi

cargo build "$@"
cp "$target_dir/$triple/release/libtrialpower.a" rust/libtrialpower.a
# Rust's standard library brings 2 MB of debug information, which Cargo leaves in a static library.
strip -S rust/libtrialpower.a 2> /dev/null || true
