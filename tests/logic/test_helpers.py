import random

import pytest

from grammarlang.logic.helpers import HelperClause, Helpers
from grammarlang.logic.terms import Functor, make_list, make_term
from grammarlang.logic.unify import fresh, unifiable
from tests.logic.running import program, term

LEX = Functor("lex", 2)


@pytest.mark.parametrize(
    ("entry", "call"),
    [
        (lambda word: (word, "n"), "lex(w777, _)"),
        (lambda word: ("n", word), "lex(n, w777)"),
        (lambda word: (make_list(["the", word]), "n"), "lex([the, w777|_], n)"),
    ],
)
def test_a_large_lexicon_offers_only_the_entry_wanted(entry, call):
    facts = [HelperClause(make_term("lex", entry(f"w{n}")), "true", 0) for n in range(5_000)]
    assert list(Helpers(facts).candidates(LEX, term(call).args)) == [facts[777]]


def test_the_index_keeps_every_matching_clause_in_order():
    chance = random.Random(1)

    def part(depth):
        shapes = ["_", "a", "b", "1", "1.0", '"a"'] + ["f({})", "f({})", "g({}, {})"] * depth
        return chance.choice(shapes).format(*(part(depth - 1) for _ in range(2 * bool(depth))))

    helpers = program("\n".join(f"lex({part(2)}, {part(2)})." for _ in range(120)))
    for _ in range(100):
        call = term(f"lex({part(2)}, {part(2)})")
        offered, everything = (
            [clause for clause in clauses if unifiable(fresh(clause.head), call)]
            for clauses in (helpers.candidates(LEX, call.args), helpers.clauses(LEX))
        )
        assert offered == everything
