#!/usr/bin/env bash
# Task: walk every state of every board, going on from where it stopped; --quick takes a few boards
source tools/common.sh

if [ "${1:---quick}" != --quick ]; then
    echo "run: walk takes only --quick" >&2
    exit 2
fi
build_optimised tests/walk

# A board's result holds only for the program and the profiles that gave it. The walk runs on a
# copy of both, so that a build or an edit meanwhile cannot change them.
mkdir -p build/walk
copy=$(mktemp -d build/walk/new.XXXXXX)
cp -r build/proof/tests/walk config/panels "$copy"
results=build/walk/$(cat "$copy/walk" "$copy"/panels/* | digest)
if [ -d "$results" ]; then rm -r "$copy"; else mv -T "$copy" "$results"; fi
export INVERTERD_PANEL_DIR=$results/panels

if ! list=$("$results/walk" "${1:---all}") || [ -z "$list" ]; then
    echo "run: $results/walk lists no board" >&2
    exit 1
fi
mapfile -t boards <<<"$list"
left=()
for board in "${boards[@]}"; do
    [ -f "$results/$board.passed" ] || left+=("$board")
done

say "Walking ${#left[@]} of ${#boards[@]} boards; each one's count goes to $results"
# shellcheck disable=SC2016 # the inner shell expands these
printf '%s\n' "${left[@]}" | "${ENDS_WITH_US[@]}" xargs -r -P "$(nproc)" -n 1 sh -c '
    log=$0/$1.$$.log
    "$0/walk" "$1" >"$log" 2>&1 && mv "$log" "$0/$1.passed" && exit
    cat "$log"
    echo "run: board $1 failed" >&2
    exit 1' "$results"

cd "$results"
awk '{ states += $(NF - 3); moves += $(NF - 1) }
    END { printf "walk: %d boards, %d states, %.0f moves, no violation\n", NR, states, moves }' \
    "${boards[@]/%/.passed}"
