"""The parser-comparison corpus: `NAME.mg` with `NAME_sentences.txt`, for each of three names."""

from __future__ import annotations

from pathlib import Path

NAMES = ("atis", "commandtalk", "alvey")

# The published counts of these three are for another version of the Alvey grammar.
_CORRECTIONS = {
    "why is she having the abbot she knows on that": 375,
    "kim was asked whether she anticipated that the anxious abbot": 360,
    "who did either the abbot or the message": 62,
}


def suite(folder: Path, name: str) -> list[tuple[int, str]]:
    """Each sentence with its number of parses."""
    entries = []
    for line in (folder / f"{name}_sentences.txt").read_text("latin-1").splitlines():
        if line[:1].isdigit():
            count, sentence = (part.strip() for part in line.split(":", 1))
            right = (number for start, number in _CORRECTIONS.items() if sentence.startswith(start))
            entries.append((next(right, int(count)), sentence))
    return entries
