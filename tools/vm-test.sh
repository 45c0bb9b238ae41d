#!/usr/bin/env bash
# Task: install the package in a QEMU guest and judge the nets of a modelled board; --help says more
source tools/common.sh

usage() {
    cat <<'TEXT'
Usage: ./run vm-test [--release 12|13] [--product DIRECTORY] [--quick] [WORD...]

  --release N          the guest's Debian release; 12 unless given
  --product DIRECTORY  test the daemon from another checkout, with the tests of this one
  --quick              run only the main job: SMBus and PWM cards, an EDID, a crash, a lost chip,
                       a reload and a shutdown
  WORD                 run only the tests with such a word in their names

"boots" picks the tests of early boot. "naks", "more_cards", "dkms", "kills", "sliders" and "bench"
pick tests that run only when named. "sliders" runs XFCE's, GNOME's and KDE's own programs, and
first adds about 1 GB of packages to a copy of the guest.
TEXT
}

refuse() {
    echo "run: $*" >&2
    exit 2
}

MAIN_JOB=(drivers. crashes.sigkill_while_lit devices.a_chip_that_goes_while_lit setup.auto_lights
    devices.a_reload_may_respell system.shutdown)

release=12 product=. words=()
while [ $# -gt 0 ]; do
    case $1 in
    -h | --help) usage && exit ;;
    --release | --product)
        [ $# -gt 1 ] || refuse "$1 needs a value"
        if [ "$1" = --release ]; then release=$2; else product=$2; fi
        shift
        ;;
    --quick) words+=("${MAIN_JOB[@]}") ;;
    -*) refuse "unknown option '$1'; see ./run vm-test --help" ;;
    *) words+=("$1") ;;
    esac
    shift
done
case $release in
12) suite=bookworm ;;
13) suite=trixie ;;
*) refuse "the release is 12 or 13, not '$release'" ;;
esac
[ -f "$product/debian/control" ] || refuse "$product is not a checkout of inverterd"
if ! grep -qsx ID=debian /etc/os-release || [ "$(uname -m)" != x86_64 ]; then
    refuse "vm-test needs Debian on amd64; a container will do"
fi
need qemu-system-x86 mmdebstrap debian-archive-keyring e2fsprogs cpio kmod xz-utils systemd

image=$CACHE/guest-$release-$(cat tests/vm/image.sh - <<<"${BUILD_PACKAGES[*]}" | digest)
if [ ! -d "$image" ]; then
    say "Building the Debian $release guest, once"
    mkdir -p "$CACHE"
    as_root bash tests/vm/image.sh "$image" "$suite"
fi

