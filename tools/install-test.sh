#!/usr/bin/env bash
# Task: check the package with lintian, and that a fresh clone installs the same files and runs
source tools/common.sh

need lintian git dbus-daemon
bash tools/deb.sh
say "lintian"
lintian --allow-root --fail-on error build/deb/*.deb

start_private_bus
unset INVERTERD_PANEL_DIR
git clone --quiet "file://$PWD" "$SCRATCH/clone"

say "Comparing the package with 'meson install'"
listing() {
    # Debian compresses the manual, and adds its own changelog and copyright.
    (cd "$1" && find . -type f | sed 's/\.gz$//' | grep -vE '/(changelog|copyright)[^/]*$' | sort)
}
dpkg -x build/deb/inverterd_*.deb "$SCRATCH/package"
quietly meson install -C build/deb/source/obj-* --destdir "$SCRATCH/installed"
diff <(listing "$SCRATCH/package") <(listing "$SCRATCH/installed")

# Loading it would add a tenth to the time of each command.
if [ "$(uname -m)" = x86_64 ] && readelf -d "$SCRATCH/package/usr/bin/inverterctl" | grep 'libm\.so'; then
    echo "run: inverterctl must not need libm" >&2
    exit 1
fi

say "Installing a clone under its own prefix, and running it with the checkout gone"
quietly meson setup "$SCRATCH/clone/build" "$SCRATCH/clone" --prefix "$SCRATCH/prefix" \
    -Dtests=disabled -Dbuildtype=plain
quietly meson install -C "$SCRATCH/clone/build"
rm -rf "$SCRATCH/clone"
cd "$SCRATCH"
start_simulator prefix/bin/inverterd prefix/bin/inverterctl --simulate
prefix/bin/inverterctl on
prefix/bin/inverterctl status --json | grep -q '"panel": "auo-b141xg09-v2".*"state": "on"'
say "The installed product runs"
