"""Debian's own desktop programs move the lamp through backlight_name, as the user of the active seat.

They run only when named, on the disk that has those programs. The board's backlight, "rig", is of
type raw and drives nothing, as a GPU's might. The desktops have to prefer ours.
"""

import pwd

from judge import DOWN, UP
from machine import *
from nets import rig
from own_backlight import OFFERED, read, start_lit
from stalls import run_until_judged

USER = pwd.getpwnam("alice")
RUNTIME = f"/run/user/{USER.pw_uid}"
ENVIRONMENT = {
    "PATH": "/usr/bin",
    "LANG": "C.UTF-8",
    "HOME": USER.pw_dir,
    "XDG_RUNTIME_DIR": RUNTIME,
    "XDG_SESSION_TYPE": "x11",
    "DBUS_SESSION_BUS_ADDRESS": f"unix:path={RUNTIME}/bus",
    "DISPLAY": ":0",
}
AS_USER: dict[str, Any] = {"user": USER.pw_uid, "group": USER.pw_gid, "extra_groups": [], "env": ENVIRONMENT}
LOG = Path("/run/desktop.log")
CODES = {0: FLOOR, 1: FLOOR + 1, 50: HALF, 100: FULL}
PER_PERCENT = 100

BUS_CALL = "busctl --user --auto-start=no call"
LOGIND = "org.freedesktop.login1 /org/freedesktop/login1/session/auto org.freedesktop.login1.Session"
XFCE = "org.xfce.PowerManager /org/xfce/PowerManager org.xfce.Power.Manager"
MUTTER = "org.gnome.Mutter.DisplayConfig /org/gnome/Mutter/DisplayConfig org.gnome.Mutter.DisplayConfig"
GNOME = "org.gnome.SettingsDaemon.Power /org/gnome/SettingsDaemon/Power org.gnome.SettingsDaemon.Power.Screen"
KDE = (
    "org.kde.Solid.PowerManagement /org/kde/Solid/PowerManagement/Actions/BrightnessControl"
    " org.kde.Solid.PowerManagement.Actions.BrightnessControl"
)


def user_runs(command: str, check: bool = True, **options: Any) -> str:
    result = subprocess.run(shlex.split(command), capture_output=True, text=True, timeout=120, **AS_USER | options)
    assert not check or result.returncode == 0, f"{command}: {result.stdout}{result.stderr}"
    return result.stdout.strip()


def number_from(command: str) -> int:
    return int(user_runs(command).split()[-1])


def launch(command: str, **options: Any) -> subprocess.Popen[bytes]:
    """The program runs until the logout."""
    with LOG.open("a") as log:
        return subprocess.Popen(shlex.split(command), **{"stdout": log, "stderr": log} | AS_USER | options)


def start_service(command: str, question: str, answer: str) -> None:
    """It is ready once its reply to the question matches that pattern."""
    program = launch(command)

    def is_ready_or_gone() -> bool:
        time.sleep(1)  # Each question costs the emulated CPU much of what the service needs to start.
        return program.poll() is not None or bool(re.search(answer, user_runs(question, check=False)))

    until(is_ready_or_gone, command, limit_s=300)
    assert program.poll() is None, f"{command} exited with {program.returncode}"


def start_x() -> None:
    """Xvfb prints the display's number once it takes clients."""
    server = launch("Xvfb :0 -displayfd 1 -screen 0 640x480x24 -noreset", stdout=subprocess.PIPE)
    assert server.stdout and server.stdout.readline() == b"0\n"
    user_runs("dbus-update-activation-environment --systemd DISPLAY XDG_SESSION_TYPE")


def light_up() -> None:
    reset()
    watcher = start_lit(OFFERED + "default_brightness = 50 %\n")
    assert watcher.codes() == [HALF] and watcher.verdict() == UP


@contextlib.contextmanager
def desktop(packages: str) -> Iterator[Judge]:
    """A lamp at 50 %, and a login. Each power sequence has a judge of its own, so a stall repeats only that."""
    print(" " * 8 + ", ".join(run(f"dpkg-query -W {packages}").stdout.replace("\t", " ").splitlines()))
    run_until_judged(light_up)
    watcher = Judge()
    LOG.write_text("")
    try:
        with seated(USER.pw_name, inside=True):
            yield watcher
    except AssertionError as error:
        error.add_note(f"The level is {status().get('brightness')} %.\n{LOG.read_text()[-2500:]}")
        raise
    finally:
        run(f"systemctl stop user@{USER.pw_uid}")
    assert status()["state"] == "on" and watcher.verdict() == ""


def until_level(watcher: Judge, level: int) -> None:
    until(lambda: watcher.code() == CODES[level], f"the code of {level} %")
    # PowerDevil 6 writes 1 in place of 0.
    until(lambda: status()["brightness"] in (level, max(level, 1 / PER_PERCENT)), f"a level of {level} %")


