# For the scripts that use the oldest Rust that is promised, with its other targets. They source it from the root.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

arm=aarch64-unknown-linux-gnu
wasm=wasm32-unknown-unknown
version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml).0
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
toolchain=${GRAMMAR_TOOLCHAIN:-$target/toolchain-$version}
export CARGO_TARGET_DIR=$target/oldest

fail() {
    echo "$*" >&2
    exit 1
}

# Shows a command's output only if it fails.
quietly() {
    "$@" >"$work/log" 2>&1 || { cat "$work/log" >&2; fail "$* failed"; }
}

# Installs it if need be, and puts it first on the PATH.
use_oldest_rust() {
    if ! [ -x "$toolchain/bin/cargo" -a -d "$toolchain/lib/rustlib/$arm" -a -d "$toolchain/lib/rustlib/$wasm" ]; then
        command -v micromamba >/dev/null || fail "micromamba is not on the PATH, and is needed to install Rust $version"
        quietly micromamba create -y -p "$toolchain" -c conda-forge {rust,"rust-std-$arm","rust-std-$wasm"}="$version"
    fi
    export PATH=$toolchain/bin:$PATH RUSTC=$toolchain/bin/rustc
    [[ $("$RUSTC" --version) == "rustc $version "* ]] || fail "$toolchain does not have Rust $version"
}
