"""Places a figure's parts side by side, as closely as their outlines allow.

This is the method of Reingold and Tilford ("Tidier Drawings of Trees", 1981), with two further
demands: the leaves stay in order, and nothing lies below a leaf where an arrow starts or ends.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from grammarlang.render.tree_figure import Part

_BETWEEN_LABELS = 12.0
_BETWEEN_LEAVES = 18.0  # from centre to centre, when they are on different levels


@dataclass(slots=True)
class _Range:
    """From the leftmost to the rightmost of something; by default, of nothing."""

    left: float = math.inf
    right: float = -math.inf

    def include(self, other: _Range, shift: float) -> None:
        self.left = min(self.left, other.left + shift)
        self.right = max(self.right, other.right + shift)


@dataclass(slots=True)
class _Outline:
    """The shape of some neighbouring subtrees."""

    levels: list[_Range]  # the deepest first, so that a parent is appended
    whole: _Range
    leaves: _Range
    arrow_ends: _Range


def centres(parts: list[Part], widths: Mapping[Part, float]) -> tuple[dict[Part, float], float]:
    """Each part's distance from the left edge, and the width of the whole."""
    # An outline never moves, so each part remembers where it lies in its own.
    outlines: dict[Part, tuple[_Outline, float]] = {}
    from_parent: dict[Part, float] = {}
    for part in reversed(parts):
        if part.children:
            outline, places = _side_by_side([outlines.pop(child) for child in part.children])
            centre = (places[0] + places[-1]) / 2
            from_parent.update(zip(part.children, (x - centre for x in places), strict=True))
        else:
            ends = _Range() if part.gap_id is None else _Range(0, 0)
            outline, centre = _Outline([], _Range(), _Range(0, 0), ends), 0.0
        outline.levels.append(_Range(centre - widths[part] / 2, centre + widths[part] / 2))
        outline.whole.include(outline.levels[-1], 0)
        outlines[part] = outline, centre
    found = {parts[0]: centre - outline.whole.left}
    for part in parts:
        found.update((child, found[part] + from_parent[child]) for child in part.children)
    return found, outline.whole.right - outline.whole.left


def _side_by_side(subtrees: list[tuple[_Outline, float]]) -> tuple[_Outline, list[float]]:
    """Their joint outline, and where each root is in it."""
    joint, first = subtrees[0]
    places, moved = [first], 0.0
    for outline, root in subtrees[1:]:
        shift = _clearance(joint, outline)
        # Merging the shallower into the deeper keeps the whole layout linear.
        if len(outline.levels) > len(joint.levels):
            _merge(outline, joint, -shift)
            joint, moved, shift = outline, moved - shift, 0.0
        else:
            _merge(joint, outline, shift)
        places.append(root + shift - moved)
    return joint, [place + moved for place in places]


def _clearance(before: _Outline, after: _Outline) -> float:
    pairs = zip(reversed(before.levels), reversed(after.levels), strict=False)
    return max(
        max(left.right - right.left for left, right in pairs) + _BETWEEN_LABELS,
        before.leaves.right - after.leaves.left + _BETWEEN_LEAVES,
        before.arrow_ends.right - after.whole.left + _BETWEEN_LABELS,
        before.whole.right - after.arrow_ends.left + _BETWEEN_LABELS,
    )


def _merge(into: _Outline, other: _Outline, shift: float) -> None:
    for level, added in zip(reversed(into.levels), reversed(other.levels), strict=False):
        level.include(added, shift)
    into.whole.include(other.whole, shift)
    into.leaves.include(other.leaves, shift)
    into.arrow_ends.include(other.arrow_ends, shift)
