#!/usr/bin/env bash
# image.sh DIRECTORY MIRROR: builds the guest's kernel, initrd and root disk there. Run as root.
# The kernel is Debian's own. Drivers that Debian leaves out are built from its source package.
set -euo pipefail

target=$1 mirror=$2 here=$(dirname "$(readlink -f "$0")")
work=$(mktemp -d "$target.XXXXXX")
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"

packages=systemd,systemd-sysv,udev,dbus,polkitd,libpam-systemd,login,kmod,i2c-tools,gpiod
packages+=,busybox-static,python3,brightnessctl,libinih1,procps
boot_modules=(virtio_pci virtio_blk crc32c_generic ext4)
modules=(i2c-dev i2c-stub configfs uinput evdev lm75)

mmdebstrap --quiet --variant=apt --include="$packages" bookworm root "$mirror" &
bootstrap=$!

release=$(apt-cache depends linux-image-amd64 | sed -n 's/.*Depends: linux-image-//p')
series=${release%.*}
apt-get -qq -o APT::Sandbox::User=root download "linux-image-$release" "linux-headers-$release" \
    "linux-headers-${release%-amd64}-common" "linux-kbuild-$series" "linux-source-$series"
for deb in *.deb; do dpkg -x "$deb" kernel; done

mkdir extra
tar -xf "kernel/usr/src/linux-source-$series.tar.xz" -C extra --transform 's|.*/||' --wildcards \
    '*/gpio/gpio-sim.c' '*/gpio/gpio-pca953x.c' '*/gpio/gpiolib.h' '*/irq/irq_sim.c' '*/leds/uleds.c'
cp "$here/module/rig.c" extra
# irq_sim is meant to be built in: it lacks a licence line, and calls a function that is not exported.
sed -i 's/handle_simple_irq(irq_to_desc(irqnum))/generic_handle_irq(irqnum)/' extra/irq_sim.c
printf '#include <linux/module.h>\nMODULE_LICENSE("GPL");\n' >>extra/irq_sim.c
echo 'obj-m := gpio-sim.o gpio-pca953x.o irq_sim.o uleds.o rig.o' >extra/Makefile
headers=$work/kernel/usr/src/linux-headers-$release
sed -i "s|/usr/src|$work/kernel/usr/src|" "$headers/Makefile"
make -s -C "$headers" "M=$work/extra" CONFIG_DEBUG_INFO_BTF_MODULES= modules
install -D -t "kernel/lib/modules/$release/extra" extra/*.ko
depmod -b kernel "$release"

module_files() {
    modprobe -d kernel -S "$release" --show-depends -a "$@" |
        awk '$1 == "insmod" && !seen[$2]++ { sub(".*/lib/modules", "lib/modules", $2); print $2 }' |
        awk '!seen[$0]++'
}

wait "$bootstrap"
module_files "${modules[@]}" gpio-sim gpio-pca953x uleds rig |
    (cd kernel && xargs cp --parents -t ../root/usr "lib/modules/$release"/modules.{order,builtin*})
depmod -b root "$release"

cat >root/etc/systemd/system/vm-test.service <<'UNIT'
[Unit]
DefaultDependencies=no
After=multi-user.target
FailureAction=poweroff-immediate

[Service]
ExecStartPre=tar -xf /dev/vdb -C /opt
ExecStart=python3 -u /opt/main.py
StandardOutput=file:/dev/ttyS1

[Install]
WantedBy=graphical.target
UNIT
systemctl --quiet --root=root enable vm-test.service
systemctl --quiet --root=root mask getty@.service serial-getty@.service getty-static.service \
    apt-daily.timer apt-daily-upgrade.timer dpkg-db-backup.timer e2scrub_all.timer fstrim.timer
chroot root useradd --create-home alice
chroot root useradd --create-home bob
echo guest >root/etc/hostname
echo '/dev/vda / ext4 defaults 0 0' >root/etc/fstab
echo HandleLidSwitch=ignore >>root/etc/systemd/logind.conf

mkdir -p initrd/{dev,new} out
cp root/bin/busybox initrd
{
    printf '#!/busybox sh\n/busybox mount -t devtmpfs dev /dev\n'
    for module in $(module_files "${boot_modules[@]}"); do
        cp "kernel/$module" initrd
        echo "/busybox insmod /${module##*/}"
    done
    # Read-only until systemd remounts it, as Debian's own initramfs leaves it.
    printf '/busybox mount /dev/vda -t ext4 -o ro /new\nexec /busybox switch_root /new /sbin/init\n'
} >initrd/init
chmod +x initrd/init
(cd initrd && find . | cpio --quiet -o -H newc) >out/initrd
cp "kernel/boot/vmlinuz-$release" out/vmlinuz
mke2fs -q -t ext4 -d root out/root.img 1G >/dev/null
chmod -R a+rX out
mv out "$target"