def set_level(level: float) -> None:
    ctl(f"set-brightness {level}")
    until(lambda: int(read()) == round(level * PER_PERCENT), "the device")


def restart_once() -> None:
    watcher = Judge()
    run("systemctl restart inverterd")
    until_status(state="on")
    assert watcher.verdict() == f"{DOWN} {UP}"


def restart_daemon(watcher: Judge) -> None:
    """The device goes, and a new one comes, while the desktop runs on. The judge resumes after that."""
    assert watcher.verdict() == ""
    run_until_judged(restart_once)
    watcher.started = Judge().started
    run("udevadm settle")


def check_slider(watcher: Judge, move: Callable[[int], object], position: Callable[[], float], lowest: int = 0) -> None:
    """Both ways, before and after a restart. The slider's 0-100 spans the levels from `lowest` to 100 %."""

    def shows(level: int) -> bool:
        return position() == round((level - lowest) * 100 / (100 - lowest))

    def follows_and_leads() -> None:
        set_level(30)
        until(lambda: shows(30), "the slider to follow inverterctl")
        assert status()["brightness"] == 30
        for percent, level in (100, 100), (0, lowest):
            move(percent)
            until_level(watcher, level)
            until(lambda: shows(level), "the slider to stay")

    assert shows(50) and not watcher.codes()
    follows_and_leads()
    restart_daemon(watcher)
    assert shows(lowest)
    follows_and_leads()


def check_key(watcher: Judge, direction: str, level: int) -> None:
    user_runs(f"xdotool key XF86MonBrightness{direction}")
    until_level(watcher, level)


def test_logind() -> None:
    with desktop("systemd") as watcher:
        check_slider(
            watcher,
            lambda percent: user_runs(f"busctl call {LOGIND} SetBrightness ssu backlight lcd {percent * PER_PERCENT}"),
            lambda: int(read()) / PER_PERCENT,
        )


def test_brightnessctl_with_no_device_named() -> None:
    """It takes the first backlight, of any type. Debian's build needs brightness-udev, and the video group."""
    rig("backlight 0")
    try:
        with desktop("brightnessctl") as watcher:
            run("udevadm settle")
            check_slider(
                watcher,
                lambda percent: user_runs(f"brightnessctl set {percent}%", extra_groups=["video"]),
                lambda: number_from("brightnessctl get") / PER_PERCENT,
            )
    finally:
        rig("backlight 1")


def test_xfce() -> None:
    """It has no value to ask for. Each key steps by 10 % from the level that inverterctl has set."""
    with desktop("xfce4-power-manager") as watcher:
        start_x()
        start_service("xfce4-power-manager --no-daemon", f"{BUS_CALL} {XFCE} GetConfig", '"has-brightness" "TRUE"')
        assert not watcher.codes()
        set_level(90)
        check_key(watcher, "Up", 100)
        set_level(10)
        check_key(watcher, "Down", 0)
        restart_daemon(watcher)
        set_level(40)
        check_key(watcher, "Up", 50)


def test_gnome() -> None:
    """GNOME Shell's slider is the Brightness property, and its keys call StepUp and StepDown."""
    get = f"busctl --user get-property {GNOME} Brightness"
    with desktop("gnome-settings-daemon mutter") as watcher:
        start_x()
        start_service("mutter --x11 --sm-disable", f"{BUS_CALL} {MUTTER} GetCurrentState", "^u")
        start_service("/usr/libexec/gsd-power", get, r"^i \d")
        check_slider(
            watcher,
            lambda percent: user_runs(f"busctl --user set-property {GNOME} Brightness i {percent}"),
            lambda: number_from(get),
            lowest=1,
        )
        # A step is a twentieth of the 99 % that GNOME uses.
        set_level(45.05)
        until(lambda: number_from(get) == 44, "the slider")
        user_runs(f"{BUS_CALL} {GNOME} StepUp")
        until_level(watcher, 50)


def test_kde() -> None:
    """PowerDevil writes through its KAuth helper, and gets the keys from kglobalaccel."""
    with desktop("powerdevil") as watcher:
        start_x()
        program = "/usr/lib/x86_64-linux-gnu/libexec/org_kde_powerdevil"
        start_service(program, f"{BUS_CALL} {KDE} brightnessMax", "^i 10000$")
        check_slider(
            watcher,
            lambda percent: user_runs(f"{BUS_CALL} {KDE} setBrightness i {percent * PER_PERCENT}"),
            lambda: number_from(f"{BUS_CALL} {KDE} brightness") // PER_PERCENT,
        )
        # Debian 13's powerdevil does not depend on the service that grabs the keys.
        if Path("/usr/bin/kglobalaccel5").exists():
            user_runs(f"{BUS_CALL} {KDE} setBrightness i {95 * PER_PERCENT}")
            until_status(brightness=95)
            check_key(watcher, "Up", 100)
