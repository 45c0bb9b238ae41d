#!/usr/bin/env bash
# Task: run the tests that use the worker threads under ThreadSanitizer
source tools/common.sh

need "${TEST_PACKAGES[@]}"
has_sanitizer thread || {
    echo "run: ThreadSanitizer does not work on this machine; it needs a 64-bit system" >&2
    exit 1
}
say "Building build/threads"
configure threads -Dtests=enabled -Dman=disabled -Doptimization=1 -Db_sanitize=thread
quietly ninja -C build/threads daemon/inverterd cli/inverterctl tests/integration-tests

# ThreadSanitizer cannot start if the kernel randomises addresses too widely.
for file in slow_sensor stored_state; do
    setarch --addr-no-randomize build/threads/tests/integration-tests "$file"
done
