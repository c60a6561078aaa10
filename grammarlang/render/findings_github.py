"""Findings as workflow commands, which GitHub Actions shows beside the lines of a pull request."""

from __future__ import annotations

from pathlib import Path

from grammarlang.checks.finding import Finding
from grammarlang.render.terminal import printable

_COMMANDS = {"error": "error", "warning": "warning", "hint": "notice"}
_IN_MESSAGE = {ord("%"): "%25", ord("\r"): "%0D", ord("\n"): "%0A"}
_IN_PROPERTY = _IN_MESSAGE | {ord(":"): "%3A", ord(","): "%2C"}


def finding_github(finding: Finding) -> str:
    source, start, end = finding.span
    (line, column), (end_line, end_column) = map(source.line_and_column, (start, end))
    file = Path(source.name).as_posix().translate(_IN_PROPERTY)
    place = f"file={printable(file)},line={line},endLine={end_line}"
    if line == end_line:  # GitHub takes columns only within one line
        place += f",col={column},endColumn={end_column}"
    message = printable(finding.message).translate(_IN_MESSAGE)
    return f"::{_COMMANDS[finding.severity]} {place},title={finding.code}::{message}"
