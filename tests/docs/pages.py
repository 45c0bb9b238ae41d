"""Reads the Markdown pages: their fenced blocks, their code spans, their links and their headings."""

import os
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["BUILD_DIR"])
FENCE = re.compile(r"^ *```(\S*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)


def source_files() -> list[Path]:
    found = []
    for directory, children, names in os.walk(ROOT):
        children[:] = [name for name in children if name not in (".git", "build") and Path(directory, name) != BUILD]
        found += [Path(directory, name) for name in names]
    return sorted(found)


@dataclass
class Page:
    path: Path
    text: str

    def __str__(self) -> str:
        return str(self.path.relative_to(ROOT))

    def blocks(self) -> list[tuple[str, str]]:
        """The language and the text of each fenced block."""
        return FENCE.findall(self.text)

    def prose(self) -> str:
        return FENCE.sub("", self.text)

    def spans(self) -> list[str]:
        return [" ".join(span.split()) for span in re.findall(r"`([^`]+)`", self.prose())]

    def links(self) -> list[tuple[str, str]]:
        """The label and the target of each link and picture."""
        return re.findall(r"\[([^\[\]]+)\]\(([^)]+)\)", self.prose())

    def anchors(self) -> list[str]:
        """As GitHub makes them from the headings."""
        headings = re.findall(r"^#+ (.*)", self.prose(), re.MULTILINE)
        return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def split_commands(script: str) -> list[list[str]]:
    """The words of each simple command in a shell script, without any sudo before it."""
    commands = []
    for line in script.replace("\\\n", " ").splitlines():
        lexer = shlex.shlex(line, posix=True, punctuation_chars="&;|<>")
        lexer.whitespace_split = True
        commands.append([])
        for word in lexer:
            if word in ("&&", "&", ";", "|"):
                commands.append([])
            else:
                commands[-1].append(word)
    return [words[1:] if words[0] == "sudo" and words[1:] not in ([], ["-v"]) else words for words in commands if words]


FILES = source_files()
PATTERNS = ("README.md", "CONTRIBUTING.md", "docs/*.md", ".github/ISSUE_TEMPLATE/*.md")
PAGES = {path: Page(path, path.read_text()) for pattern in PATTERNS for path in sorted(ROOT.glob(pattern))}
