import random

import pytest

from grammarlang.grammar.loading import grammar_from_text
from grammarlang.logic.terms import Slot, Struct
from grammarlang.syntax import tokens
from grammarlang.syntax.dialect import STANDARD
from grammarlang.syntax.plain_rules import PLAIN_RULE
from grammarlang.syntax.reader import read_clause, read_term
from grammarlang.syntax.writer import write_term
from tests.syntax.random_text import clause_text, nonsense, random_term
from tests.syntax.reading import WITH_OPERATORS, described, source_of
from tests.syntax.swipl import parts_of

LESSON = """\
:- op(700, xfx, isa).
s ---> np, vp.   % it's the start
np(X) --->
    det,  /* or none */
    n(X), {X isa thing}.
n ---> ['p.m.'].
lex(a, "b").
det ---> [the].
v ---> ['two
lines'].
vp ---> v, np.
"""


def test_nonsense_never_raises_and_no_text_goes_missing():
    rng = random.Random(1)
    for _ in range(1200):
        text = nonsense(rng).replace("end_of_file", "x")
        grammar = grammar_from_text(text)
        source = grammar.sources[0]
        position = 0
        for start, clause in zip(source.starts, source.clauses, strict=True):
            assert tokens.Scanner(text).skip_layout(position) == start, text
            position = start + len(clause.text)
            assert text[start:position] == clause.text
        assert tokens.Scanner(text).skip_layout(position) == len(text), text
        for clause, problem in grammar.problems:
            span = grammar.span(clause, problem.start, problem.end)
            assert 0 <= span.start < span.end <= len(text), text


def test_the_text_of_each_node_reads_as_its_term():
    rng = random.Random(2)
    compared = 0
    for _ in range(500):
        clause = read_clause(clause_text(rng), WITH_OPERATORS)
        for node in clause.node.walk() if not clause.problem else []:
            text = clause.text[node.start : node.end]
            assert text == text.strip() or text.endswith("0' ")
            assert parts_of(read_term(text + " .", WITH_OPERATORS).term) == parts_of(node.term)
            name = clause.text[node.name_start : node.name_end]
            if type(node.term) is Slot:
                assert name == clause.variables[node.term.index]
            elif node.form in ("compound", "operator") and name not in ",|":
                assert read_term(name + " .").term == node.term.name
            compared += 1
    assert compared > 3000


def test_written_terms_read_back():
    rng = random.Random(3)
    for _ in range(1200):
        term = random_term(rng)
        text = write_term(term, WITH_OPERATORS)
        assert parts_of(read_term(text + " .", WITH_OPERATORS).term) == parts_of(term), text


def test_operators_of_one_priority_keep_their_grouping():
    assert write_term(Struct("\\", ("a", Struct("-", ("b", "c"))))) == "a\\(b-c)"
    assert write_term(Struct("-", (Struct("\\", ("a", "b")), "c"))) == "a\\b-c"


def test_the_short_cut_equals_the_general_reader():
    rng = random.Random(4)
    names = [
        "a",
        "np_1",
        "table",
        "dynamic",
        "is",
        "mod",
        "isa",
        "neg",
        "th",
        "end_of_file",
        "tnot",
    ]
    for _ in range(1500):
        items = [rng.choice(["{}", "[{}]"]).format(rng.choice(names)) for _ in range(4)]
        arrow = rng.choice([" ---> ", " --> ", "   --->  "])
        text = f"{rng.choice(names)}{arrow}{', '.join(items[: rng.randint(1, 4)])}."
        assert PLAIN_RULE.fullmatch(text)
        [clause] = source_of(text).clauses
        assert described(clause) == described(read_clause(text, STANDARD))


@pytest.mark.parametrize("seed", range(6))
def test_reading_again_after_edits_equals_a_fresh_read(seed):
    rng = random.Random(seed)
    reused = 0
    for _ in range(25):
        source = source_of(LESSON.replace("\n", rng.choice(["\n", "\r\n", "\r"])) * 2)
        for _ in range(6):
            start = rng.randint(0, len(source.text))
            end = start + rng.choice([0, 0, 1, 1, 12])
            new = rng.choice(["", "'", ".", "/*", "*/", nonsense(rng, 2)])
            text = source.text[:start] + new + source.text[end:]
            again, fresh = source_of(text, source), source_of(text)
            assert again.starts == fresh.starts, text
            assert list(map(described, again.clauses)) == list(map(described, fresh.clauses)), text
            reused += len(set(again.clauses) & set(source.clauses))
            source = again
    assert reused > 500


def test_an_edit_reads_only_its_own_clause_again():
    text = "".join(f"c{number}(X) ---> d(X).\n" for number in range(100))
    before = source_of(text)
    after = source_of(text.replace("c50(X) ---> d", "c50(X) ---> e"), before)
    assert [each.text for each in after.clauses if each not in before.clauses] == [
        "c50(X) ---> e(X)."
    ]


@pytest.mark.parametrize(
    "piece",
    [
        "%'\n'. \n",
        "a ---> b\n",
        "a(\n",
        "a ---> [a.\n  b\n",
        "# a\n",
        "a /* b\n",
        "“. ",
        "a\n# b\n",
    ],
)
def test_the_tokens_scanned_grow_in_step_with_a_broken_text(piece, monkeypatch):
    made = []

    class Counted(tokens.Token):
        def __init__(self, *fields):
            super().__init__(*fields)
            made.append(None)

    monkeypatch.setattr(tokens, "Token", Counted)
    source_of(piece * 150)
    small = len(made)
    source_of(piece * 450)
    assert 0 < len(made) - small < 3.5 * small
