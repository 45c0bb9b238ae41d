#!/usr/bin/env bash
# Task: fuzz the five parsers under ASan and UBSan, side by side, for SECONDS (600), from SEED (a new one)
source tools/common.sh

need clang libclang-rt-dev
CC=clang configure fuzz -Dfuzz=true -Dtests=disabled -Dman=disabled -Doptimization=1 \
    -Db_sanitize=address,undefined -Db_lundef=false \
    "-Dc_args=-fsanitize=fuzzer-no-link -fno-sanitize-recover=all"
targets=(config edid quantity state vcd)
quietly ninja -C build/fuzz "${targets[@]/#/tests/fuzz/fuzz-}"

corpus=build/fuzz/corpus
rm -rf "$corpus"
mkdir -p "${targets[@]/#/$corpus/}"
cp config/examples/* config/panels/* tests/data/cases/{configs,panels}/* "$corpus/config"
cp tests/data/*.hex tests/data/cases/edid/* "$corpus/edid"
cp tests/data/*.state "$corpus/state"
cp tests/data/*.vcd "$corpus/vcd"
sed -n 's/^[a-z0-9_]* = //p' config/examples/* config/panels/* | sort -u | tr '\n' '\0' |
    split -t '\0' -l 1 - "$corpus/quantity/"

seed=${2:-$((SRANDOM % 2147483647 + 1))}
say "The seed is $seed; './run fuzz ${1:-600} $seed' uses it again"
declare -A pid_of
for target in "${targets[@]}"; do
    "${ENDS_WITH_US[@]}" "build/fuzz/tests/fuzz/fuzz-$target" "-seed=$seed" "-max_total_time=${1:-600}" \
        -timeout=20 -artifact_prefix=build/fuzz/ "$corpus/$target" >"build/fuzz/$target.log" 2>&1 &
    pid_of[$target]=$!
done

for target in "${targets[@]}"; do
    log=build/fuzz/$target.log
    if ! wait "${pid_of[$target]}" || ! grep '^Done ' "$log" | sed "s/^Done/$target: clean after/"; then
        tail -n 40 "$log"
        echo "run: the $target fuzzer failed, with seed $seed" >&2
        exit 1
    fi
done
echo "fuzz: ${#targets[@]} parsers clean, with seed $seed"
