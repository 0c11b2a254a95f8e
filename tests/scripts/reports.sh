#!/usr/bin/env bash
# Compiles the LaTeX report of each certificate, and uses the controls of its HTML report in headless Chromium.
#
#   tests/scripts/reports.sh [--latex-only] [--publishers] [CERT...]     by default, the gallery and a grammar of signs
#
#   --latex-only    needs only TeX, and neither draws pages nor opens a browser
#   --publishers    also puts each body in the classes of IEEE, ACM, LNCS and APS
#
# Pages and screenshots are left in $OUT (target/reports) to be looked at. $HOPUMP names the program, and
# $CHROMIUM the browser. Missing tools are installed with apt-get, and the browser's driver with npm.
set -euo pipefail

# A proof tree that shrinks to less than this percentage is too small to read.
readonly LEGIBLE=75

fail() {
    echo "reports.sh: $*" >&2
    exit 1
}

latex_only=false publishers=false
while [[ ${1:-} == -* ]]; do
    case $1 in
    --latex-only) latex_only=true ;;
    --publishers) publishers=true ;;
    *) fail "usage: reports.sh [--latex-only] [--publishers] [CERT...]" ;;
    esac
    shift
done

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
source "$checkout/tests/scripts/apt.sh"
out=${OUT:-$checkout/target/reports}
mkdir -p "$out"
out=$(cd "$out" && pwd)

install_tools() {
    local missing=()
    kpsewhich proof.sty >/dev/null 2>&1 || missing+=(texlive-latex-base texlive-latex-recommended texlive-latex-extra)
    kpsewhich lmodern.sty >/dev/null 2>&1 || missing+=(lmodern)
    if $publishers; then
        kpsewhich acmart.cls >/dev/null 2>&1 || missing+=(texlive-publishers texlive-plain-generic)
        kpsewhich ptmr7t.tfm >/dev/null 2>&1 || missing+=(texlive-fonts-recommended)
    fi
    if ! $latex_only; then
        command -v pdftoppm >/dev/null || missing+=(poppler-utils)
        command -v dot >/dev/null || missing+=(graphviz)
        command -v npm >/dev/null || missing+=(nodejs npm)
        command -v "${CHROMIUM:-chromium}" >/dev/null || missing+=(chromium)
    fi
    install_packages ${missing[@]+"${missing[@]}"}
    $latex_only || [[ -d $out/node_modules/playwright-core ]] ||
        npm install --silent --prefix "$out" playwright-core@1
}

# One run, from nothing, must give the final pages. $2 matches what only the class itself complains of.
compile() (
    local name=$1 excused=${2:-^$} smallest
    local faults='^(Overfull|Missing character)|Rerun|undefined|same identifier|has been referenced but'
    cd "$out"
    rm -f "$name".{aux,out} "$name".page-*.png
    max_print_line=1000 pdflatex -interaction=nonstopmode -halt-on-error "$name.tex" >/dev/null ||
        fail "see $out/$name.log"
    ! grep -aE "$faults" "$name.log" | grep -avE "^Package: |$excused" || fail "see $out/$name.log"
    smallest=$(awk 'BEGIN { least = 100 } /^hopump: shrunk/ && $4 < least { least = $4 } END { print least }' "$name.log")
    ((smallest >= LEGIBLE)) || fail "something has shrunk to $smallest%: see $out/$name.log"
    $latex_only || check_headings "$name"
    $latex_only || pdftoppm -png -r 70 -l 6 "$name.pdf" "$name.page"
    echo "$name: $(sed -n 's/^Output written.*(\([0-9]* pages*\),.*/\1/p' "$name.log"), smallest scale $smallest%"
)

# On the page itself, the heading of a table's second column ends where the cell below it does.
check_headings() {
    pdftotext -bbox "$out/$1.pdf" - | awk -F '"' '
        function at(y, x) { return page SUBSEP int(y + 0.5) SUBSEP int(x + 0.5) }
        /<page/ { page++ }
        /<word/ { for (up = 5; up < 25; up++) for (side = -1; side <= 1; side++) below[at($4 - up, $6 + side / 2)] = 1 }
        />(Nodes|Group)</ { heads[at($4, $6)] = 1 }
        END { for (head in heads) if (!(head in below)) exit 1 }' || fail "a heading is not over its column in $out/$1.pdf"
}

