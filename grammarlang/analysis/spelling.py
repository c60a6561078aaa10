"""The known name nearest to a misspelt one."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property, lru_cache

# Suggestions cost time, and past this many mistakes of one kind the cause is not spelling.
MAX_SPELLED = 200

_MAX_COMPARED = 60


class Speller:
    """Built once for many look-ups. On a tie, the name given first wins."""

    def __init__(self, names: Iterable[str]) -> None:
        self._by_length: dict[int, list[tuple[int, str, int]]] = {}
        self._order = {name: order for order, name in enumerate(dict.fromkeys(names))}
        for name, order in self._order.items():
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

    def nearest_name(self, name: str) -> str | None:
        """For names that a grammar's author made up, which are often short for something.

        So pn may be pnoun and plural may be pl, but pp is no slip for np.
        """
        if len(name) > 2:
            return self.nearest(name) or self._written_out(name) or self._abbreviated(name)
        near = [name.swapcase(), name[::-1]]
        swapped = (each for each in near if each != name and each in self._order)
        return self._written_out(name) or next(swapped, None)

    def most_similar(self, name: str) -> str | None:
        """A name that shares half its pairs of letters. Too weak a likeness to suggest."""
        letters = _letters(name)
        best, best_share = None, 0.499
        for other in self._order:
            others = _letters(other)
            total = letters.bit_count() + others.bit_count()
            share = 2 * (letters & others).bit_count() / (total or 1)
            if share > best_share:
                best, best_share = other, share
        return best

    def _written_out(self, name: str) -> str | None:
        first = bisect_right(self._sorted, name)
        longer = [each for each in self._sorted[first : first + 2] if each.startswith(name)]
        return longer[0] if len(name) > 1 and len(longer) == 1 else None

    def _abbreviated(self, name: str) -> str | None:
        # In `noun_phrase`, `noun` is a word of the name and no abbreviation.
        lengths = range(min(len(name) - 1, 5), 1, -1) if name.isalpha() else ()
        return next((name[:length] for length in lengths if name[:length] in self._order), None)

    @cached_property
    def _sorted(self) -> list[str]:
        return sorted(self._order)


@lru_cache(maxsize=1 << 16)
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
