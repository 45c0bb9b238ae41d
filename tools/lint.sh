#!/usr/bin/env bash
# Task: check format, layers, clang-tidy, shellcheck, and strict builds with gcc, clang and both libgpiods
source tools/common.sh

# Most of the time goes to clang-tidy's search of each function's paths. With --quick every check
# still runs on every file, but that search stops after 20,000 steps instead of 225,000.
search=()
case ${1:-} in
'') ;;
--quick) search=(--extra-arg={-Xclang,-analyzer-config,-Xclang,max-nodes=20000}) ;;
*)
    echo "run: lint takes only --quick" >&2
    exit 2
    ;;
esac

need "${TEST_PACKAGES[@]}" clang clang-format clang-tidy shellcheck

files() {
    find "$@" -type f -not -path './build/*' -not -path './.git/*' -print
}

say "clang-format"
files . -name '*.[ch]' | xargs clang-format --dry-run --Werror

say "shellcheck"
files . \( -name '*.sh' -o -name '*.bash' -o -name run -o -name postrm -o -name '*.postinst' \
    -o -name '*.prerm' \) | xargs shellcheck --external-sources

build_other_gpiod
CC=clang configure clang --werror -Dtests=enabled -Dfuzz=true -Doptimization=0
quietly ninja -C build/clang

say "Layers"
bash tools/layers.sh build/clang

say "clang-tidy"
compiled() {
    sed -n 's|^ *"file": "\.\./\.\./\(.*\)",$|\1|p' "build/$1/compile_commands.json" | sort -u
}
tidy() {
    quietly xargs -P "$(nproc)" -n 1 clang-tidy --quiet "${search[@]}" -p "build/$1"
}
compiled clang | tidy clang
compiled gpiod-other | grep gpio_v | tidy gpiod-other
say "Lint is clean"
