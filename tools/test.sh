#!/usr/bin/env bash
# Task: run the tests under ASan and UBSan; further arguments go to 'meson test'
source tools/common.sh

need "${TEST_PACKAGES[@]}"
for sanitizers in address,undefined undefined none; do
    if [ $sanitizers = none ] || has_sanitizer $sanitizers; then break; fi
    say "-fsanitize=$sanitizers does not work on this machine; testing with less"
done
build test --werror -Dtests=enabled -Dman=enabled -Doptimization=1 "-Db_sanitize=$sanitizers"

check_metrics() (
    say "Checking the metrics and the alert rules with promtool"
    promtool=$(command -v promtool) || promtool=$(unpack prometheus bookworm prometheus)/usr/bin/promtool
    start_private_bus
    start_simulator build/test/daemon/inverterd build/test/cli/inverterctl --simulate
    build/test/cli/inverterctl on
    build/test/cli/inverterctl metrics | "$promtool" check metrics
    "$promtool" check rules config/alerts.yml
)

# 32-bit Raspberry Pi OS has no Debian mirror to fetch promtool from.
if grep -qsx ID=raspbian /etc/os-release && ! command -v promtool >/dev/null; then
    say "Not checking the metrics and the alert rules: that needs promtool, from the package prometheus"
else
    check_metrics
fi

# Most tests of the programs wait for the panel's delays, so two of them share a core.
run_tests test --num-processes $((2 * $(nproc))) "$@"
