"""Judges the safety rules from the kernel's own trace. Its limits are literals, not the product's."""

import re
from pathlib import Path

TRACING = Path("/sys/kernel/tracing")
EVENT = re.compile(r"^\s*(.+)-\d+\s+\[\d+\] \S+\s+([\d.]+): (\w+): (.*)$", re.MULTILINE)

# Seconds: T3 at most; T4, T5 and T6 at least. T2 is 0-50 ms for all, after VDD's 10 ms rise.
SLOW = {"t3": 0.05, "t4": 0.41, "t5": 0.2, "t6": 0.2}
V5 = {"t3": 1e9, "t4": 0.16, "t5": 0.2, "t6": 0}
EW02 = {"t3": 1e9, "t4": 0.16, "t5": 0.2, "t6": 0.2}


class Judge:
    def __init__(self, first_line, codes=range(0x27, 0x100), register=0x00, delays=SLOW, lit=False):
        """`register` holds the brightness; None means PWM, whose code is in thousandths."""
        self.names = {}
        self.watch(first_line)
        self.permitted, self.register, self.delays, self.lit = codes, register, delays, lit
        (TRACING / "trace_clock").write_text("mono")
        for event in "gpio/gpio_value", "smbus/smbus_write", "pwm/pwm_apply", "power/suspend_resume":
            (TRACING / "events" / event / "enable").write_text("1")
        (TRACING / "trace").write_text("")

    def watch(self, first_line):
        """A chip that returns has new line numbers."""
        self.names |= {first_line + i: name for i, name in enumerate(["vdd", "video", "lamp"])}

    def lines_fell(self):
        """The chip has been removed. Its lines are back at their pulls, which the kernel does not trace."""
        (TRACING / "trace_marker").write_text("gone")

    def events(self):
        for task, time, kind, text in EVENT.findall((TRACING / "trace").read_text()):
            if kind == "gpio_value" and (m := re.match(r"(\d+) set (\d)", text)):
                yield float(time), self.names[int(m[1])], int(m[2])
            elif kind == "smbus_write" and "a=02c" in text and task != "i2cset":
                m = re.search(r"c=(\w+) BYTE_DATA l=1 \[(\w+)\]", text)
                register = int(m[1], 16)
                assert register == self.register or (self.register, register) == (0, 1), text
                yield float(time), "code" if register == self.register else "control", int(m[2], 16)
            elif kind == "smbus_write":
                assert "a=020" in text or not task.startswith("inverterd"), f"a stray write: {text}"
            elif kind == "pwm_apply" and "enabled=1" in text:
                m = re.search(r"period=(\d+) duty_cycle=(\d+) polarity=0", text)
                yield float(time), "code", int(m[2]) * 1000 / int(m[1])
            elif kind == "tracing_mark_write":
                yield float(time), "gone", 1
            elif kind == "suspend_resume" and re.match(r"suspend_enter\[[1-9]\] begin", text):
                yield float(time), "suspend", 1

    def codes(self):
        return [value for _, name, value in self.events() if name == "code"]

    def last(self, wanted):
        return ([None] + [value for _, name, value in self.events() if name == wanted])[-1]

    def verdict(self, vdd_lost=False):
        """Asserts the rules, and returns the edges as 'vdd+ video+ lamp+'."""
        level = dict.fromkeys(["vdd", "video", "lamp"], int(self.lit))
        since = dict.fromkeys(level, -1e9)
        programmed, edges = False, []

        for time, name, value in self.events():
            age = {line: time - since[line] for line in since}
            where = f"{name}={value} after {' '.join(edges)}, at ages {age}"
            if name == "code":
                assert value in self.permitted, f"rule 1: {where}"
                programmed = True
            elif name == "control":
                assert value in (0x04, 0x05), f"rule 1: {where}"
                assert value == 0x04 or (programmed and level["video"]), f"rules 2 and 3: {where}"
            elif name == "suspend":
                assert not any(level.values()), f"asleep while on: {where}"
                edges.append("suspend")
            elif name == "gone":
                since |= {line: time for line in level if level[line]}
                level, programmed = dict.fromkeys(level, 0), False
                edges.append("gone")
            elif value != level[name]:
                self.check_edge(name + "-+"[value], level, age, programmed, vdd_lost, where)
                level[name], since[name] = value, time
                # Each strike needs a fresh code, but the kernel does not trace an unchanged PWM state.
                programmed = programmed and (bool(value) or self.register is None)
                edges.append(name + "-+"[value])
        return " ".join(edges)

    def check_edge(self, edge, level, age, programmed, vdd_lost, where):
        delays = self.delays
        if edge == "vdd+":
            assert not level["video"] and not level["lamp"], f"rule 5: {where}"
            assert age["vdd"] >= delays["t4"], f"T4: {where}"
        elif edge == "video+":
            assert level["vdd"] and 0.01 <= age["vdd"] <= 0.05, f"T2: {where}"
        elif edge == "lamp+":
            assert programmed, f"rule 2: {where}"
            assert level["vdd"] and level["video"] and age["video"] >= delays["t5"], f"T5: {where}"
        elif edge == "video-":
            assert not level["lamp"] and (vdd_lost or age["lamp"] >= delays["t6"]), f"T6: {where}"
        elif edge == "vdd-":
            assert not level["video"] and not level["lamp"], f"rule 4: {where}"
            assert age["video"] > age["vdd"] or age["video"] <= delays["t3"], f"T3: {where}"


UP = "vdd+ video+ lamp+"
DOWN = "lamp- video- vdd-"
