#!/usr/bin/env bash
# Task: run every check, or the PARTs that are named, and end with a table; --help lists them
source tools/common.sh

# Each row is a part's name, and the task that it runs.
PARTS=(
    'lint           lint'
    'demo           demo'
    'test           test'
    'mutants        mutants'
    'threads        threads'
    'coverage       coverage'
    'fuzz           fuzz 60'
    'install        install-test'
    'armhf          arm-test --arch armhf'
    'arm64          arm-test --arch arm64'
    'arm-programs   arm-test --arch armhf --integration'
    'proof          proof'
    'walk           walk'
    'guest          vm-test'
    'guest-naks     vm-test naks'
    'guest-cards    vm-test more_cards'
    'guest-dkms     vm-test dkms'
    'guest-kills    vm-test kills'
    'guest-sliders  vm-test sliders'
    'guest-13       vm-test --release 13'
    'bench          bench'
)

declare -A task_of
names=()
for row in "${PARTS[@]}"; do
    read -r name task <<<"$row"
    names+=("$name")
    task_of[$name]=$task
done

for name in "$@"; do
    if [[ $name = -h || $name = --help ]]; then
        echo "Usage: ./run all [PART...]"
        printf '  %s\n' "${PARTS[@]}" | sed -E 's|^(  \S+ +)|\1./run |'
        exit
    fi
    if [ -z "${task_of[${name:-none}]:-}" ]; then
        echo "run: there is no part '$name'; choose from ${names[*]}" >&2
        exit 2
    fi
done
[ $# = 0 ] || names=("$@")

print_table() {
    printf '%-14s %-7s %6s  %s\n' Part Result min:s 'Its last line'
    printf '%s\n' "${table[@]}"
}

table=() failed=0
# Without the exit, a part that handles Ctrl-C itself would only be skipped.
trap 'print_table; exit 130' INT
mkdir -p build/all
for name in "${names[@]}"; do
    log=build/all/$name.log started=$SECONDS status=0
    say "./run ${task_of[$name]}; its output goes to $log"
    # shellcheck disable=SC2086 # a task and its arguments
    "${ENDS_WITH_US[@]}" ./run ${task_of[$name]} >"$log" 2>&1 </dev/null || status=$?
    case $status in
    0) result=passed ;;
    75) result=STALLED ;; # the host was too busy for a guest's test to be judged
    *) result=FAILED ;;
    esac
    if [ $status != 0 ]; then
        failed=$((failed + 1))
        tail -n 30 "$log"
    fi
    took=$((SECONDS - started))
    table+=("$(printf '%-14s %-7s %3d:%02d  %.100s' "$name" $result $((took / 60)) $((took % 60)) \
        "$(tail -n 1 "$log")")")
done

print_table
echo "parts: $((${#names[@]} - failed)) passed, $failed failed"
[ "$failed" = 0 ]
