"""Tests of findings as tiny sources, with carets under the text that each must sit on."""

import re
from textwrap import dedent

from grammarlang.checks.registry import DEFAULT_CODES
from grammarlang.checks.run import check_grammar
from grammarlang.grammar.loading import grammar_from_text

_MARK = re.compile(r"%\s*?(\^+) ([a-z-]+)(?:: (.*))?$")


def grammar_of(source):
    return grammar_from_text(dedent(source).lstrip("\n"), "g.mg")


def expect_findings(source, only=None):
    """Asserts that the findings are exactly the marked ones, and returns them.

    A mark is a comment line such as `%   ^^ code` or `%   ^^ code: part of the message`.
    """
    grammar = grammar_of(source)
    expected = []
    target_line = 0
    for number, line in enumerate(grammar.sources[0].text.split("\n"), start=1):
        if mark := _MARK.match(line.lstrip()):
            column = line.index("^") + 1
            expected.append((target_line, column, len(mark[1]), mark[2], mark[3] or ""))
        else:
            target_line = number
    findings = check_grammar(grammar, DEFAULT_CODES if only is None else only)
    actual = [
        (*each.span.source.line_and_column(each.span.start), len(each.span.text), each.code)
        for each in findings
    ]
    messages = [each.message for each in findings]
    assert sorted(actual) == sorted(mark[:4] for mark in expected), (actual, messages)
    for *place, part in expected:
        message = messages[actual.index(tuple(place))]
        assert part in message, message
    return findings
