"""What a check is, and what it reports."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from grammarlang.grammar.grammar import Grammar
from grammarlang.logic.terms import Functor
from grammarlang.syntax.nodes import Edit
from grammarlang.syntax.source import Source, Span

Severity: TypeAlias = Literal["error", "warning", "hint"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "hint")


class Related(NamedTuple):
    span: Span
    message: str


class Fix(NamedTuple):
    """Edits to one file. It is `safe` if it cannot change what was meant."""

    title: str
    source: Source
    edits: tuple[Edit, ...]
    safe: bool = False


def replacing(span: Span, text: str, title: str, *, safe: bool = False) -> Fix:
    return Fix(title, span.source, (Edit(span.start, span.end, text),), safe)


def renaming(span: Span, name: str) -> Fix:
    return replacing(span, name, f"Change to {name}")


@dataclass(frozen=True, slots=True)
class Finding:
    check: Check
    span: Span
    message: str
    category: Functor | None = None
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()
    past_limit: bool = False
    # Terms that may have lost an argument, so that a variable left single there is no news.
    strands: tuple[Span, ...] = ()

    @property
    def code(self) -> str:
        return self.check.code

    @property
    def severity(self) -> Severity:
        return self.check.severity


@dataclass(frozen=True, slots=True)
class Check:
    """A diagnostic. `explain` and the manual show its texts, and the tests run its examples."""

    code: str
    severity: Severity
    summary: str
    explanation: str  # Markdown paragraphs
    bad: str
    good: str
    run: Callable[[Grammar], Iterable[Finding]]
    unnecessary: bool = False  # the text could go, so editors fade it
