#!/usr/bin/env bash
# Task: show the daemon on a simulated board; with --shell, stay in a shell where inverterctl works
source tools/common.sh

if [ "${1:---shell}" != --shell ]; then
    echo "run: demo takes only --shell" >&2
    exit 2
fi

need dbus-daemon
build_release
start_private_bus
export PATH=$PWD/build/release/cli:$PATH

# 'inverterctl setup' writes a config and profiles, so it gets copies.
cp -r config/panels "$SCRATCH"
INVERTERD_PANEL_DIR=$SCRATCH/panels
cp tools/demo.conf "$SCRATCH/inverterd.conf"
start_simulator build/release/daemon/inverterd inverterctl --simulate=auo-b141ew03-vb \
    --config "$SCRATCH/inverterd.conf" --state-dir "$SCRATCH/state"

if [ $# -gt 0 ]; then
    say "A simulated panel is running. Try 'inverterctl --help' or 'inverterctl setup'; 'exit' stops it all."
    say "Use no sudo here. The daemon's log is $SCRATCH/log."
    say "Its config is $SCRATCH/inverterd.conf; give that path to check-config."
    PS1='(inverterd demo) \$ ' bash --norc -i || true
    exit 0
fi

show() {
    printf '$ inverterctl %s\n' "$*"
    inverterctl "$@" 2>&1
}

show on
show set-brightness 40%
show status
if show set-brightness 9mA; then
    echo "run: that should have been refused" >&2
    exit 1
fi

echo "# The inverter stops answering: the lamp goes off by its pin, and returns with the bus."
exec {changes}< <(exec inverterctl watch)
watcher=$!
await() {
    local line
    while read -r line <&"$changes"; do
        echo "  $line"
        [[ $line != *"$1"* ]] || return 0
    done
    return 1
}
await "on, 40 %" >/dev/null
show simulate bus-error
await "fault (bus-error)"
show simulate none
await "on, 40 %"
kill "$watcher"

show off
show trace
