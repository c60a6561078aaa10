"""A number of parses, in words."""

from __future__ import annotations

from grammarlang.logic.terms import Functor
from grammarlang.parsing.results import CountIs, Result


def parses_text(count: int | None, count_is: CountIs) -> str:
    """As a parse's summary has it."""
    return Result([], Functor("", 0), "", count, count_is, [], []).summary
