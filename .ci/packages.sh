# Sourced by the other scripts.

# Installs those of these Debian packages that are missing.
install_packages() {
    local missing=() package sudo=()
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || sudo=(sudo)
    "${sudo[@]}" apt-get update -q
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "${missing[@]}"
}

# Installs a package unless a program of it is on the PATH already.
install_program() {
    command -v "$1" >/dev/null || install_packages "$2"
}
