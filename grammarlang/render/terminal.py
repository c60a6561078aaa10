"""Text for a terminal: colour where it is wanted, and nothing in users' text that steers it."""

from __future__ import annotations

import re

_STYLES = {
    "bold": "1",
    "dim": "2",
    "error": "1;31",
    "warning": "1;33",
    "hint": "1;36",
    "good": "32",
}
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
)


class Palette:
    def __init__(self, has_colour: bool = False) -> None:
        self._has_colour = has_colour

    def paint(self, text: str, style: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self._has_colour and text else text


def printable(text: str) -> str:
    """One line, with each control character replaced by one visible character."""
    return _UNPRINTABLE.sub(lambda found: _picture(found.group()), text)


def _picture(character: str) -> str:
    return chr(0x2400 + ord(character)) if character < " " else "\ufffd"
