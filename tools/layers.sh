#!/usr/bin/env bash
# layers.sh BUILD: checks how the product's modules use each other. './run lint' calls it.
#
# A module is NAME.c with NAME.h. It needs another if it includes that one's header, or if its
# object file in the directory BUILD uses a symbol which that one defines.
set -euo pipefail
export LC_ALL=C

# Each layer, and those that it may use besides itself. The lib layers also use all above them here.
LIB_LAYERS=(base core capture edid state port inverter config control sim)
declare -A MAY_USE=(
    [cli]='lib/.*|cli/setup'
    [cli/setup]='lib/.*|cli'
    [daemon/base]='lib/.*'
    [daemon/display]='lib/.*|daemon/base'
    [daemon/dbus]='lib/(base|core|config|state)|daemon/(base|display)'
    [daemon/input]='lib/(base|core|config|port)|daemon/(base|display)'
    [daemon/probe]='lib/(base|edid|port|inverter|config)'
    [daemon]='lib/.*|daemon/.*'
)
below=none
for layer in "${LIB_LAYERS[@]}"; do
    MAY_USE[lib/$layer]=$below
    below+="|lib/$layer"
done
# Of daemon/display, the only modules that D-Bus and the inputs may use.
DISPLAY_INTERFACE='display|display_set|listener|reload|status|trial'

# Each of these prints lines of "MODULE OTHER".
includes() {
    local file header
    grep -r --include='*.[ch]' -oP '^#include "\K[^"]+' lib daemon cli |
        while IFS=: read -r file header; do
            for header in "$header" "lib/$header" "${file%/*}/$header"; do
                [ ! -f "$header" ] || echo "${file%.?} ${header%.h}"
            done
        done
}

symbols() {
    local file object
    while read -r file; do
        object=${file#*/}
        # Only one of the two libgpiod ports is in a build.
        for object in "$1/${file%%/*}"/*.p/"${object//\//_}.o"; do
            [ ! -f "$object" ] || nm --extern-only --format=posix "$object" | sed "s|^|${file%.c} |"
        done
    done < <(find lib daemon cli -name '*.c') |
        awk '$3 == "U" { uses[$1 " " $2] }
            $3 != "U" && $2 != "main" { owner[$2] = $1 }
            END { for (use in uses) { split(use, u); if (u[2] in owner) print u[1], owner[u[2]] } }'
}

failed=0
fail() {
    echo "run: $*" >&2
    failed=1
}

by_symbol=$(symbols "$1")
grep -qx 'daemon/main daemon/service' <<<"$by_symbol" || fail "$1 has no built daemon"
needs=$({ includes && echo "$by_symbol"; } | awk '$1 != $2' | sort -u)

while read -r module other; do
    from=${module%/*} to=${other%/*}
    [ "$from" != "$to" ] || continue
    # The header of the kernel module's interface.
    [[ $to != kernel || ! $from =~ ^(lib/port|daemon/input)$ ]] || continue
    [[ $to =~ ^(${MAY_USE[$from]:-none})$ ]] || fail "$module uses $other, but $from may not use $to"
    if [[ $from =~ ^daemon/(dbus|input)$ && $to = daemon/display ]]; then
        [[ ${other##*/} =~ ^($DISPLAY_INTERFACE)$ ]] || fail "$module may not use $other"
    fi
    [[ ! $other =~ ^(lib/inverter/driver|daemon/display/internal)$ ]] ||
        fail "$module uses $other, which is private to $to"
done <<<"$needs"

tsort <<<"$needs" >/dev/null || fail "the modules above need each other"

# A part of a controller is changed only through its own functions.
parts='sequencer|supervisor|monitor|inverter|wanted|fade|controller'
if grep -rnP "\b($parts)(\.|->)[][\w.>-]+ ([-+|&]?=) " lib/control daemon; then
    fail "these lines change another part's state; ask its owner, through a function"
fi

[ "$failed" = 0 ] || exit 1
echo "$(tr ' ' '\n' <<<"$needs" | sort -u | wc -l) modules, in layers, with no cycle"
