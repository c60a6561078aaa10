"""Names for new categories, predicates and variables."""

from __future__ import annotations

from collections.abc import Iterable


class Namer:
    """Gives each name once, and numbers those that are asked for again."""

    def __init__(self, taken: Iterable[str] = (), separator: str = "_") -> None:
        self._taken = set(taken)
        self._separator = separator
        self._numbers: dict[str, int] = {}

    def new(self, wanted: str) -> str:
        name = wanted
        while name in self._taken:
            number = self._numbers[wanted] = self._numbers.get(wanted, 1) + 1
            name = f"{wanted}{self._separator}{number}"
        self._taken.add(name)
        return name
