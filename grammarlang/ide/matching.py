"""How well a name fits what has been typed."""

from __future__ import annotations


def rank(typed: str, name: str) -> int | None:
    """0 for the same, then a beginning, a part, and letters in order. None if it does not fit."""
    typed, name = typed.casefold(), name.casefold()
    if typed in name:
        return 0 if typed == name else 1 if name.startswith(typed) else 2
    if typed[0] != name[:1]:
        return None
    position = 0
    for letter in typed:
        position = name.find(letter, position) + 1
        if not position:
            return None
    return 3