# The body goes twice into a paper, as two appendices would.
paper() {
    local name=$1 layout=$2 class=$3 packages=$4 excused=${5:-} text="\\input{$1.body}\\input{$1.body}"
    # Without the star, multicol may overfill a box of its own while it tries to balance a full last page.
    [[ $layout != multicols ]] || text="\\begin{multicols*}{2}$text\\end{multicols*}"
    # This class starts its columns with the title.
    [[ $layout != acm ]] || text="\\maketitle$text"
    printf '%s\n' "\\documentclass$class" "$packages" '\begin{document}' "$text" '\end{document}' \
        >"$out/$name.$layout.tex"
    compile "$name.$layout" "$excused"
}

check_latex() {
    local certificate=$1 name=$2
    local least='\usepackage{amsmath,amssymb,graphicx,proof}' links='\usepackage{hyperref,bookmark}'
    "$HOPUMP" explain "$certificate" --format latex >"$out/$name.tex"
    compile "$name"
    "$HOPUMP" explain "$certificate" --format latex --body >"$out/$name.body.tex"
    paper "$name" onecolumn '{article}' '\usepackage{amsmath,amssymb,graphicx,longtable,proof}'
    paper "$name" twocolumn '[twocolumn]{article}' "$least$links"
    paper "$name" multicols '{article}' "$least\\usepackage{multicol}"
    if $publishers; then
        paper "$name" ieee '[conference]{IEEEtran}' "$least" 'Font shape'
        # acmart has symbols of its own in place of amssymb's, and counts its pages in a second run.
        # Its balancing of the last page may overfill a column, as multicol's may.
        paper "$name" acm '[sigconf,balance=false]{acmart}' '\usepackage{proof}\title{A paper}\author{An author}' 'Rerun|TotPages|undefined references'
        paper "$name" lncs '{llncs}' "$least$links"
        paper "$name" aps '[aps,twocolumn]{revtex4-2}' "$least" 'Rerun'
    fi
}

# Its rules, its words and its question hold the signs that mean something to LaTeX or HTML.
prove_signs() {
    cat >"$out/signs.abnf" <<'ABNF'
sign-list = sign *( "  " sign )   ; \end{document} </pre> größe 日本
sign      = "\{}%#&<>_^~$`" / DQUOTE %x20-7E DQUOTE
          / %xE9.65E5 / "</script>"
ABNF
    "$HOPUMP" prove "$out/signs.abnf" --within '[^%]*%.*[`$]' -o "$out/signs.hopc" >/dev/null
}

install_tools
if [[ -z ${HOPUMP:-} ]]; then
    cargo build --quiet --manifest-path "$checkout/Cargo.toml" -p hopump
    HOPUMP=${CARGO_TARGET_DIR:-$checkout/target}/debug/hopump
fi

if (($# == 0)); then
    prove_signs
    set -- "$checkout"/certs/*.hopc "$out/signs.hopc"
fi

pages=()
for certificate in "$@"; do
    name=$(basename "$certificate" .hopc)
    check_latex "$certificate" "$name"
    $latex_only && continue
    "$HOPUMP" explain "$certificate" --format html >"$out/$name.html"
    pages+=("$out/$name.html")
    # A witness has only the index 0. An empty language and a property that holds have no tree to draw.
    draw=("$HOPUMP" sample "$certificate" --format dot --cut 200 --index)
    if graph=$("${draw[@]}" 1 2>/dev/null || "${draw[@]}" 0 2>/dev/null); then
        dot -Tpng -o "$out/$name.dot.png" <<<"$graph"
    fi
done
$latex_only || CHROMIUM=$(command -v "${CHROMIUM:-chromium}") NODE_PATH=$out/node_modules \
    node "$checkout/tests/scripts/browse.cjs" "${pages[@]}"
echo "All reports pass. What they made is in $out."
