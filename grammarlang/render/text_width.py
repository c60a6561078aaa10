"""How wide text is in a sans-serif font. The reader's font is unknown, so this errs on the wide."""

from __future__ import annotations

import re
import unicodedata

_ASCII_EMS = {
    **dict.fromkeys(" !',./:;I[\\]fijlt|()-r", 0.34),
    **dict.fromkeys("ABCDEFGHKNOPQRSTUVXYZw&", 0.76),
    **dict.fromkeys("MWm%@", 0.95),
}
_SCRIPT_EMS = {
    "ARABIC": 0.62,
    "CYRILLIC": 0.7,
    "DEVANAGARI": 0.75,
    "GREEK": 0.64,
    "HEBREW": 0.62,
    "LATIN": 0.62,
    "THAI": 0.68,
}
_UP_TO_A_BREAK = re.compile(r"[^,_ ]*[,_ ]+|[^,_ ]+")


def ems(text: str) -> float:
    return sum(map(_character_ems, text))


def _character_ems(character: str) -> float:
    if character.isascii():
        return _ASCII_EMS.get(character, 0.58)
    category = unicodedata.category(character)
    if category in ("Mn", "Me", "Cf"):
        return 0.0
    if category == "So":
        return 1.3  # emoji
    if unicodedata.east_asian_width(character) in "WF":
        return 1.02
    width = _SCRIPT_EMS.get(unicodedata.name(character, "").partition(" ")[0], 1.1)
    return width * 1.25 if category == "Lu" else width


def wrapped(text: str, line_ems: float, most_lines: int) -> list[str]:
    """Broken after commas, underscores and spaces. What does not fit ends in an ellipsis."""
    lines: list[str] = []
    for found in _UP_TO_A_BREAK.finditer(text):
        if lines and ems(lines[-1] + found.group()) <= line_ems:
            lines[-1] += found.group()
        elif len(lines) == most_lines:
            lines[-1] += "…"
            break
        else:
            lines.append(_shortened(found.group(), 3 * line_ems))
    return lines


def _shortened(text: str, most_ems: float) -> str:
    total = 0.0
    for index, character in enumerate(text):
        total += _character_ems(character)
        if total > most_ems:
            return text[:index] + "…"
    return text
