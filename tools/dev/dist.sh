#!/usr/bin/env bash
# Builds the release tarball, which holds its crates and so installs without a network.
set -euo pipefail

root=$PWD
stage=.build/dist
rm -rf "$stage"
mkdir -p "$stage/trialpower"
git ls-files -z --cached --others --exclude-standard | xargs -0 tar -cf - | tar -xf - -C "$stage/trialpower"

cd "$stage/trialpower/src/rust"
cargo vendor --locked --quiet vendor > /dev/null
tar -cf - vendor | xz -9 > vendor.tar.xz
rm -rf vendor

cd "$root/$stage"
# The vignettes are built from the vendored crates, which proves that they suffice.
env -u TRIALPOWER_TARGET_DIR R CMD build trialpower
mv trialpower_*.tar.gz "$root"
du -h "$root"/trialpower_*.tar.gz
