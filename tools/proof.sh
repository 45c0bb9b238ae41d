#!/usr/bin/env bash
# Task: run the 30-day, endurance and load tests
source tools/common.sh

build_optimised daemon/inverterd cli/inverterctl tests/proofs
export CK_TIMEOUT_MULTIPLIER=5
for file in month endurance load; do
    build/proof/tests/proofs "$file"
done
