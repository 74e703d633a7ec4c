#!/bin/sh
# Finds a Rust toolchain that is new enough, and writes src/$1 from src/$1.in.
set -eu

minimum=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' src/rust/Cargo.toml)

refuse() {
  cat >&2 <<END
------------------------------------------------------------------------
$1
trialpower is compiled with Rust, and needs cargo and rustc $minimum or newer.
Install them with rustup (https://rustup.rs), or run 'rustup update' if you
have it. Then install trialpower again.
------------------------------------------------------------------------
END
  exit 1
}

PATH="$PATH:${CARGO_HOME:-${HOME:-}/.cargo}/bin"
cargo=$(command -v cargo) || refuse "cargo was not found on the PATH or in ~/.cargo/bin."
rustc_version=$(rustc --version) || refuse "rustc was not found, or does not run."
echo "Using $(cargo --version)"
echo "Using $rustc_version"

minor() { echo "$1" | sed 's/^[^0-9]*1\.\([0-9]*\).*/\1/'; }
[ "$(minor "$rustc_version")" -ge "$(minor "$minimum")" ] || refuse "$rustc_version is too old."

sed "s|@CARGO_DIR@|$(dirname "$cargo")|" "src/$1.in" > "src/$1"
