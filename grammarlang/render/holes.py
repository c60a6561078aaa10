"""The words that fit a sentence's holes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from grammarlang.parsing.results import Hole
from grammarlang.render.terminal import printable


def hole_json(hole: Hole) -> dict[str, object]:
    return {
        "span": [hole.position, hole.position + 1],
        "name": hole.name,
        "words": hole.words,
        "other_words": hole.takes_others,
        "complete": hole.is_complete,
    }


def hole_lines(holes: Sequence[Hole]) -> Iterator[str]:
    for hole in holes:
        parts = [", ".join(hole.words)] if hole.words else []
        if hole.takes_others:
            parts.append("words that the grammar does not name" if parts else "any word")
        if not hole.is_complete:
            parts.append("perhaps others" if parts else "undecided")
        fits = ", and ".join(parts) or "no word fits"
        yield printable(f"{hole.name} (word {hole.position + 1}): {fits}")
