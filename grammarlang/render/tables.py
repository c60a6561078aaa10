"""Columns of text, lined up for a terminal."""

from __future__ import annotations

from collections.abc import Container, Sequence

from grammarlang.render.terminal import printable
from grammarlang.syntax.whitespace import width

_GUTTER = "  "


def table_lines(rows: Sequence[Sequence[str]], right: Container[int] = ()) -> list[str]:
    """The columns numbered in `right` are aligned on the right."""
    shown = [[printable(cell).replace("\t", " ") for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*shown, strict=True)]
    return [table_line(row, widths, right) for row in shown]


def table_line(row: Sequence[str], widths: Sequence[int], right: Container[int] = ()) -> str:
    cells = []
    for place, (cell, room) in enumerate(zip(row, widths, strict=True)):
        padding = " " * (room - width(cell))
        cells.append(padding + cell if place in right else cell + padding)
    return _GUTTER.join(cells).rstrip()
