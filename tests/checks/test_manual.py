"""The manual's page, its examples and the lessons in grammars/mistakes."""

import re
from pathlib import Path

import pytest

from grammarlang.checks.codes import CODES
from grammarlang.checks.registry import CHECKS, DEFAULT_CODES
from grammarlang.checks.run import check_grammar
from grammarlang.grammar.loading import load_grammar
from grammarlang.render.explanations import manual_page
from tests.support.findings import grammar_of

ROOT = Path(__file__).parents[2]


def codes_in(grammar, code):
    return {finding.code for finding in check_grammar(grammar, DEFAULT_CODES | {code})}


def test_the_page_is_current():
    page = (ROOT / "docs" / "findings.md").read_text(encoding="utf-8")
    assert page == manual_page(), (
        "Run: python -m grammarlang.render.explanations > docs/findings.md"
    )


def test_every_check_has_a_known_code_in_order():
    assert list(CHECKS) == [code for code in CODES if code in CHECKS]


@pytest.mark.parametrize("code", CHECKS)
def test_the_examples(folder, code):
    folder(lexicon="noun ---> [cats].\n")
    check = CHECKS[code]
    assert codes_in(grammar_of(check.bad), code) == {code}
    if code != "link":
        assert check.good
        assert codes_in(grammar_of(check.good), code) == set()


@pytest.mark.parametrize("code", CHECKS)
def test_each_lesson_shows_just_its_finding(code):
    path = f"grammars/mistakes/{code}.mg"
    grammar = load_grammar(str(ROOT / path))
    assert codes_in(grammar, code) == {code}
    assert re.search(rf"^% +grammarlang check {path}", grammar.sources[0].text, re.MULTILINE)
