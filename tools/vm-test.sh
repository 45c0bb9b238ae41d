#!/usr/bin/env bash
# Task: install the package in a QEMU guest and judge it from the kernel's trace; arguments pick tests
source tools/common.sh

# The package is built here and installed there, so the two must be the same release.
if ! grep -qsx VERSION_CODENAME=bookworm /etc/os-release || [ "$(uname -m)" != x86_64 ]; then
    echo "run: vm-test needs Debian 12 on amd64; a container will do" >&2
    exit 1
fi
need qemu-system-x86 mmdebstrap e2fsprogs cpio kmod make xz-utils libelf1 systemd git

image=$CACHE/guest-$(cat tests/vm/image.sh tests/vm/module/rig.c | sha256sum | cut -c 1-12)
if [ ! -d "$image" ]; then
    say "Building the guest image, once"
    mkdir -p "$CACHE"
    apt_update
    as_root bash tests/vm/image.sh "$image" "$(mirror)"
fi

bash tools/deb.sh
build_other_gpiod

payload=build/vm/payload
rm -rf build/vm
mkdir -p "$payload"
cp tests/vm/guest/*.py tests/data/auo-b141ew03-vb.hex "$payload"
cp build/deb/inverterd_*.deb "$payload/inverterd.deb"
cp build/gpiod-other/daemon/inverterd "$payload/inverterd-gpiod2"
if [[ " $* " == *" bench "* ]]; then
    # Debian 12 builds brightnessctl without its logind route, which is the benchmark's baseline.
    work=$(fetch deb-src bookworm source brightnessctl)
    quietly make -C "$work"/brightnessctl-*/ ENABLE_SYSTEMD=1 CC="gcc -O2"
    cp "$work"/brightnessctl-*/brightnessctl "$payload"
    rm -rf "$work"
fi
echo "$*" >"$payload/selection"
tar -cf build/vm/payload.tar -C "$payload" .

cp --sparse=always "$image/root.img" build/vm/root.img
trap 'rm -f build/vm/root.img' EXIT

# boot NAME KERNEL_ARGUMENTS
boot() {
    say "Booting the guest; its console goes to build/vm/$1.log"
    timeout --foreground 30m qemu-system-x86_64 -accel tcg -smp 2 -m 1024 -nic none -display none \
        -no-reboot -kernel "$image/vmlinuz" -initrd "$image/initrd" \
        -append "console=ttyS0 quiet panic=-1 mem_sleep_default=s2idle mitigations=off $2" \
        -drive file=build/vm/root.img,format=raw,if=virtio,cache=unsafe \
        -drive file=build/vm/payload.tar,format=raw,if=virtio,readonly=on \
        -serial "file:build/vm/$1.log" -serial stdio </dev/null |
        stdbuf -oL tr -d '\r' | tee build/vm/result.log
    # QEMU's exit status says nothing of the tests.
    grep -qE '^guest: [0-9]+ passed, 0 failed$' build/vm/result.log
}

boot tests ""
if [ "$*" != boots ] && ! grep -q '^ok' build/vm/result.log; then
    echo "run: no test ran; check the words that pick them: $*" >&2
    exit 1
fi
if [ $# = 0 ] || [[ " $* " == *" boots "* ]]; then
    boot normal boot_test=normal
    boot emergency "boot_test=emergency emergency"
fi
