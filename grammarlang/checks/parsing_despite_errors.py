"""Parsing for people, who should be told when part of their grammar could not be used."""

from __future__ import annotations

from dataclasses import replace

from grammarlang.checks.run import check_grammar
from grammarlang.grammar.grammar import Grammar, fact
from grammarlang.parsing.parse import parse_sentence
from grammarlang.parsing.results import Note, Options, Result
from grammarlang.wording import counted

_LEAVE_RULES_OUT = ("syntax-error", "undefined-category", "missing-file")


def parse_and_warn(grammar: Grammar, text: str, options: Options) -> Result:
    """`parse_sentence`, with a note if the grammar has errors. Raises `GrammarError`."""
    return with_warning(grammar, parse_sentence(grammar, text, options))


def with_warning(grammar: Grammar, result: Result) -> Result:
    note = errors_note(grammar)
    if note is None:
        return result
    # A rule that could not be read is the likeliest reason for a failure.
    comes_first = result.count == 0 and bool(grammar.broken or grammar.lacks_a_file)
    return replace(result, notes=[note, *result.notes] if comes_first else [*result.notes, note])


@fact
def errors_note(grammar: Grammar) -> Note | None:
    findings = check_grammar(grammar, _LEAVE_RULES_OUT)
    if not findings:
        return None
    first = findings[0]
    message = (
        f"The grammar has {counted(len(findings), 'error')}, so only the rules that could be read "
        f"were used. {first.span.source.name}, line {first.span.line}: {first.message}"
    )
    return Note("grammar-errors", message, rules=(first.span,))
