from __future__ import annotations

from collections.abc import Iterator

from grammarlang.checks.finding import Check, Finding, Fix
from grammarlang.grammar.grammar import Grammar
from grammarlang.syntax.nodes import Clause, Edit, Problem


def _find(grammar: Grammar) -> Iterator[Finding]:
    for clause, problem in grammar.problems:
        yield _finding(grammar, clause, problem)


def _finding(grammar: Grammar, clause: Clause, problem: Problem) -> Finding:
    span = grammar.span(clause, problem.start, problem.end)
    fixes = []
    if repair := problem.repair:
        offset = span.start - problem.start
        edits = tuple(Edit(start + offset, end + offset, text) for start, end, text in repair.edits)
        fixes.append(Fix(repair.title, span.source, edits, repair.safe))
    return Finding(CHECK, span, problem.message, fixes=tuple(fixes), past_limit=problem.past_limit)


CHECK = Check(
    code="syntax-error",
    severity="error",
    summary="A clause cannot be read.",
    explanation="""\
A grammar is written as Prolog clauses, each ending with a full stop. The usual slips are a missing
full stop or comma, `->` or `→` for the arrow `--->`, a category with a capital letter (which makes
it a variable), curly quotes from a word processor, and an operator that was never declared.

The clause is left out and reading goes on with the next. Its head still counts as defined, so one
slip gives one finding.""",
    bad="""\
s ---> np vp.
np ---> [cats].
vp ---> [sleep].
""",
    good="""\
s ---> np, vp.
np ---> [cats].
vp ---> [sleep].
""",
    run=_find,
)
