#!/usr/bin/env bash
# Compiles the LaTeX report of each certificate, and uses the controls of its HTML report in headless Chromium.
#
#   tests/scripts/reports.sh [CERT...]     by default, the gallery
#
# Pages and screenshots are left in $OUT (target/reports) to be looked at. $HOPUMP names the program, and
# $CHROMIUM the browser. Missing tools are installed with apt-get, and the browser's driver with npm.
set -euo pipefail

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
out=${OUT:-$checkout/target/reports}
mkdir -p "$out"
out=$(cd "$out" && pwd)
(($# > 0)) || set -- "$checkout"/certs/*.hopc

fail() {
    echo "reports.sh: $*" >&2
    exit 1
}

install_tools() {
    local missing=() root=()
    kpsewhich proof.sty >/dev/null 2>&1 || missing+=(texlive-latex-base texlive-latex-recommended texlive-latex-extra)
    kpsewhich lmodern.sty >/dev/null 2>&1 || missing+=(lmodern)
    command -v pdftoppm >/dev/null || missing+=(poppler-utils)
    command -v dot >/dev/null || missing+=(graphviz)
    command -v npm >/dev/null || missing+=(nodejs npm)
    command -v "${CHROMIUM:-chromium}" >/dev/null || missing+=(chromium)
    if ((${#missing[@]} > 0)); then
        command -v apt-get >/dev/null || fail "please install the equivalents of: ${missing[*]}"
        ((EUID == 0)) || root=(sudo)
        ${root[@]+"${root[@]}"} apt-get update
        ${root[@]+"${root[@]}"} apt-get install --yes --no-install-recommends "${missing[@]}"
    fi
    [[ -d $out/node_modules/playwright-core ]] || npm install --silent --prefix "$out" playwright-core@1
}

# A longtable needs a second run to settle its columns.
compile() (
    local name=$1
    cd "$out"
    for _ in 1 2; do
        pdflatex -interaction=nonstopmode -halt-on-error "$name.tex" >/dev/null || fail "see $out/$name.log"
    done
    ! grep -E '^(Overfull|Missing character)' "$name.log" || fail "something is off the page: see $out/$name.log"
)

check_latex() {
    local certificate=$1 name=$2
    "$HOPUMP" explain "$certificate" --format latex >"$out/$name.tex"
    compile "$name"
    rm -f "$out/$name".page-*.png
    pdftoppm -png -r 70 -l 12 "$out/$name.pdf" "$out/$name.page"

    # The body goes twice into a paper with a narrow page, as two appendices would.
    "$HOPUMP" explain "$certificate" --format latex --body >"$out/$name.body.tex"
    printf '%s\n' '\documentclass{article}' '\usepackage{amsmath,amssymb,graphicx,longtable,proof}' \
        '\begin{document}\appendix' "\\input{$name.body}\\input{$name.body}" '\end{document}' >"$out/$name.paper.tex"
    compile "$name.paper"
    echo "$name: $(pdfinfo "$out/$name.pdf" | awk '/^Pages/ { print $2 }') pages," \
        "$(grep -c 'was shrunk' "$out/$name.log") proof trees shrunk"
}

install_tools
if [[ -z ${HOPUMP:-} ]]; then
    cargo build --quiet --manifest-path "$checkout/Cargo.toml" -p hopump
    HOPUMP=${CARGO_TARGET_DIR:-$checkout/target}/debug/hopump
fi

pages=()
for certificate in "$@"; do
    name=$(basename "$certificate" .hopc)
    check_latex "$certificate" "$name"
    "$HOPUMP" explain "$certificate" --format html >"$out/$name.html"
    pages+=("$out/$name.html")
    # A bound has no tree to draw, and Graphviz is slow on a large one.
    if size=$("$HOPUMP" sample "$certificate" --index 1 --format size 2>/dev/null) && ((${#size} <= 3)); then
        "$HOPUMP" sample "$certificate" --index 1 --format dot | dot -Tpng -o "$out/$name.dot.png"
    fi
done
CHROMIUM=$(command -v "${CHROMIUM:-chromium}") NODE_PATH=$out/node_modules \
    node "$checkout/tests/scripts/browse.cjs" "${pages[@]}"
echo "All reports pass. Pages and screenshots are in $out."
