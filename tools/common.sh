# shellcheck shell=bash
# What the tasks share: packages, build directories and a private bus. They run from the top.
set -euo pipefail

CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/inverterd
BUILD_PACKAGES=(gcc libc6-dev meson ninja-build pkgconf libsystemd-dev libgpiod-dev libi2c-dev
    libinih-dev scdoc)
TEST_PACKAGES=(check dbus-daemon systemd libglib2.0-bin umockdev libumockdev-dev locales
    python3-dbus zsh fish sigrok-cli i2c-tools)
# Put before a long command, so that it does not run on when the task is killed.
# shellcheck disable=SC2034 # the tasks use it
ENDS_WITH_US=(setpriv --pdeathsig TERM)

say() {
    printf '==> %s\n' "$*" >&2
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

apt_update() {
    # A third-party source that fails must not stop us; a missing package will, and says more.
    as_root apt-get update -qq 2>/dev/null || say "apt-get update reported errors; going on"
}

# need PACKAGE...: installs those that are missing, as well as the build's own.
need() {
    local package missing=()
    if ! command -v apt-get >/dev/null; then
        say "Not Debian: make sure that you have the equivalents of ${BUILD_PACKAGES[*]} $*"
        return
    fi
    for package in "${BUILD_PACKAGES[@]}" "$@"; do
        [ "$(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    say "Installing ${missing[*]}"
    apt_update
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-install-recommends --no-remove "${missing[@]}" >/dev/null
}

# The Debian mirror that this machine uses.
mirror() {
    local uri
    for _ in 1 2; do
        # shellcheck disable=SC2016 # apt expands this
        uri=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
        [ -z "$uri" ] || break
        apt_update
    done
    echo "${uri:?this task needs a Debian mirror among the apt sources}"
}

# fetch KIND SUITE ARGUMENT...: runs apt-get in a new directory, which it prints, with a source
# list of its own. KIND is deb or deb-src. An --option=... applies to the package lists too.
fetch() {
    local work argument
    mkdir -p "$CACHE"
    work=$(mktemp -d "$CACHE/fetch.XXXXXX")
    mkdir -p "$work"/{lists,archives}/partial
    echo "$1 [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(mirror) $2 main" \
        >"$work/sources.list"
    local apt=(apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list"
        -o Dir::Etc::SourceParts=- -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work"
        -o "APT::Sandbox::User=$(id -un)")
    for argument in "${@:3}"; do
        [[ $argument != --option=* ]] || apt+=("$argument")
    done
    "${apt[@]}" update >&2 && (cd "$work" && "${apt[@]}" "${@:3}" >&2) && echo "$work"
}

# unpack NAME SUITE PACKAGE...: extracts packages under $CACHE/NAME without installing them, and
# prints that path. It is for those that conflict with the host's, or would start a service.
unpack() {
    local target=$CACHE/$1 suite=$2 work deb
    shift 2
    if [ ! -d "$target" ]; then
        say "Fetching $* from $suite"
        work=$(fetch deb "$suite" download "${@/%//$suite}") || return
        for deb in "$work"/*.deb; do dpkg -x "$deb" "$work/root" || return; done
        mv "$work/root" "$target"
        rm -rf "$work"
    fi
    echo "$target"
}

digest() {
    sha256sum | cut -c 1-12
}

# quietly COMMAND...: shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        echo "$output" >&2
        return 1
    }
}

# configure NAME OPTION...: sets up build/NAME once.
configure() {
    local directory=build/$1
    shift
    [ -f "$directory/build.ninja" ] || quietly meson setup "$directory" "$@"
}

# build NAME OPTION...
build() {
    say "Building build/$1"
    configure "$@"
    quietly ninja -C "build/$1"
}

# Builds build/gpiod-other against the major version of libgpiod that this machine does not have.
build_other_gpiod() {
    local root libraries
    if pkg-config --atleast-version=2 libgpiod; then
        root=$(unpack libgpiod1 bookworm libgpiod-dev libgpiod2)
    else
        root=$(unpack libgpiod2 bookworm-backports libgpiod-dev libgpiod3)
    fi
    libraries=$root/usr/lib/$(gcc -print-multiarch)
    mkdir -p build/gpiod-pkgconfig
    # Static, so that the program also runs where the other version is installed.
    sed -e "s|=/usr|=$root/usr|" -e "s|^Libs:.*|Libs: $libraries/libgpiod.a|" \
        "$libraries/pkgconfig/libgpiod.pc" >build/gpiod-pkgconfig/libgpiod.pc
    build gpiod-other --werror -Dtests=disabled -Dman=disabled \
        "-Dpkg_config_path=$PWD/build/gpiod-pkgconfig"
}

# run_tests NAME ARGUMENT...: 'meson test' in build/NAME, then the skipped tests and the totals.
run_tests() {
    local status=0
    meson test -C "build/$1" --no-rebuild --print-errorlogs "${@:2}" || status=$?
    awk -F '[ ,]+' '/^[0-9]+%: Checks:/ { all += $3; bad += $5 + $7 }
        /^Skipped, / { print; skipped++ }
        END { print all - bad " passed, " bad + 0 " failed" (skipped ? ", " skipped " skipped" : "") }' \
        "build/$1/meson-logs/testlog.txt"
    return "$status"
}

# has_sanitizer LIST: whether a program built with -fsanitize=LIST runs here. On ARM, gcc lacks some,
# and others fail with some kernels. On x86-64 the answer is always yes, so that no check is lost.
has_sanitizer() {
    [[ $(gcc -dumpmachine) != x86_64-* ]] || return 0
    mkdir -p build
    echo 'int main(void) { return 0; }' |
        gcc "-fsanitize=$1" -x c -o build/sanitizer-probe - 2>/dev/null &&
        build/sanitizer-probe 2>/dev/null
}

build_release() {
    build release -Dbuildtype=release -Db_lto=true -Dtests=disabled
}

# Starts a bus that stands in for the system bus until the script exits. Its files go in $SCRATCH.
start_private_bus() {
    SCRATCH=$(mktemp -d)
    trap stop_private_bus EXIT
    export DBUS_SYSTEM_BUS_ADDRESS=unix:path=$SCRATCH/bus INVERTERD_PANEL_DIR=$PWD/config/panels
    BUS_PID=$(dbus-daemon --fork --print-pid --config-file tests/support/bus.conf \
        --address "$DBUS_SYSTEM_BUS_ADDRESS")
}

stop_private_bus() {
    # shellcheck disable=SC2046 # one word for each job
    kill $(jobs -p) 2>/dev/null || true
    wait
    kill "$BUS_PID"
    rm -rf "$SCRATCH"
}

# start_simulator INVERTERD INVERTERCTL ARGUMENT...: returns once the daemon answers.
start_simulator() {
    "$1" "${@:3}" 2>"$SCRATCH/log" &
    until "$2" get-brightness >/dev/null 2>&1; do
        kill -0 $! 2>/dev/null || {
            cat "$SCRATCH/log" >&2
            exit 1
        }
        sleep 0.02
    done
}

# build_optimised TARGET...: a release build of those programs, in build/proof.
build_optimised() {
    need "${TEST_PACKAGES[@]}"
    say "Building build/proof"
    configure proof -Dbuildtype=release -Db_lto=true -Dtests=enabled -Dman=disabled
    quietly ninja -C build/proof "$@"
}
