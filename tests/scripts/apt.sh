# shellcheck shell=bash
# For other scripts to source. They define `fail`.

# Installs these Debian packages, if any are named.
install_packages() {
    local root=()
    (($# > 0)) || return 0
    command -v apt-get >/dev/null || fail "please install the equivalents of: $*"
    ((EUID == 0)) || root=(sudo)
    ${root[@]+"${root[@]}"} apt-get update
    ${root[@]+"${root[@]}"} apt-get install --yes --no-install-recommends "$@"
}
