"""Prints a grammar and its suite as a program: `python -m benchmarks.tabled_prolog FOLDER NAME`."""

from __future__ import annotations

import sys
from pathlib import Path

from benchmarks.corpus import suite
from grammarlang.analysis.usage import all_categories
from grammarlang.grammar.grammar import Grammar
from grammarlang.grammar.loading import load_grammar
from grammarlang.grammar.steps import Call, Word
from grammarlang.logic.terms import Term, arguments, functor_of, make_term, slot
from grammarlang.syntax.writer import write_atom, write_term

_PROLOG_DRIVER = """
:- dynamic word/3.
:- style_check(-singleton), style_check(-discontiguous).
main(Limit) :-
    statistics(cputime, Loaded), format("~f~n", [Loaded]),
    forall(sentence(Count, Words), answer(Count, Words, Loaded, Limit)).
answer(Count, Words, Loaded, Limit) :-
    abolish_all_tables, retractall(word(_, _, _)),
    forall(nth1(To, Words, Word), (From is To - 1, assertz(word(From, Word, To)))),
    length(Words, Length),
    statistics(cputime, Before), Left is max(0.01, Limit - (Before - Loaded)),
    catch(call_with_time_limit(Left, (c_sigma(0, Length) -> Found = 1 ; Found = 0)), _, halt),
    (Found =:= sign(Count) -> Right = 1 ; Right = 0),
    statistics(cputime, Now), Spent is Now - Loaded, format("~d ~f~n", [Right, Spent]).
"""


def tabled_prolog(grammar: Grammar, entries: list[tuple[int, str]]) -> str:
    """Each category as a tabled predicate over word positions. It only recognises."""

    def goal(term: Term, first: int, last: int) -> Term:
        functor = functor_of(term)
        assert functor is not None
        return make_term("c_" + functor.name, [*arguments(term), slot(first), slot(last)])

    lines = [_PROLOG_DRIVER]
    for category in all_categories(grammar):
        kind = "table" if category in grammar.definitions else "dynamic"
        lines.append(f":- {kind} {write_atom('c_' + category.name)}/{category.arity + 2}.")
    for rule in (rule for rules in grammar.definitions.values() for rule in rules):
        body: list[Term] = []
        for place, step in enumerate(rule.steps, start=rule.variable_count):
            assert isinstance(step, Call | Word)
            is_word = isinstance(step, Word)
            word = make_term("word", [slot(place), step.term, slot(place + 1)])
            body.append(word if is_word else goal(step.term, place, place + 1))
        last = rule.variable_count + len(body)
        names = [f"V{index}" for index in range(last + 1)]
        head = write_term(goal(rule.head.term, rule.variable_count, last), names=names)
        goals = ", ".join(write_term(each, names=names) for each in body)
        lines.append(f"{head} :- {goals or 'true'}.")
    for count, sentence in entries:
        lines.append(f"sentence({count}, [{', '.join(map(write_atom, sentence.split()))}]).")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    folder, name = Path(sys.argv[1]), sys.argv[2]
    print(tabled_prolog(load_grammar(str(folder / f"{name}.mg")), suite(folder, name)))
