"""A file's findings, and their form as LSP diagnostics."""

from __future__ import annotations

from grammarlang.checks.finding import SEVERITIES, Finding
from grammarlang.checks.registry import DEFAULT_CODES
from grammarlang.checks.run import check_grammar
from grammarlang.errors import GrammarError
from grammarlang.grammar.grammar import Grammar
from grammarlang_server.documents import Json
from grammarlang_server.settings import Settings
from grammarlang_server.snapshots import Snapshot

_MOST_RULES_WITH_LINK_HINTS = 2000
_MOST_RELATED = 20
_LEVELS = {"error": 1, "warning": 2, "information": 3, "hint": 4}
_UNNECESSARY = 1


def findings_in(snapshot: Snapshot, name: str, settings: Settings) -> list[Finding]:
    """From every grammar that the file is part of. Raises `GrammarError`."""
    found: dict[object, Finding] = {}
    for grammar in snapshot.grammars_of(name):
        source = snapshot.source_in(grammar, name)
        for finding in _checked(grammar, settings):
            if finding.span.source is source:
                found.setdefault((finding.span.start, finding.span.end, finding.code), finding)
    return list(found.values())


def _checked(grammar: Grammar, settings: Settings) -> list[Finding]:
    has_hints = settings.link_hints and len(grammar.rules) <= _MOST_RULES_WITH_LINK_HINTS
    codes = (DEFAULT_CODES | {"link"} if has_hints else DEFAULT_CODES) - set(settings.ignore)
    if (check_grammar, codes) not in grammar.facts:
        grammar.facts[check_grammar, codes] = check_grammar(grammar, codes)
    findings: list[Finding] = grammar.facts[check_grammar, codes]
    return findings


def diagnostics_in(snapshot: Snapshot, name: str, settings: Settings) -> list[Json]:
    try:
        findings = findings_in(snapshot, name, settings)
    except GrammarError as error:
        # A client may still ask about a document that it has just closed.
        return [_about_the_file(str(error), "error")] if snapshot.is_file(name) else []
    notes = []
    if len(findings) > settings.max_findings:
        message = (
            f"Only the {settings.max_findings:,} gravest of this file's {len(findings):,} findings "
            "are shown. Raise the setting grammarlang.maxFindings, or run grammarlang check."
        )
        notes = [_about_the_file(message, "information")]
        findings.sort(key=lambda each: (SEVERITIES.index(each.severity), each.code == "link"))
    return notes + [diagnostic(snapshot, each) for each in findings[: settings.max_findings]]


def diagnostic(snapshot: Snapshot, finding: Finding) -> Json:
    fields = {
        "range": snapshot.range(finding.span),
        "severity": _LEVELS[finding.severity],
        "code": finding.code,
        "source": "grammarlang",
        "message": finding.message,
    }
    if finding.related:
        fields["relatedInformation"] = [
            {"location": snapshot.location(span), "message": message}
            for span, message in finding.related[:_MOST_RELATED]
        ]
    if finding.check.unnecessary:
        fields["tags"] = [_UNNECESSARY]
    return fields


def _about_the_file(message: str, level: str) -> Json:
    start = {"line": 0, "character": 0}
    place = {"start": start, "end": start}
    return {"range": place, "severity": _LEVELS[level], "source": "grammarlang", "message": message}
