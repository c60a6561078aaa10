"""`grammarlang check`."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from grammarlang.analysis.spelling import Speller
from grammarlang.analysis.start import default_start, no_rules
from grammarlang.checks.finding import SEVERITIES, Finding
from grammarlang.checks.registry import CHECKS, DEFAULT_CODES
from grammarlang.checks.run import check_grammar
from grammarlang.cli import console
from grammarlang.errors import GrammarError
from grammarlang.grammar.files import Files
from grammarlang.grammar.grammar import Grammar
from grammarlang.grammar.projects import Projects, grammars_under, neighbours
from grammarlang.render.findings_json import finding_json
from grammarlang.render.findings_text import findings_text
from grammarlang.render.json_text import dump_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="files, folders, or - (default: this folder)")
    add("--format", choices=["text", "json"], default="text")
    add("--select", type=_codes, action="extend", metavar="CODES", help="report only these")
    add("--ignore", type=_codes, action="extend", metavar="CODES", help="do not report these")
    add("--fail-on", choices=SEVERITIES, default="error", help="the mildest finding that fails")
    add("--start", metavar="CAT", help="the start category")
    add("--all", action="store_true", help="in text, show every finding however many there are")


def _codes(text: str) -> list[str]:
    codes = text.replace(",", " ").split()
    for code in codes:
        if code not in CHECKS:
            raise argparse.ArgumentTypeError(unknown_code(code))
    return codes


def unknown_code(code: str) -> str:
    nearest = Speller(CHECKS).nearest(code)
    advice = f"Did you mean {nearest}?" if nearest else "grammarlang explain lists them."
    return f"There is no code {code}. {advice}"


def run(arguments: argparse.Namespace) -> int:
    codes = set(arguments.select or DEFAULT_CODES) - set(arguments.ignore or ())
    files = console.stdin_files() if "-" in arguments.paths else Files()
    names, errors = _file_names(arguments.paths or ["."])
    projects = Projects(files)
    findings: dict[object, Finding] = {}
    checked: set[str] = set()
    for name in names:
        try:
            wholes = projects.wholes_of(name, [*names, *neighbours(name, files)])
            for grammar in wholes:
                if files.identity(grammar.name) not in checked and _is_usable(grammar, arguments):
                    checked.update(files.identity(source.name) for source in grammar.sources)
                    for finding in check_grammar(grammar, codes):
                        place = files.identity(finding.span.source.name), *finding.span[1:]
                        findings.setdefault((place, finding.code), finding)
        except GrammarError as error:
            errors.append(str(error))
    for message in errors:
        console.tell(message, "error")
    _report(list(findings.values()), len(checked), arguments)
    if errors or any(finding.past_limit for finding in findings.values()):
        return console.WRONG_CALL
    failing = SEVERITIES[: SEVERITIES.index(arguments.fail_on) + 1]
    return (
        console.FAILED
        if any(each.severity in failing for each in findings.values())
        else console.OK
    )


def _file_names(paths: list[str]) -> tuple[list[str], list[str]]:
    names, errors = [], []
    for path in paths:
        if path == "-":
            names.append(console.STDIN_NAME)
        elif not Path(path).is_dir():
            names.append(path)
        elif found := grammars_under(path):
            names += found
        else:
            errors.append(f"There are no .mg files in {'this folder' if path == '.' else path}.")
    return list(dict.fromkeys(names)), errors


def _is_usable(grammar: Grammar, arguments: argparse.Namespace) -> bool:
    for note in console.encoding_notes(grammar):
        console.tell(note)
    if not any(source.clauses for source in grammar.sources):
        console.tell(str(no_rules(grammar)))
        return False
    if arguments.start is not None:
        grammar.start_override = arguments.start
        default_start(grammar)
    return True


def _report(findings: list[Finding], file_count: int, arguments: argparse.Namespace) -> None:
    if arguments.format == "json":
        print(dump_json([finding_json(finding) for finding in findings]))
    elif file_count:
        palette = console.palette_for(sys.stdout)
        console.print_lines(findings_text(findings, file_count, palette, show_all=arguments.all))
