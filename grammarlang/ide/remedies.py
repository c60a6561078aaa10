"""The fixes that an editor offers beside a finding's own."""

from __future__ import annotations

import re

from grammarlang.checks.finding import Finding, Fix
from grammarlang.grammar.clauses import Rule, meaning_of
from grammarlang.logic.terms import Functor
from grammarlang.syntax.nodes import Edit
from grammarlang.syntax.source import Source
from grammarlang.syntax.writer import write_atom

_LINE_END = re.compile(r"[\r\n]")
_SCRIPT_LINE = re.compile(r"#![^\r\n]*(?:\r\n?|\n)|")


def remedies(finding: Finding) -> list[Fix]:
    """The best comes first."""
    source, start, _ = finding.span
    index = source.index_at(start)
    fixes = list(finding.fixes)
    if finding.code == "undefined-category" and finding.category and index is not None:
        category = finding.category
        indicator = f"{write_atom(category.name)}/{category.arity}"
        fixes += _new_rule(source, index, category)
        fixes.append(
            _above(source, index, f"@external {indicator}", f"Declare {indicator} external")
        )
    if finding.code != "syntax-error":
        if index is not None and finding.code != "link":
            title = f"Ignore {finding.code} in this clause"
            fixes.append(_above(source, index, f"@ignore {finding.code}", title))
        top = len(_SCRIPT_LINE.findall(source.text[:200])[0])
        edit = Edit(top, top, f"% @ignore-file {finding.code}{source.line_end}")
        fixes.append(Fix(f"Ignore {finding.code} in this file", source, (edit,)))
    return fixes


def _above(source: Source, index: int, annotation: str, title: str) -> Fix:
    start = source.starts[index]
    before = source.text[start - source.line_and_column(start)[1] + 1 : start]
    text = f"% {annotation}{source.line_end}"
    # After another clause on the line, the comment would belong to that one.
    text = source.line_end + text if before.strip() else text + before
    return Fix(title, source, (Edit(start, start, text),))


def _new_rule(source: Source, index: int, category: Functor) -> list[Fix]:
    """It goes after the rules that need it, and reads a word so that it makes no new cycle."""
    user = meaning_of(source.clauses[index])
    if type(user) is not Rule:
        return []
    for clause in source.clauses[index + 1 :]:
        following = meaning_of(clause)
        if type(following) is not Rule or following.category != user.category:
            break
        index += 1
    end = source.end_of(index)
    for comment in source.comments_before(index + 1):
        if _LINE_END.search(source.text, end, comment.start):
            break
        end = comment.end
    name = write_atom(category.name)
    head = f"({name})" if user.clause.dialect.is_operator(category.name) else name
    head = f"{name}({', '.join('_' * category.arity)})" if category.arity else head
    text = f"{source.line_end * 2}{head} {'--->' if user.has_gaps else '-->'} [{name}]."
    return [Fix(f"Create a rule for {name}", source, (Edit(end, end, text),))]
