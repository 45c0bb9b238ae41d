#!/usr/bin/env bash
# Task: put each fault of tests/proof/mutants.txt into a copy, and see the unit tests catch it
source tools/common.sh

need "${TEST_PACKAGES[@]}"
rm -rf build/mutants
mkdir -p build/mutants
tar -c --exclude=./build --exclude=./.git . | tar -x -C build/mutants
cd build/mutants
configure plain -Dtests=enabled -Dman=disabled -Dbuildtype=plain -Doptimization=1

# Prints the first test that fails, the quickest files first. A test that runs out of time proves
# nothing, since the machine may only be busy. One that spins is failed by the virtual clock.
first_failure() {
    local file undecided=""
    for file in sequence ds388x cards limits either_polarity idle reports state safe_off devices stand_ins sensors recovery readback faults random; do
        build/plain/tests/unit-tests "$file" >log 2>&1 && continue
        awk -F : '$3 == "F" || ($3 == "E" && /signal (6|8|11) /) { print $5; exit }' log | grep . && return
        undecided="UNDECIDED: $file.c timed out, or did not run"
    done
    echo "$undecided"
}

quietly ninja -C build/plain tests/unit-tests
failure=$(first_failure)
if [ -n "$failure" ]; then
    echo "run: with no fault put in, this fails or is missing: $failure" >&2
    exit 1
fi

total=0 caught=0
while IFS= read -r row; do
    mapfile -t fields <<<"${row// | /$'\n'}"
    original=$(<"${fields[1]}")
    if [[ $original != *"${fields[2]}"* ]]; then
        echo "run: ${fields[1]} no longer has '${fields[2]}'; update mutants.txt" >&2
        exit 1
    fi
    printf '%s\n' "${original/"${fields[2]}"/"${fields[3]}"}" >"${fields[1]}"
    quietly ninja -C build/plain tests/unit-tests </dev/null
    catcher=$(first_failure)
    printf '%s\n' "$original" >"${fields[1]}"

    total=$((total + 1))
    [[ -z $catcher || $catcher = UNDECIDED* ]] || caught=$((caught + 1))
    printf '%-42s %s\n' "${fields[0]}" "${catcher:-SURVIVED}"
done < <(grep -v '^#' tests/proof/mutants.txt)

echo "mutants: $caught of $total caught"
[ "$caught" = "$total" ]
