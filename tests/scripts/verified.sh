#!/usr/bin/env bash
# Builds the Coq proofs and the verified checker, and tests both.
#
#   tests/scripts/verified.sh [--all]
#
#   --all    compares the checkers on every certificate of the rule tests and the forgeries,
#            not a share, and has coqchk check the compiled proofs again
#
# Coq and OCaml are installed with apt-get if they are missing.
set -euo pipefail

fail() {
    echo "verified.sh: $*" >&2
    exit 1
}

case $* in
"") all=false rules_share=3 forgeries_share=20 ;;
--all) all=true rules_share=1 forgeries_share=1 ;;
*) fail "usage: verified.sh [--all]" ;;
esac

cd "$(dirname "${BASH_SOURCE[0]}")/../.."
source tests/scripts/apt.sh
readonly COQ=checker/coq CLOSED="Closed under the global context"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

install_tools() {
    { command -v coqc && command -v ocamlfind && command -v make; } >/dev/null ||
        install_packages coq ocaml-findlib make
}

coq() {
    coqc -q -Q "$COQ/theories" Hopump "$1"
}

bench() {
    cargo run --quiet --package hopump-tests --bin bench -- "$@"
}

# Print Assumptions also reports a check that is turned off. The search covers what the theorem
# does not use.
check_assumptions() {
    local banned='\b(Admitted|admit|Axioms?|Parameters?|Conjecture|bypass_check|Extract (Inlined|Constant|Inductive))\b|Unset .*Check'
    printf 'From Hopump Require Main.\nPrint Assumptions Main.accepted_claims_are_true.\n' >"$work/assumptions.v"
    [[ $(coq "$work/assumptions.v") == "$CLOSED" ]] || fail "the theorem has assumptions"
    ! grep -rnE --include='*.v' "$banned" "$COQ/theories" || fail "a proof is left open, or a check is off"
    echo "accepted_claims_are_true: $CLOSED"
    ! $all || coqchk -silent -o -Q "$COQ/theories" Hopump Hopump.Export Hopump.Examples Hopump.Erratum
}

check_directives_are_listed() {
    local name
    for name in $(sed -nE 's/^Extract (Inlined )?[A-Za-z]+ ([^ ]+).*/\2/p' "$COQ/driver/Extract.v"); do
        grep -qF "\`$name\`" docs/reference/trust.md || fail "docs/reference/trust.md does not list the extraction of $name"
    done
}

exits_with() {
    local expected=$1 status=0
    shift
    "$COQ/hopump-verified" "$@" >/dev/null 2>&1 || status=$?
    ((status == expected)) || fail "hopump-verified $* exits with $status, not $expected"
}

check_exit_codes() {
    local whole=certs/finite-four-bits.hopc
    head -c -1 "$whole" >"$work/short"
    { head -c 100 "$whole" && head -c 3000000 /dev/zero; } >"$work/damaged"
    truncate --size 65M "$work/oversized"
    : >"$work/blank"
    exits_with 0 "$whole"
    for file in short damaged oversized blank; do
        exits_with 1 "$work/$file" --json
    done
    exits_with 2
    exits_with 2 "$whole" --grammar
    exits_with 2 "$work/missing"
    exits_with 2 "$work"
}

hopump() {
    cargo run --quiet --release --bin hopump -- "$@"
}

# Certificates of format 3: with a source, with classes for letters, and with counts.
prove_questions() {
    local grammar=certs/timestamp.abnf folder=$work/questions
    mkdir "$folder"
    hopump prove "$grammar" -o "$folder/within.hopc" --within '\d{4}(-\d\d){2}T[^Z]{5,}Z'
    hopump prove "$grammar" -o "$folder/outside.hopc" --outside '.{10,35}'
    hopump prove "$grammar" -o "$folder/member.hopc" --member 2017-07-10T09:30Z
    hopump prove "$grammar" -o "$folder/stranger.hopc" --member '2017 "é'
    hopump prove "$grammar" -o "$folder/counted.hopc" --start date --count '[0-4]'
}

check_note_on_source() {
    "$COQ/hopump-verified" "$work/questions/member.hopc" >"$work/log"
    grep -q "about the translation" "$work/log" || fail "hopump-verified does not mention the source"
}

compare_checkers() {
    HOPUMP_KEEP=$work/rules cargo test --quiet --workspace --test rules >/dev/null
    HOPUMP_KEEP=$work/forgeries cargo test --quiet --workspace --test suite forgery >/dev/null
    bench agree certs tests/frozen/v*[0-9] tests/frozen/v2-words "$work/questions"
    bench agree "$work/rules" --every "$rules_share"
    bench agree "$work/forgeries" --every "$forgeries_share"
}

# The bytes of a certificate must not prove a theorem about other rules, or with another number.
is_refused() {
    hopump explain "certs/$1.hopc" --format coq | sed "$2" >"$work/changed.v"
    ! coq "$work/changed.v" >"$work/log" 2>&1 || fail "Coq accepts the export of $1 after $2"
    grep -q "Unable to unify" "$work/log" || fail "$(cat "$work/log")"
}

check_exports() {
    bench export certs
    bench export tests/exports
    bench export "$work/questions" --only within
    is_refused finite-four-bits '0,/"e"/s//"other"/'
    is_refused finite-four-bits 's/\(<=\|AtMost\) \([0-9]\)/\1 1\2/g'
    is_refused paper-doubling 's/tower 2/tower 1/; s/Build_chain 0 1 2/Build_chain 0 1 1/'
}

install_tools
make --silent --jobs "$(nproc)" -C "$COQ"
check_assumptions
check_directives_are_listed
check_exit_codes
prove_questions >/dev/null
check_note_on_source
compare_checkers
check_exports
echo "The verified checker passes."
