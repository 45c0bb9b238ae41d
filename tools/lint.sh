#!/usr/bin/env bash
# Task: check the format, clang-tidy, shellcheck, and strict builds with gcc, clang and both libgpiods
source tools/common.sh

need "${TEST_PACKAGES[@]}" clang clang-format clang-tidy shellcheck

files() {
    find "$@" -type f -not -path './build/*' -not -path './.git/*' -print
}

say "clang-format"
files . -name '*.[ch]' | xargs clang-format --dry-run --Werror

say "shellcheck"
files . \( -name '*.sh' -o -name '*.bash' -o -name run -o -name postrm \) | xargs shellcheck --external-sources

say "Layers"
layers=(base core edid state port inverter config control sim)
for i in "${!layers[@]}"; do
    allowed=$(IFS='|' && echo "${layers[*]:0:i+1}")
    if grep -rn '#include "' "lib/${layers[i]}" | grep -vE "\"(($allowed)/|paths.h)"; then
        echo "run: lib/${layers[i]} may use only $allowed" >&2
        exit 1
    fi
done
if grep -rn '"inverter/driver.h"' lib daemon cli | grep -v '^lib/inverter/'; then
    echo "run: only lib/inverter may reach a driver" >&2
    exit 1
fi

build_other_gpiod
CC=clang configure clang --werror -Dtests=enabled -Dfuzz=true -Doptimization=0
quietly ninja -C build/clang

say "clang-tidy"
compiled() {
    sed -n 's|^ *"file": "\.\./\.\./\(.*\)",$|\1|p' "build/$1/compile_commands.json" | sort -u
}
tidy() {
    quietly xargs -P "$(nproc)" -n 1 clang-tidy --quiet -p "build/$1"
}
compiled clang | tidy clang
compiled gpiod-other | grep gpio_v | tidy gpiod-other
say "Lint is clean"
