from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator

from grammarlang.analysis.duplicates import duplicates
from grammarlang.checks.finding import Check, Finding, Fix, Related
from grammarlang.checks.names import line_of
from grammarlang.checks.removal import removal
from grammarlang.grammar.grammar import Grammar, fact
from grammarlang.grammar.steps import Cut
from grammarlang.logic.terms import arguments, functor_of
from grammarlang.syntax.nodes import Clause
from grammarlang.syntax.source import Source, Span, is_directive


def _find(grammar: Grammar) -> Iterator[Finding]:
    for rule, original in duplicates(grammar).items():
        span, first = grammar.span(rule.clause), grammar.span(original.clause)
        effect = (
            "adds nothing" if Cut in map(type, rule.steps) else "doubles every parse that uses it"
        )
        message = f"This rule repeats the one on {line_of(first, span)}, and {effect}. Remove it."
        safe = _always_loaded_together(grammar, first, span) and rule.clause not in _annotated(
            grammar
        )
        fix = Fix("Remove the repeated rule", span.source, (removal(span),), safe)
        related = (Related(first, "the same rule is here"),)
        yield Finding(CHECK, span, message, rule.category, related, (fix,))


def _always_loaded_together(grammar: Grammar, first: Span, second: Span) -> bool:
    """Another grammar may load one file alone, and Prolog takes one branch of an `:- if`."""
    conditions = _conditions(grammar)[second.source]
    is_one_stretch = bisect_left(conditions, first.start) == bisect_left(conditions, second.start)
    return first.source is second.source and is_one_stretch


@fact
def _conditions(grammar: Grammar) -> dict[Source, list[int]]:
    return {
        source: [
            source.starts[index]
            for index in source.unsettled
            if _is_condition(source.clauses[index])
        ]
        for source in grammar.sources
    }


def _is_condition(clause: Clause) -> bool:
    if clause.node is None or not is_directive(clause):
        return False
    goal = functor_of(arguments(clause.node.term)[0])
    return goal in (("if", 1), ("elif", 1), ("else", 0), ("endif", 0))


@fact
def _annotated(grammar: Grammar) -> set[Clause | None]:
    """If one of these went, its `@ignore` would pass to the next rule."""
    return {each.clause() for each in grammar.annotations if each.tag == "ignore"}


CHECK = Check(
    code="duplicate-rule",
    severity="warning",
    summary="The same rule is written twice.",
    explanation="""\
The two differ at most in layout and in the names of their variables. Every parse that uses the
rule is found twice, and one that uses it three times is found eight times.

`check --fix` removes the later one, if both are in one file, and keeps its comments.""",
    bad="""\
noun ---> [cat].
noun ---> [dog].
noun ---> [cat].
""",
    good="""\
noun ---> [cat].
noun ---> [dog].
""",
    run=_find,
    unnecessary=True,
)
