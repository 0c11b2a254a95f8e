#!/usr/bin/env bash
# Installs the programs outside the checkout, as a user would, and runs the main job with them:
# from a local git URL (the last commit) and from `cargo package` output (the working tree).
# Arguments go to `cargo install`: --debug makes the run shorter.
set -euo pipefail

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# The installs share one build folder, so that each dependency compiles once.
export CARGO_TARGET_DIR=$work/target
options=("$@")

fail() {
    echo "install.sh: $*" >&2
    exit 1
}

install_into() {
    local root=$1
    shift
    cargo install --quiet --root "$work/$root" ${options[@]+"${options[@]}"} "$@"
}

# The checker, with no prover beside it, accepts a proof from the gallery.
check_alone() (
    local root=$1
    [[ $(ls "$root/bin") == hopump-check ]] || fail "$root: more than the checker was installed"
    "$root/bin/hopump-check" "$checkout/certs" | tail -n 1
)

main_job() (
    PATH=$work/$1/bin:$PATH
    mkdir "$1-job" && cd "$1-job"
    printf 'S -> F e.\nF x -> x | a (F (b x)).\n' >pump.hog
    printf 'S -> a e | e.\n' >few.hog
    hopump prove pump.hog few.hog | tail -n 1
    hopump-check pump.hopc --grammar pump.hog --expect chain >/dev/null
    hopump-check few.hopc --grammar few.hog --expect finite >/dev/null
    hopump sample pump.hopc --index 2
    hopump explain pump.hopc --format html -o pump.html
    hopump archive pump.hopc few.hopc -o archive >/dev/null
    hopump-check archive | tail -n 1
)

echo "From a git URL"
install_into git --locked --git "file://$checkout" hopump-check
check_alone git
install_into git --locked --git "file://$checkout" hopump
main_job git

echo "From packages"
packages=(hopump-kernel hopump-reader hopump-manual hopump-check hopump)
(cd "$checkout" && cargo package --quiet --allow-dirty --no-verify "${packages[@]/#/--package=}")
for package in "${packages[@]}"; do
    mkdir -p "unpacked/$package"
    tar -xzf target/package/"$package"-[0-9]*.crate -C "unpacked/$package" --strip-components=1
    for licence in LICENSE-MIT LICENSE-APACHE; do
        [[ -s unpacked/$package/$licence ]] || fail "$licence is missing from $package"
    done
done

# Takes a package, and then those of ours that it depends on. It would ask a registry for them, so
# point it to the ones just unpacked. That changes its lock file, which rules out --locked.
install_unpacked() {
    local package=$1 dependency patches=()
    shift
    for dependency in "$@"; do
        patches+=(--config "patch.crates-io.$dependency.path='$work/unpacked/$dependency'")
    done
    install_into package --path "unpacked/$package" "${patches[@]}"
}

install_unpacked hopump-check hopump-kernel hopump-reader hopump-manual
check_alone package
install_unpacked hopump hopump-kernel hopump-reader hopump-manual hopump-check
main_job package

echo "Both ways of installing work."
