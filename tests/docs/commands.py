"""
Runs a command from the docs against the simulator, or, if it would reach the computer's own system or devices,
checks the names and options in it. No shell is used, and a program with no row in PROGRAMS fails.
"""

import json
import re
from fnmatch import fnmatch
from pathlib import Path

from pages import BUILD, ROOT
from simulator import CLIENT, CONFIG, DAEMON, SCRATCH, attempt, run, started

Words = list[str]

INSTALLED = list(json.loads((BUILD / "meson-info/intro-installed.json").read_text()).values())
UNITS = [path.name.removesuffix(".in") for path in (ROOT / "systemd").rglob("*") if {".service", ".timer"} & set(path.suffixes)]
CONTROL = (ROOT / "debian/control").read_text()


def write_capture() -> None:
    """Two good power cycles, with each pin under the analyser's name and under its own."""
    text = "$timescale 1 us $end\n"
    for channel, (pin, code) in enumerate(zip(("vdd", "video", "lamp"), "abc")):
        text += f"$var wire 1 {code} D{channel} $end\n$var wire 1 {code.upper()} {pin} $end\n"
    text += "$enddefinitions $end\n#0 0a 0b 0c 0A 0B 0C\n"
    cycle = {500: "1a", 520: "1b", 750: "1c", 900: "0c", 1150: "0b", 1160: "0a"}
    for start_ms in 0, 1200:
        text += "".join(f"#{(start_ms + ms) * 1000 + 1} {edge} {edge.upper()}\n" for ms, edge in cycle.items())
    (SCRATCH / "pins.vcd").write_text(text + "#3000000\n")


def check_options(words: Words, usage: str) -> None:
    for option in (word.split("=")[0] for word in words if word.startswith("-")):
        assert re.search(rf"(?<![\w-]){option}(?![\w-])", usage), f"there is no option {option}"


def help_of(*words: object) -> str:
    result = attempt(*words, "--help")
    return result.stdout + result.stderr


def inverterctl(words: Words) -> str:
    command = words[1]
    check_options([word for word in words if not re.match(r"-\d", word)], run(CLIENT, "help", command))
    # tests/integration/guided_setup.c answers setup's questions, and tests/mocked has devices to probe.
    if command == "setup":
        assert len(words) == 2
        return ""
    arguments = [ROOT / word if "/" in word else word for word in words[1:] if word != "--probe"]
    if command == "watch":
        with started(CLIENT, *arguments) as watch:
            line = watch.stdout.readline()
        assert line, "it printed nothing"
        return line
    # By default these would read the computer's own config or connectors.
    files = {"check-config": [CONFIG], "check-capture": ["--config", CONFIG], "identify": [ROOT / "tests/data/auo-b141ew03-vb.hex"]}
    return run(CLIENT, *arguments, *files.get(command, []))


def dbus_client(words: Words) -> str:
    run(CLIENT, "set-brightness", "1")
    before = run(CLIENT, "get-brightness")
    output = run(*words)
    assert run(CLIENT, "get-brightness") != before, "the level did not change"
    return output


def task(words: Words) -> None:
    if len(words) == 1:
        return
    script = (ROOT / f"tools/{words[1]}.sh").read_text()
    assert "\n# Task: " in script
    check_options(words, script)
    for before, word in zip(words[1:], words[2:]):
        if before == "--arch":
            assert f" ARCH={word} " in (ROOT / "tools/cross.sh").read_text(), f"there is no architecture {word}"
        elif words[1] == "all" and not word.startswith("-"):
            assert f"\n    '{word} " in script, f"there is no part {word}"
        elif not word.startswith("-") and not word.isdigit():
            assert words[1] == "vm-test" and (ROOT / f"tests/vm/guest/test_{word}.py").exists(), f"it does not take {word}"


def systemd_tool(words: Words) -> None:
    usage = help_of(words[0])
    check_options(words, usage)
    names = [word for word in words[1:] if not word.startswith("-") and word != "KILL"]
    if words[0] in ("systemctl", "loginctl"):
        assert f"\n  {names.pop(0)} " in usage, "there is no such verb"
    for name in names:
        assert name in UNITS or f"{name}.service" in UNITS, f"there is no unit {name}"


def apt(words: Words) -> None:
    assert words[1] == "install"
    suggested = re.search(r"^Suggests: (.*)", CONTROL, re.MULTILINE)[1].split(", ")
    ours = [f"./build/deb/{name}_1.deb" for name in re.findall(r"^Package: (.*)", CONTROL, re.MULTILINE)]
    for word in words[2:]:
        assert any(fnmatch(package, word) for package in ours) or word in suggested or word.startswith("linux-headers-"), word


def file_tool(words: Words) -> None:
    for word in words[1:]:
        if word.startswith("/usr/"):
            assert any(path.endswith(word.removeprefix("/usr").removesuffix("/*")) for path in INSTALLED), f"{word} is not installed"
        elif word.startswith("/etc/systemd/system/"):
            assert Path(word).name in UNITS, f"there is no unit {word}"
        else:
            assert re.fullmatch(r"/etc/systemd/system|/sys/class/(backlight|drm|pwm)(/.*)?", word), word


def i2c_tool(words: Words) -> None:
    check_options(words, attempt(f"/usr/sbin/{words[0]}").stderr)
    assert len(words) == 5 and words[3] == "0x2c", "it must name the card's address"
    assert words[0] != "i2cdetect" or words[4] == words[3], "it must not scan"


def sigrok(words: Words) -> None:
    """With its software driver in place of the analyser's, and for a moment only."""
    words = words.copy()
    driver = words.index("-d") + 1
    assert f"  {words[driver]} " in run("sigrok-cli", "--list-supported")
    words[driver], words[words.index("--time") + 1], words[words.index("-o") + 1] = "demo", "10ms", "demo.vcd"
    run(*words)
    assert "D2 $end" in (SCRATCH / "demo.vcd").read_text()


def pinctrl(words: Words) -> None:
    """Only a Raspberry Pi has it."""
    assert words[1] == "get" and f"| `GPIO{words[2]}` |" in (ROOT / "docs/raspberry-pi.md").read_text()


def modprobe(words: Words) -> None:
    assert f" {words[1]}.o" in (ROOT / "kernel/Kbuild").read_text()


PROGRAMS = {
    "inverterctl": inverterctl,
    "inverterd": lambda words: check_options(words, help_of(DAEMON)),
    "./run": task,
    "apt": apt,
    "busctl": dbus_client,
    "meson": lambda words: check_options(words, run("meson", words[1], "--help")),
    "modprobe": modprobe,
    "pinctrl": pinctrl,
    "sigrok-cli": sigrok,
    **dict.fromkeys(("cat", "cp", "ls", "readlink", "sudoedit"), file_tool),
    **dict.fromkeys(("i2cdetect", "i2cget"), i2c_tool),
    **dict.fromkeys(("journalctl", "loginctl", "systemctl", "systemd-inhibit"), systemd_tool),
}
# These only pace the commands around them.
PAUSES = (["sudo", "-v"], ["sleep", "3"], ["wait"])


def check_command(words: Words) -> str | None:
    """Gives the output, if the command was run."""
    if words in PAUSES:
        return None
    assert words[0] in PROGRAMS, f"tests/docs/commands.py has no check for {words[0]}"
    return PROGRAMS[words[0]](words)