# The first word is in the name, so that one part of './run all' does not delete another's logs.
results=build/vm/$release${words:+-${words[0]//[^a-z_]/}}
payload=$results/payload
rm -rf "$results"
mkdir -p "$payload" build/vm/built

# add_built WHAT TAR_ARGUMENT...: adds to the payload what tests/vm/build.sh makes from those files.
# It is built in a root of the guest's release, and only again when a file has changed.
add_built() {
    local sources=$results/sources.tar root=$image/builder built work status=0
    tar -cf "$sources" --sort=name --mtime=@946684800 --owner=0 --group=0 \
        tools/{common,cross,deb}.sh tests/vm/build.sh "${@:2}"
    built=build/vm/built/$1-${image##*/}-$(digest <"$sources").tar
    if [ ! -f "$built" ]; then
        work=$(as_root chroot "$root" mktemp -d -p /tmp)
        as_root tar -xf "$sources" -C "$root$work"
        as_root chroot "$root" env -u TMPDIR -C "$work" LC_ALL=C.UTF-8 XDG_CACHE_HOME=/var/cache \
            bash tests/vm/build.sh "$1" &&
            as_root tar -c -C "$root$work/out" . >"$built.new" || status=$?
        as_root rm -rf "$root$work"
        [ "$status" = 0 ] || return "$status"
        mv "$built.new" "$built"
    fi
    tar -xf "$built" -C "$payload"
    rm "$sources"
}

is_picked() {
    [[ " ${words[*]} " == *" $1 "* ]]
}

add_built module tests/vm/module
add_built backlight -C "$product" kernel
add_built product -C "$product" --exclude=./{.git,build,tests/vm,tools} .
if is_picked bench; then add_built brightnessctl; fi
cp tests/vm/guest/*.py tests/data/auo-b141ew03-vb.hex "$payload"
echo "${words[*]}" >"$payload/selection"
tar -cf "$results/payload.tar" -C "$payload" .

# Packages that only some tests need go on a copy of the guest's disk.
disk=$image/root.img added=()
if [[ " ${words[*]}" == *" dkms"* ]]; then added+=(dkms gcc linux-headers-KERNEL); fi
if [[ " ${words[*]}" == *" sliders"* ]]; then
    added+=(xvfb xdotool dbus-user-session upower pkexec brightness-udev xfce4-power-manager
        gnome-settings-daemon mutter libgl1-mesa-dri powerdevil)
fi
if [ ${#added[@]} -gt 0 ]; then
    disk=$image/layer-$(cat tests/vm/layer.sh - <<<"${added[*]}" | digest).img
    if [ ! -f "$disk" ]; then
        say "Adding ${added[*]} to a copy of the guest, once"
        as_root bash tests/vm/layer.sh "$disk" "$suite" "${added[@]}"
    fi
fi

trap 'rm -f "$results"/*.img' EXIT
cp --sparse=always "$disk" "$results/root.img"

# An emulated CPU can hang with interrupts off, which no program in the guest can cause. The kernel
# then stops after 21 s, and that boot is repeated.
readonly ON_LOCKUP=sysctl.kernel.panic_on_rcu_stall=1
locked_up() {
    grep -q 'not syncing: RCU Stall' "$results/$1.log" && ! grep -q '^FAILED' "$results/result.log"
}

# boot_once NAME KERNEL_ARGUMENTS
# With norandmaps, QEMU need not translate the shared libraries again for each process.
boot_once() {
    say "Booting Debian $release; its console goes to $results/$1.log"
    timeout --foreground 60m qemu-system-x86_64 -accel tcg -smp 2 -m 1024 -nic none -display none \
        -no-reboot -kernel "$image/vmlinuz" -initrd "$image/initrd" \
        -append "console=ttyS0 quiet panic=-1 mem_sleep_default=s2idle mitigations=off norandmaps $ON_LOCKUP $2" \
        -drive "file=$results/next.img,format=raw,if=virtio,cache=unsafe" \
        -drive "file=$results/payload.tar,format=raw,if=virtio,readonly=on" \
        -serial "file:$results/$1.log" -serial stdio </dev/null |
        stdbuf -oL tr -d '\r' | tee "$results/result.log"
    # QEMU's exit status says nothing of the tests.
    grep -qE '^guest: [0-9]+ passed, 0 failed, ' "$results/result.log"
}

# boot NAME KERNEL_ARGUMENTS: boots again, from the same disk, for tests that a stall left unjudged.
boot() {
    local unjudged=""
    for _ in 1 2 3; do
        cp --sparse=always "$results/root.img" "$results/next.img"
        if ! boot_once "$1" "$2 ${unjudged:+only_tests=$unjudged}"; then
            locked_up "$1" || exit 1
            say "The guest's kernel locked up"
            continue
        fi
        passed=$((passed + $(awk '$1 == "guest:" { print $2 }' "$results/result.log")))
        unjudged=$(awk '$1 == "STALLED" { print $2 }' "$results/result.log" | paste -sd ,)
        if [ -z "$unjudged" ]; then
            mv "$results/next.img" "$results/root.img"
            return
        fi
    done
    echo "run: this machine stalled too often to judge ${unjudged:-the tests}; try again when it is less busy" >&2
    exit 75
}

passed=0
boot tests ""
if [ ${#words[@]} = 0 ] || is_picked boots; then
    boot normal boot_test=normal
    boot emergency "boot_test=emergency emergency"
fi
echo "vm-test: $passed passed, 0 failed"
