"""Checks a few lines of a config from the docs: inverterd's own, or a Raspberry Pi's config.txt."""

import re

from pages import ROOT
from simulator import CLIENT, attempt

ENABLE = "lamp_gpio = BL_EN"
PWM = ["pwm_chip = 0", "pwm_frequency = 200 Hz"]
# The rest of a section, for each kind of card. The lines under test replace these key by key.
CARDS = (
    ["inverter = max8759", "i2c_bus = 1", "i2c_address = 0x2c", ENABLE],
    ["inverter = ds3881", "i2c_bus = 1", "i2c_address = 0x50"],
    ["inverter = pwm", *PWM, ENABLE],
    ["inverter = sysfs", "output = mcp4725", "code_range = 0-4095", ENABLE],
    ["inverter = sysfs", "output = mcp4725", "code_range = 0-4095", "lamp_gpio = none"],
    ["inverter = on-off", ENABLE],
)
# Check a new overlay or parameter against Raspberry Pi's kernel source before you add it here.
FIRMWARE_NAMES = """
    audio bus func hsync-invert i2c-gpio i2c_arm i2c_gpio_scl i2c_gpio_sda pin pixclk-invert pwm rgb666-padhi
    strict_gpiod vc4-kms-dpi-generic vc4-kms-v3d vsync-invert
""".split()


def check_settings(text: str) -> None:
    errors = ""
    for card in CARDS:
        lines = ["panel = auo-b141xg09-v5", "rated_current = 5.5-6.5 mA", *card, *text.splitlines()]
        by_key = {line.split("=")[0].strip(): line for line in lines}
        result = attempt(CLIENT, "check-config", "-", text="[display lcd]\n" + "\n".join(by_key.values()))
        if result.returncode == 0:
            return
        errors += result.stderr
    raise AssertionError(f"no card takes these lines:\n{errors}")


def edid_timings() -> dict[str, int]:
    """The B141XG09 V5's first detailed timing, by the names of the DPI overlay's parameters."""
    d = bytes.fromhex((ROOT / "tests/data/auo-b141xg09-v5.hex").read_text())[54:72]
    hblank, vblank = d[3] | (d[4] & 15) << 8, d[6] | (d[7] & 15) << 8
    hfp, hsync, vfp, vsync = d[8], d[9], d[10] >> 4, d[10] & 15
    return {
        "clock-frequency": (d[0] | d[1] << 8) * 10000,
        "hactive": d[2] | d[4] >> 4 << 8, "hfp": hfp, "hsync": hsync, "hbp": hblank - hfp - hsync,
        "vactive": d[5] | d[7] >> 4 << 8, "vfp": vfp, "vsync": vsync, "vbp": vblank - vfp - vsync,
    }


def check_firmware_lines(text: str) -> None:
    """Only a Pi can load them. Their timings must be the panel's, and their pins those that the page wires."""
    wiring = "".join(line for line in (ROOT / "docs/raspberry-pi.md").read_text().splitlines() if line.startswith("| Card's"))
    for line in text.splitlines():
        kind, _, arguments = line.partition("=")
        assert kind in ("dtoverlay", "dtparam"), line
        for argument in arguments.split(","):
            assert argument.split("=")[0] in FIRMWARE_NAMES + list(edid_timings()), argument
    for name, number in re.findall(r"([\w-]+)=(\d+)", text):
        if name in ("pin", "i2c_gpio_sda", "i2c_gpio_scl"):
            assert f"`GPIO{number}`" in wiring, f"GPIO{number} is not wired to the card"
        elif name not in ("func", "bus"):
            assert edid_timings()[name] == int(number), name
