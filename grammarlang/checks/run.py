"""Runs the checks on a grammar."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from grammarlang.checks import bad_annotation, failed_example, singleton_variable
from grammarlang.checks.finding import Finding
from grammarlang.checks.ignoring import Ignores
from grammarlang.checks.registry import CHECKS, DEFAULT_CODES
from grammarlang.grammar.annotations import clause_for
from grammarlang.grammar.grammar import Grammar


def check_grammar(grammar: Grammar, codes: Collection[str] = DEFAULT_CODES) -> list[Finding]:
    """The findings that are not ignored, by file and then by place."""
    ignores = Ignores(grammar)
    judges_ignores = bad_annotation.CHECK.code in codes
    if failed_example.CHECK.code not in codes:  # too slow to run for the sake of an `@ignore`
        ignores.codes.discard(failed_example.CHECK.code)
    findings: list[Finding] = []
    for code, check in CHECKS.items():
        # Only its check can tell whether an `@ignore` is needed, so it runs even if left out.
        if code in codes or (judges_ignores and code in ignores.codes):
            kept = [finding for finding in check.run(grammar) if not ignores.silences(finding)]
            findings += kept if code in codes else ()
    if judges_ignores:
        findings += _idle_ignores(ignores)
    findings = _without_stranded_variables(findings)
    order = {source: number for number, source in enumerate(grammar.sources)}
    findings.sort(key=lambda finding: (order[finding.span.source], finding.span.start))
    return findings


def _idle_ignores(ignores: Ignores) -> Iterator[Finding]:
    own_code = bad_annotation.CHECK.code
    for code in CHECKS:
        if code != own_code and code in ignores.codes:
            findings = (bad_annotation.idle_ignore(*each) for each in ignores.idle(code))
            yield from [finding for finding in findings if not ignores.silences(finding)]
    yield from (bad_annotation.idle_ignore(*each) for each in ignores.idle(own_code))


def _without_stranded_variables(findings: list[Finding]) -> list[Finding]:
    clauses = {clause_for(span) for finding in findings for span in finding.strands}
    return [
        finding
        for finding in findings
        if finding.check is not singleton_variable.CHECK or clause_for(finding.span) not in clauses
    ]
