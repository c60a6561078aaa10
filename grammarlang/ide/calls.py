"""Which categories and helpers use which."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from grammarlang.grammar.grammar import Grammar
from grammarlang.ide.descriptions import clauses_of
from grammarlang.ide.occurrences import occurrences_in
from grammarlang.ide.references import occurrences_of, places_defining
from grammarlang.ide.symbols import Occurrence, Symbol
from grammarlang.syntax.source import Source, Span


class Calls(NamedTuple):
    """The other end of some calls, with a `place` to show for it, and where the calls stand."""

    symbol: Symbol
    place: Span
    sites: list[Span]


def _is_call(occurrence: Occurrence) -> bool:
    return occurrence.symbol.kind in ("category", "helper") and occurrence.role in ("use", "push")


def _clause_around(grammar: Grammar, span: Span) -> list[Occurrence]:
    index = span.source.index_at(span.start) or 0
    return occurrences_in(grammar, span.source, index, all_kinds=False)


def incoming_calls(grammar: Grammar, symbol: Symbol) -> list[Calls]:
    found: dict[tuple[Symbol, Source], Calls] = {}
    uses = [use.span for use in occurrences_of(grammar, symbol) if _is_call(use)]
    for _, group in groupby(uses, lambda span: (span.source, span.source.index_at(span.start))):
        sites = list(group)
        head = _clause_around(grammar, sites[0])[0]
        if head.role == "definition":
            calls = Calls(head.symbol, head.span, [])
            found.setdefault((head.symbol, head.span.source), calls).sites.extend(sites)
    return list(found.values())


def outgoing_calls(grammar: Grammar, symbol: Symbol) -> list[Calls]:
    found: dict[Symbol, Calls] = {}
    for defined in clauses_of(grammar, symbol):
        for use in filter(_is_call, _clause_around(grammar, grammar.span(defined.clause))):
            if use.symbol not in found:
                places = places_defining(grammar, use.symbol) or [use.span]
                found[use.symbol] = Calls(use.symbol, places[0], [])
            found[use.symbol].sites.append(use.span)
    return list(found.values())
