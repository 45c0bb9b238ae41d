#!/usr/bin/env bash
# Task: print each speed and memory figure beside its baseline; --host leaves out those from QEMU
source tools/common.sh

build_optimised daemon/inverterd cli/inverterctl tests/figures tests/bare
CK_VERBOSITY=normal build/proof/tests/figures
[ "${1:-}" = --host ] || bash tools/vm-test.sh bench kiosk_bench | grep -v '^build/'
