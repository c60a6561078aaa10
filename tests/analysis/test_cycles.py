import pytest

from grammarlang.analysis.cycles import cycles
from tests.support.findings import grammar_of


@pytest.mark.parametrize(
    ("source", "unary", "left_recursive"),
    [
        ("s ---> x(z). x(A) ---> x(s(A)). x(s(s(z))) ---> [a].", 0, 1),
        ("a(X) ---> b(s(X)). b(s(X)) ---> a(X). a(z) ---> [a].", 2, 0),
        ("s ---> x(0). x(N) ---> {M is N + 1}, x(M), [a]. x(_) ---> [a].", 0, 1),
        ("s ---> x(3). x(0) ---> !. x(N) ---> {M is N - 1}, x(M), [a].", 0, 0),
        ("s ---> x(3). x(0) ---> []. x(N) ---> {N > 0, M is N - 1}, x(M), [a].", 0, 0),
        ("s ---> x(a). x(b) ---> !, [c]. x(_) ---> x(b), [d].", 0, 0),
        ("s ---> x(a). x(b) ---> !, [c]. x(A) ---> x(A), [d].", 0, 1),
        ("x ---> [c], !. x ---> x, [d].", 0, 1),
    ],
)
def test_growth_counters_and_cuts(source, unary, left_recursive):
    found = cycles(grammar_of(source))
    assert (len(found.unary), len(found.left_recursive)) == (unary, left_recursive)
