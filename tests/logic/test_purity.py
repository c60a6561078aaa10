import pytest

from grammarlang.logic.helpers import HelperClause, Helpers
from grammarlang.logic.purity import Classifier, Purity, called_goals
from grammarlang.logic.terms import Functor, functor_of
from grammarlang.syntax.reader import read_term
from tests.logic.running import program

SOURCE = r"""
number(sg).
agree(X, Y) :- number(X), (X = Y ; Y = any).
twice(X) :- agree(X, _), agree(_, X).
even(z).
even(s(N)) :- odd(N).
odd(s(N)) :- even(N).
ping :- pong.
pong :- ping, other(a, b).
other(X, Y) :- X \= Y.
memberchk(X, L) :- lists:memberchk(X, L).
"""


def template(text):
    return read_term(text).term


@pytest.mark.parametrize(
    ("goal", "purity", "blamed"),
    [
        ("X = a ; true, fail", Purity.FREE, None),
        ("member(X, [a, Y]), write(X), nl", Purity.FREE, None),
        ("twice(X), user:call(agree(X), Y)", Purity.FREE, None),
        ("member(X, [a|T])", Purity.MODED, "member/2"),
        ("X is Y + 1", Purity.MODED, "is/2"),
        ("even(X)", Purity.MODED, "even/1"),
        ("maplist(agree(X), L)", Purity.MODED, "maplist/2"),
        ("missing(X), shell(X)", Purity.MODED, "missing/1"),
        ("append(X, Y, Z), !", Purity.ORDERED, "!/0"),
        ("(X = a -> true ; true)", Purity.ORDERED, "->/2"),
        ("maplist(var, L)", Purity.ORDERED, "var/1"),
        ("maplist(G, L)", Purity.ORDERED, "call/1"),
        ("G", Purity.ORDERED, "call/1"),
        ("ping", Purity.ORDERED, "\\=/2"),
        ("memberchk(X, L)", Purity.ORDERED, "memberchk/2"),
        ("np(Words, [])", Purity.ORDERED, "np/2"),
    ],
)
def test_classes(goal, purity, blamed):
    found, functor = Classifier(program(SOURCE), {Functor("np", 0)}).classify(template(goal))
    assert (found, functor and str(functor)) == (purity, blamed)


@pytest.mark.parametrize("first", ["ping", "pong", "other(a, b)", "even(z)"])
def test_classes_do_not_depend_on_what_was_asked_before(first):
    classifier = Classifier(program(SOURCE))
    classifier.classify(template(first))
    found = [classifier.classify(template(goal))[0] for goal in ("ping", "pong", "odd(z)")]
    assert found == [Purity.ORDERED, Purity.ORDERED, Purity.MODED]


def test_a_long_chain_of_helpers():
    chain = [HelperClause(f"p{n}", f"p{n + 1}", 0) for n in range(10_000)]
    classifier = Classifier(Helpers([*chain, HelperClause("p10000", "!", 0)]))
    assert classifier.classify("p0") == (Purity.ORDERED, Functor("!", 0))


@pytest.mark.parametrize(
    ("goal", "called"),
    [
        ("a, (b -> \\+ c(1) ; m:d)", "a/0 b/0 c/1 d/0"),
        ("call(m:p(1), 2)", "call/2 p/2"),
        ("setof(X, Y^p(X, Y), L)", "setof/3 ^/2 p/2"),
        ("foldl(p, L, 0, S), catch(a, b, c)", "foldl/4 p/3 catch/3 a/0 c/0"),
        ("maplist([X]>>p(X), A, B)", "maplist/3 >>/4 p/2"),
        ("X = p(1), phrase(np, L)", "=/2 phrase/2"),
    ],
)
def test_called_goals(goal, called):
    assert [str(functor_of(found)) for found in called_goals(template(goal))] == called.split()


def test_a_helper_with_the_name_of_a_meta_predicate_calls_nothing():
    goal = template("include(a, b, c)")
    assert list(called_goals(goal, program("include(_, _, _)."))) == [goal]
