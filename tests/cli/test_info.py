"""`grammarlang info`."""

import json

import pytest

from grammarlang.analysis.start import start_term
from grammarlang.parsing.parse import STRATEGIES
from grammarlang.render.info import info_json
from tests.support.commands import grammarlang
from tests.support.findings import grammar_of
from tests.support.parsing import codes, parse

LEFT = "s ---> np, [x].\nnp ---> np, np.\nnp ---> [a] ; [b].\nknown(c).\n"


def info(source):
    grammar = grammar_of(source)
    assert not grammar.problems
    return info_json(grammar, start_term(grammar, "s"))


@pytest.mark.parametrize(
    ("source", "level", "through"),
    [
        ("s ---> [a], s ; [b].", "regular", []),
        ("s ---> s, [a] ; [].", "regular", []),
        ("s ---> [a], x(sg).\nx(N) ---> [b], x(N) ; [c].", "regular", []),
        ("s ---> [a].\nunused ---> s // s, !.", "regular", []),
        ("s ---> [a], s, [b] ; [].", "context-free", []),
        ("s ---> [a], x ; [].\nx ---> s, [b].", "context-free", []),
        # Attributes that only build a tree, are nested to a fixed depth, or come from a lexicon.
        ("s(t(A, B)) ---> s(A), s(B).\ns(a) ---> [a].", "context-free", []),
        ("s ---> n(C), v(o(C)), s ; [].\nn(a) ---> [a].\nv(o(a)) ---> [b].", "context-free", []),
        ("s ---> n(N), n(N), s.\nn(N) ---> [W], {atom_length(W, N)}.", "context-free", []),
        ("s ---> n(N), n(M), {p(N, M)}, s.\nn(a) ---> [a].\np(a, a).", "context-free", []),
        ("s ---> a(N), a(N).\na(s(N)) ---> [a], a(N).\na(z) ---> [].", None, ["attributes"]),
        ("s ---> a(N), a(N).\na(M) ---> [a], a(N), {M = s(N)} ; [].", None, ["attributes"]),
        ("s ---> a(N), a(N).\na(M) ---> [a], a(N), {M is N + 1} ; [].", None, ["attributes"]),
        ("s ---> a(_).\na(M) ---> u(M, N), a(N) ; [].\nu(X, f(X)) ---> [a].", None, ["attributes"]),
        ("s ---> [a] - b, b.", None, ["gaps"]),
        ("s ---> \\+ [b], [_], s // s.", None, ["control", "gaps"]),
    ],
)
def test_the_hierarchy(source, level, through):
    found = info(source)["hierarchy"]
    assert (found["level"], found["through"]) == (level or "beyond-context-free", through)


@pytest.mark.parametrize(
    ("source", "is_bounded"),
    [
        ("s ---> x, x.\nx ---> [a].", True),
        ("s ---> [a], s ; [].", False),
        ("s ---> [a], skip_rest.", False),
        ("% @external x/0\ns ---> x.", False),
    ],
)
def test_a_longest_sentence_is_claimed_only_if_there_is_one(source, is_bounded):
    assert ("longest sentence" in info(source)["hierarchy"]["reason"]) == is_bounded


@pytest.mark.parametrize(
    ("source", "statuses"),
    [
        ("s ---> [a].", "safe safe safe safe safe safe"),
        ("s ---> s, s ; [a].", "risky safe safe safe safe safe"),
        ("s ---> [a], s ; [].", "safe safe safe refuses safe refuses"),
        ("s ---> s ; [a].", "risky safe refuses refuses refuses refuses"),
        ("s ---> [a], !.", "safe risky refuses refuses refuses refuses"),
        ("s ---> [a] - b, b.", "safe safe refuses refuses refuses refuses"),
        ("s ---> n(1).\nn(N) ---> [a], {N > 0}.", "safe safe risky risky risky risky"),
        ("s ---> n(z).\nn(s(X)) ---> n(X).\nn(z) ---> [a].", "safe safe risky risky risky risky"),
    ],
)
def test_each_verdict_is_borne_out_by_a_parse(source, statuses):
    verdicts = info(source)["strategies"]
    assert [each["strategy"] for each in verdicts] == list(STRATEGIES)
    assert [each["status"] for each in verdicts] == statuses.split()
    for each in verdicts:
        result = parse(source, "a", strategy=each["strategy"], start="s", explain=False)
        is_sound = result.count_is != "at-least" and "not-honoured" not in codes(result)
        assert is_sound == (each["status"] == "safe") == (each["rule"] is None)
        assert ("cannot-run" in codes(result)) == (each["status"] == "refuses")


def test_text():
    run = grammarlang("info", "-", stdin=LEFT)
    text = " ".join(run.stdout.split())
    assert (run.returncode, run.stderr) == (0, "")
    assert "size 3 rules, 2 categories, 4 words, 1 helper clause start s/0" in text
    assert "top-down risky The rule np ---> np, np (line 2) is left-recursive." in text


def test_json_for_another_start():
    run = grammarlang("info", "-", "--format", "json", "--start", "np", stdin=LEFT + "oops ---> (")
    found = json.loads(run.stdout)
    assert found["sizes"] == {"rules": 3, "categories": 2, "words": 4, "helpers": 1, "files": 1}
    assert found["start"] == "np/0"
    assert "1 clause could not be read" in run.stderr


def test_an_empty_grammar_is_a_wrong_call():
    run = grammarlang("info", "-", stdin="")
    assert run.returncode == 2 and "is empty" in run.stderr
