"""The life of inverterd-dkms. It runs only when named, on a disk that has DKMS and a compiler."""

from own_backlight import *

PACKAGE = "/opt/inverterd-dkms.deb"


def dpkg(arguments: str) -> None:
    """An emulated compiler takes minutes."""
    result = subprocess.run(shlex.split(f"dpkg {arguments}"), capture_output=True, text=True, timeout=1800)
    assert result.returncode == 0, f"dpkg {arguments}: {result.stdout}{result.stderr}"


def dpkg_under_a_lit_lamp(arguments: str) -> None:
    watcher = Judge()
    dpkg(arguments)
    assert watcher.count("nets") == 0 and board.nets_on() == ALL_ON


def make_newer(version: str) -> str:
    """The same package as the next version would be, with a module that says so."""
    tree, newer = Path("/tmp/newer-dkms"), f"{version}.1"
    run(f"rm -rf {tree}")
    run(f"dpkg-deb -R {PACKAGE} {tree}")
    source = (tree / f"usr/src/inverterd-{version}").rename(tree / f"usr/src/inverterd-{newer}")
    for file in source / "dkms.conf", *(tree / "DEBIAN").iterdir():
        file.write_text(file.read_text().replace(version, newer))
    with (source / f"{BACKLIGHT_MODULE}.c").open("a") as module:
        module.write(f'MODULE_VERSION("{newer}");\n')
    run(f"dpkg-deb -Znone -b {tree} {tree}.deb")
    return newer


def assert_installed(version: str) -> None:
    assert run("dkms status").stdout == f"inverterd/{version}, {os.uname().release}, x86_64: installed\n"
    assert "/updates/dkms/" in run(f"modinfo -n {BACKLIGHT_MODULE}").stdout


def test_it_builds_loads_upgrades_and_purges() -> None:
    version = run(f"dpkg-deb -f {PACKAGE} Version").stdout.strip()
    remove_backlight_module()
    try:
        dpkg(f"-i {PACKAGE}")
        assert_installed(version)
        watcher = start_lit()
        write(5000)
        until_code(watcher, HALF)

        newer = make_newer(version)
        dpkg_under_a_lit_lamp("-i /tmp/newer-dkms.deb")
        assert_installed(newer)
        write(10000)
        until_code(watcher, FULL)
        run("systemctl stop inverterd")
        run(f"rmmod {BACKLIGHT_MODULE}")
        run("systemctl start inverterd")
        until_status(state="on", warnings=[])
        assert Path(f"/sys/module/{BACKLIGHT_MODULE}/version").read_text() == f"{newer}\n"

        dpkg_under_a_lit_lamp("--purge inverterd-dkms")
        write(0)
        until_code(watcher, FLOOR)
        places = "/usr/src /usr/lib/modules /usr/share/doc /var/lib/dkms /var/lib/dpkg/info /etc"
        names = "-name 'inverterd_backlight*' -o -name 'inverterd-[d0-9]*' -o -path '*/dkms/inverterd*'"
        assert run(f"find {places} {names}").stdout == run("dkms status").stdout == ""
        run("systemctl stop inverterd")
        run(f"rmmod {BACKLIGHT_MODULE}")
        run("systemctl start inverterd")
        until_status(state="on")
        assert "install inverterd-dkms" in "".join(status()["warnings"])
        print(f"        on Linux {os.uname().release}, with {run('dkms --version').stdout.strip()}")
    finally:
        run("systemctl stop inverterd")
        dpkg("--purge inverterd-dkms")
        install_backlight_module()
