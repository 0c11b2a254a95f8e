#!/usr/bin/env bash
# Seeds one fuzz target from certs/ and samples/, and runs it.
# Usage: tests/fuzz/run.sh hog|hrs|inf|words|abnf|ebnf|iso|gbnf|question|regex|certificate [SECONDS]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

target=${1:?name a target: hog, hrs, inf, words, abnf, ebnf, iso, gbnf, question, regex or certificate}
seconds=${2:-600}
corpus=corpus/$target

mkdir -p "$corpus"
case $target in
    hog) cp ../../certs/*.hog samples/*.hog "$corpus" ;;
    words) cp ../../certs/*.cfg samples/*.cfg "$corpus" ;;
    iso) cp samples/*.isoebnf "$corpus" ;;
    certificate) cp ../../certs/*.hopc "$corpus" ;;
    *) cp samples/*."$target" "$corpus" ;;
esac

# The project has no unsafe code, so a sanitizer would only slow it. Without one, stable Rust will do.
cargo fuzz run --fuzz-dir . --sanitizer none --codegen-units 16 "$target" "$corpus" -- \
    -max_total_time="$seconds" -timeout=60 -rss_limit_mb=2000 -print_final_stats=1
