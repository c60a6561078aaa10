"""Runs the checks on a grammar."""

from __future__ import annotations

from collections.abc import Collection

from grammarlang.checks.finding import Finding
from grammarlang.checks.ignoring import Ignores
from grammarlang.checks.registry import CHECKS, DEFAULT_CODES
from grammarlang.grammar.grammar import Grammar


def check_grammar(grammar: Grammar, codes: Collection[str] = DEFAULT_CODES) -> list[Finding]:
    """The findings that are not ignored, by file and then by place."""
    ignores = Ignores(grammar)
    findings = [
        finding
        for code, check in CHECKS.items()
        if code in codes
        for finding in check.run(grammar)
        if not ignores.silences(finding)
    ]
    order = {source: number for number, source in enumerate(grammar.sources)}
    findings.sort(key=lambda finding: (order[finding.span.source], finding.span.start))
    return findings
