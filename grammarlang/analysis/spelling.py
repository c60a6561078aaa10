"""The known name nearest to a misspelt one."""

from __future__ import annotations

from collections.abc import Iterable

_MAX_COMPARED = 60


class Speller:
    """Built once for many look-ups. On a tie, the name given first wins."""

    def __init__(self, names: Iterable[str]) -> None:
        self._by_length: dict[int, list[tuple[int, str, int]]] = {}
        for order, name in enumerate(dict.fromkeys(names)):
            self._by_length.setdefault(len(name), []).append((order, name, _letters(name)))

    def nearest(self, name: str) -> str | None:
        """Allows one slip in a short name and two in a long one; None if nothing is that near."""
        allowed = 1 if len(name) < 6 else 2
        letters = _letters(name)
        candidates = sorted(
            (unshared, order, other)
            for length in range(len(name) - allowed, len(name) + allowed + 1)
            for order, other, other_letters in self._by_length.get(length, ())
            if (unshared := (letters ^ other_letters).bit_count()) <= 4 * allowed + 2
        )
        best: tuple[int, bool, int, int, str] | None = None
        for unshared, order, other in candidates[:_MAX_COMPARED]:
            slips = _distance(name.casefold(), other.casefold(), allowed)
            if other != name and slips <= allowed and slips < max(len(name), len(other)):
                ranked = (slips, other[:1] != name[:1], unshared, order, other)
                best = ranked if best is None else min(best, ranked)
        return None if best is None else best[-1]


def _letters(name: str) -> int:
    """A bit for each pair of neighbouring letters. One slip changes at most six."""
    bits = 0
    previous = 0
    for character in name.casefold():
        bits |= 1 << (previous * 37 + ord(character)) % 251
        previous = ord(character)
    return bits


def _distance(one: str, other: str, allowed: int) -> int:
    """Insertions, deletions, changes and swaps; some number above `allowed` if there are more."""
    start = 0
    while start < min(len(one), len(other)) and one[start] == other[start]:
        start += 1
    one, other = one[start:], other[start:]
    if not one or not other:
        return len(one) + len(other)
    if allowed == 0:
        return 1
    rests = [(one[1:], other[1:]), (one[1:], other), (one, other[1:])]
    if one[1:2] == other[0] and other[1:2] == one[0]:
        rests.append((one[2:], other[2:]))
    return 1 + min(_distance(*rest, allowed - 1) for rest in rests)
