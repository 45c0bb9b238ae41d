#!/usr/bin/env bash
# Task: walk every state of every board, going on from where it stopped; --quick takes a few boards
source tools/common.sh

if [ "${1:---quick}" != --quick ]; then
    echo "run: walk takes only --quick" >&2
    exit 2
fi
build_optimised tests/walk

# A board's result holds only for the program and the profiles that gave it. The walk runs on a
# copy of the program, so that a build meanwhile cannot change it.
results=build/walk/$(cat build/proof/tests/walk config/panels/* | digest)
mkdir -p "$results"
[ -x "$results/walk" ] || cp build/proof/tests/walk "$results"

mapfile -t boards < <("$results/walk" "${1:---all}")
left=()
for board in "${boards[@]}"; do
    [ -f "$results/$board.passed" ] || left+=("$board")
done

say "Walking ${#left[@]} of ${#boards[@]} boards; each one's count goes to $results"
# shellcheck disable=SC2016 # the inner shell expands these
printf '%s\n' "${left[@]}" | xargs -r -P "$(nproc)" -n 1 sh -c \
    '"$0/walk" "$1" >"$0/$1.log" 2>&1 && mv "$0/$1.log" "$0/$1.passed" || { cat "$0/$1.log"; exit 1; }' \
    "$results"

cd "$results"
awk '{ states += $(NF - 3); moves += $(NF - 1) }
    END { printf "walk: %d boards, %d states, %.0f moves, no violation\n", NR, states, moves }' \
    "${boards[@]/%/.passed}"
