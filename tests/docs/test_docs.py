"""Every command, config, name and link in the Markdown pages is run or checked."""

import json
import re
import unittest
from xml.etree import ElementTree

import simulator
from commands import PROGRAMS, check_command, write_capture
from configs import check_firmware_lines, check_settings
from pages import FILES, PAGES, ROOT, split_commands
from simulator import CLIENT, run

# Names that belong to other projects, or stand for the reader's own, and so are nowhere else in the tree.
FOREIGN = re.compile(
    r"GPIO\d+|UU|2c|0xf9|\[all]|brightness-udev|dtparam|fx2lafw|gcc-multilib|hi|i2c_arm|rgb666-padhi|spi|/boot/firmware/config.txt"
    r"|build/deb-arm(64|hf)|~/.cache/inverterd|config/panels/MAKER-MODEL.conf"
)
# All but the pages and this test, without scdoc's escapes.
SOURCE = "\n".join(path.read_text(errors="replace") for path in FILES if path not in PAGES and path.parent.name != "docs").replace("\\_", "_")


def is_in_source(name: str) -> bool:
    return bool(re.search(rf"(?<![A-Za-z0-9-]){re.escape(name)}(?![A-Za-z0-9-])", SOURCE))


def check_script(text: str) -> None:
    for words in split_commands(text):
        check_command(words)
    simulator.relight()


def check_session(text: str) -> None:
    """Commands after a $, each followed by some lines of its output. A fault that is shown is injected first."""
    if fault := re.search(r"Fault +(\S+) \(latched\)", text):
        run(CLIENT, "simulate", fault[1])
        simulator.await_latch()
    for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE):
        output = check_command(*split_commands(command))
        for line in shown.splitlines():
            assert line in output.splitlines(), f"{line!r} is not in\n{output}"
    simulator.relight()


def check_python(text: str) -> None:
    # Debian's own, since that has the dbus module.
    assert run("/usr/bin/python3", "-c", text) == run(CLIENT, "get-brightness")


def check_embedded(commands: list[str]) -> None:
    assert commands
    check_script("\n".join(commands))


BLOCKS = {
    "sh": check_script,
    "console": check_session,
    "python": check_python,
    "ini": check_settings,
    "config.txt": check_firmware_lines,
    "sway": lambda text: check_embedded(re.findall(r"inverterctl [^'\n]*", text)),
    "json": lambda text: check_embedded(re.findall(r'"(inverterctl [^"]*)"', json.dumps(json.loads(f"{{{text}}}")))),
    "text": lambda text: None,  # a drawing
}


def check_name(span: str) -> None:
    """A function or a file must exist. Any other name must be one that the product or its manual uses."""
    if FOREIGN.fullmatch(span):
        return
    if span.endswith("()"):
        assert re.search(rf"^\w.*\b{span[:-2]}\(", SOURCE, re.MULTILINE), "there is no such function"
    elif re.fullmatch(r"[\w.-]+/[\w./-]*|[\w-]+\.(c|h|py|conf)", span):
        assert any(f"/{span.rstrip('/')}/" in f"{path}/" for path in FILES), "there is no such file"
    else:
        assert all(is_in_source(word.strip("'()")) for word in span.split()), "nothing else has that name"


def check_span(span: str) -> None:
    words = span.removeprefix("sudo ").split()
    if re.match(r"\w+ = ", span):
        check_settings(span)
    elif span.startswith(("dtoverlay=", "dtparam=")):
        check_firmware_lines(span)
    elif span.startswith("sudo ") or span == "./run" or (len(words) > 1 and words[0] in PROGRAMS):
        check_script(span)
    elif re.match(r"\w[\w-]* --", span):
        check_script(f"inverterctl {span}")
    else:
        check_name(span)


class Docs(unittest.TestCase):
    def test_blocks(self):
        write_capture()
        with simulator.running():
            for page in PAGES.values():
                self.assertNotRegex(page.prose(), r"\n\n {4,}\S", f"{page}: fence the block, and give its language")
                for language, text in page.blocks():
                    with self.subTest(page=str(page), block=text):
                        BLOCKS[language](text)

    def test_code_spans(self):
        write_capture()
        with simulator.running():
            for span, page in {span: page for page in PAGES.values() for span in page.spans()}.items():
                with self.subTest(page=str(page), span=span):
                    check_span(span)

    def test_links(self):
        for page in PAGES.values():
            for label, target in page.links():
                with self.subTest(page=str(page), link=target):
                    file, _, anchor = target.partition("#")
                    path = (page.path.parent / file).resolve() if file else page.path
                    self.assertTrue(path.exists())
                    if anchor:
                        self.assertIn(anchor, PAGES[path].anchors())
                    if path.suffix == ".svg":
                        self.assertTrue(ElementTree.parse(path).find("{*}title").text)
                    if path.suffix == ".scd":
                        section, _, name = " ".join(label.split()).rpartition(" in ")
                        self.assertEqual(name, "{}({})".format(*path.stem.rsplit(".", 1)))
                        self.assertTrue(not section or f"\n# {section}\n" in path.read_text())

    def test_the_readme_leads_to_every_page(self):
        linked = {ROOT / target.partition("#")[0] for _, target in PAGES[ROOT / "README.md"].links()}
        self.assertLessEqual(set(ROOT.glob("docs/*.md")) | set(ROOT.glob("man/*.scd")), linked)

    def test_the_man_pages_need_no_other_page(self):
        for path in ROOT.glob("man/*.scd"):
            self.assertNotRegex(path.read_text(), r"\w\.md\b", path.name)

    def test_troubleshooting_has_every_fault(self):
        with simulator.running():
            faults = re.findall(r'fault="([\w-]+)"', run(CLIENT, "metrics"))
        self.assertIn("lamp-out", faults)
        for fault in faults:
            self.assertIn(f"\n| `{fault}` |", PAGES[ROOT / "docs/troubleshooting.md"].text)

    def test_troubleshooting_quotes_what_the_programs_say(self):
        quotes = re.findall(r'"([^"]+)"', PAGES[ROOT / "docs/troubleshooting.md"].prose())
        product = "".join(path.read_text() for path in FILES if path.relative_to(ROOT).parts[0] in ("cli", "daemon", "lib", "man"))
        self.assertTrue(quotes)
        self.assertEqual([quote for quote in quotes if quote not in product], [])

    def test_the_changelog_is_of_this_version(self):
        version = json.loads(run(CLIENT, "version", "--json"))["version"]
        self.assertTrue((ROOT / "debian/changelog").read_text().startswith(f"inverterd ({version}) "))


if __name__ == "__main__":
    unittest.main()
