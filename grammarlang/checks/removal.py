"""Edits that take a clause out and leave every comment."""

from __future__ import annotations

import re

from grammarlang.syntax.nodes import Edit
from grammarlang.syntax.source import Span
from grammarlang.syntax.tokens import Scanner

_REST_OF_LINE = re.compile(r"[ \t]*+(?P<comment>%[^\r\n]*+)?(?:\r\n?|\n|\Z)")
_SPACES = re.compile(r"[ \t]*")


def whole_lines(clause: Span) -> Span | None:
    """The lines of a clause, if it shares them with nothing but a trailing comment."""
    source, start, end = clause
    line_start = source.line_starts[clause.line - 1]
    rest = _REST_OF_LINE.match(source.text, end)
    spaces = _SPACES.match(source.text, line_start)
    is_alone = spaces is not None and spaces.end() == start
    return Span(source, line_start, rest.end()) if rest and is_alone else None


def removal(clause: Span) -> Edit:
    source, start, end = clause
    comments = [token.text for token in Scanner(clause.text).tokens() if token.kind == "comment"]
    lines = whole_lines(clause)
    if lines and not comments and not source.text[end : lines.end].strip():
        return Edit(lines.start, lines.end, "")
    spaces = _SPACES.match(source.text, end)
    assert spaces is not None
    kept = source.line_end.join(comments)
    if comments and source.text[spaces.end() : spaces.end() + 1] not in "\r\n":
        kept += source.line_end
    return Edit(start, spaces.end(), kept)
