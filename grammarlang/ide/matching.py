"""Which names fit what has been typed."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")


def best_first(typed: str, items: Iterable[T], name_of: Callable[[T], str]) -> list[T]:
    """The same name, then those that begin so, contain it, and have its letters in order."""
    typed = typed.casefold()
    scattered = re.compile("".join(f"(?>.*?{re.escape(letter)})" for letter in typed[1:]))
    tiers: tuple[list[T], ...] = [], [], [], []
    for item in items:
        name = name_of(item).casefold()
        if name.startswith(typed):
            tiers[name != typed].append(item)
        elif typed in name:
            tiers[2].append(item)
        elif name[:1] == typed[0] and scattered.match(name, 1):
            tiers[3].append(item)
    return [item for tier in tiers for item in tier]
