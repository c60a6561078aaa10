"""Library predicates that are best said in Prolog, because they run in every direction."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from grammarlang.logic.builtins.registry import OWN, both
from grammarlang.logic.helpers import HelperClause, Helpers
from grammarlang.logic.terms import NIL, Struct, Term, make_list, make_term, slot

# No operators, since the real reader is built on this package. A final `_` marks a private name.
_SOURCE = r"""
append([], Back, Back).
append([X|Front], Back, [X|Whole]) :- append(Front, Back, Whole).

append(Lists, Whole) :- must_be(list, Lists), join_(Lists, Whole).
join_([], []).
join_([List|Lists], Whole) :- append(List, Rest, Whole), join_(Lists, Rest).

prefix(Front, Whole) :- append(Front, _, Whole).

select(X, [X|Rest], Rest).
select(X, [Y|List], [Y|Rest]) :- select(X, List, Rest).

select(X, [X|Rest], Y, [Y|Rest]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

selectchk(X, List, Rest) :- select(X, List, Found), !, =(Rest, Found).

nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|List]) :- nextto(X, Y, List).

last([X|Xs], Last) :- final_(Xs, X, Last).
final_([], X, X).
final_([X|Xs], _, Last) :- final_(Xs, X, Last).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

reverse(Xs, Ys) :- turn_(Xs, Ys, [], Ys).
turn_([], [], Ys, Ys).
turn_([X|Xs], [_|Room], Done, Ys) :- turn_(Xs, Room, [X|Done], Ys).

permutation(Xs, Ys) :- equally_long_(Xs, Ys), arrange_(Xs, Ys).
equally_long_(Xs, Ys) :- is_list(Ys), !, length(Ys, N), length(Xs, N).
equally_long_(Xs, Ys) :- length(Xs, N), length(Ys, N).
arrange_([], []).
arrange_([X|Xs], [Y|Ys]) :- select(Y, [X|Xs], Rest), arrange_(Rest, Ys).

nth0(N, List, X, Rest) :- take_(N, 0, List, X, Rest).
nth1(N, List, X, Rest) :- take_(N, 1, List, X, Rest).
take_(N, Base, List, X, Rest) :- var(N), !, take_any_(List, X, Rest, Base, N).
take_(N, Base, List, X, Rest) :-
    must_be(nonneg, N), >=(N, Base), plus(Base, Skipped, N), length(Front, Skipped),
    append(Front, [X|Back], List), append(Front, Back, Rest).
take_any_([X|Rest], X, Rest, N, N).
take_any_([Y|List], X, [Y|Rest], At, N) :- succ(At, Next), take_any_(List, X, Rest, Next, N).

delete([], _, []).
delete([X|Xs], Y, Kept) :- \=(X, Y), !, =(Kept, [X|Rest]), delete(Xs, Y, Rest).
delete([_|Xs], Y, Kept) :- delete(Xs, Y, Kept).

subtract([], _, Kept) :- !, =(Kept, []).
subtract([X|Xs], Ys, Kept) :- memberchk(X, Ys), !, subtract(Xs, Ys, Kept).
subtract([X|Xs], Ys, [X|Kept]) :- subtract(Xs, Ys, Kept).

intersection([], _, Both) :- !, =(Both, []).
intersection([X|Xs], Ys, Both) :-
    memberchk(X, Ys), !, =(Both, [X|Rest]), intersection(Xs, Ys, Rest).
intersection([_|Xs], Ys, Both) :- intersection(Xs, Ys, Both).

union([], Ys, All) :- !, =(All, Ys).
union([X|Xs], Ys, All) :- memberchk(X, Ys), !, union(Xs, Ys, All).
union([X|Xs], Ys, [X|All]) :- union(Xs, Ys, All).

subset([], _) :- !.
subset([X|Xs], Ys) :- memberchk(X, Ys), subset(Xs, Ys).

pairs_keys_values([], [], []).
pairs_keys_values([-(K, V)|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).
pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).
maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).
maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).
maplist(_, [], [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).

foldl(_, [], V, V).
foldl(G, [A|As], V0, V) :- call(G, A, V0, V1), foldl(G, As, V1, V).
foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], V0, V) :- call(G, A, B, V0, V1), foldl(G, As, Bs, V1, V).

include(G, List, In) :- partition(G, List, In, _).
exclude(G, List, Out) :- partition(G, List, _, Out).
partition(_, [], [], []).
partition(G, [X|Xs], In, Out) :- sift_(G, X, In, Out, Ins, Outs), partition(G, Xs, Ins, Outs).
sift_(G, X, In, Out, Ins, Outs) :- call(G, X), !, =(In, [X|Ins]), =(Out, Outs).
sift_(_, X, Ins, [X|Outs], Ins, Outs).

convlist(_, [], []).
convlist(G, [X|Xs], Ys) :- convert_(G, X, Ys, Rest), convlist(G, Xs, Rest).
convert_(G, X, Ys, Rest) :- call(G, X, Y), !, =(Ys, [Y|Rest]).
convert_(_, _, Rest, Rest).

predsort(G, List, Sorted) :- length(List, N), sort_by_(N, G, List, Found), !, =(Sorted, Found).
sort_by_(N, _, List, List) :- <(N, 2), !.
sort_by_(N, G, List, Sorted) :-
    is(Half, //(N, 2)), plus(Half, Other, N), length(Front, Half), append(Front, Back, List),
    sort_by_(Half, G, Front, Xs), sort_by_(Other, G, Back, Ys), merge_(Xs, Ys, G, Sorted).
merge_([], Ys, _, Ys) :- !.
merge_(Xs, [], _, Xs) :- !.
merge_([X|Xs], [Y|Ys], G, All) :- call(G, Order, X, Y), !, lesser_(Order, X, Xs, Y, Ys, G, All).
lesser_(<, X, Xs, Y, Ys, G, [X|All]) :- merge_(Xs, [Y|Ys], G, All).
lesser_(=, X, Xs, _, Ys, G, All) :- merge_([X|Xs], Ys, G, All).
lesser_(>, X, Xs, Y, Ys, G, [Y|All]) :- merge_([X|Xs], Ys, G, All).
"""


@cache
def library() -> Helpers:
    """The clauses, under names that start with `OWN` so that no grammar can interfere."""
    return Helpers(_Reader(text).clause() for text in _SOURCE.split(".\n")[:-1])


class _Reader:
    def __init__(self, text: str) -> None:
        self._tokens: list[str] = [".", *re.findall(r"\w+|[-:=\\<>/]+|\S", text)[::-1]]
        self._slots: dict[str, int] = {}

    def clause(self) -> HelperClause:
        head = _as_own(self._term())
        goals = [_as_own(goal) for goal in self._sequence()] if self._skip(":-") else ["true"]
        body = goals.pop()
        while goals:
            body = both(goals.pop(), body)
        return HelperClause(head, body, len(self._slots))

    def _skip(self, token: str) -> bool:
        return self._tokens[-1] == token and bool(self._tokens.pop())

    def _sequence(self) -> Iterator[Term]:
        yield self._term()
        while self._skip(","):
            yield self._term()

    def _term(self) -> Term:
        token = self._tokens.pop()
        if token == "[":
            items = [] if self._tokens[-1] == "]" else list(self._sequence())
            tail = self._term() if self._skip("|") else NIL
            self._skip("]")
            return make_list(items, tail)
        if token.isdigit():
            return int(token)
        if token == "_" or token[0].isupper():
            name = str(len(self._slots)) if token == "_" else token
            return slot(self._slots.setdefault(name, len(self._slots)))
        if not self._skip("("):
            return token
        args = list(self._sequence())
        self._skip(")")
        return make_term(token, args)


def _as_own(goal: Term) -> Term:
    if type(goal) is Struct:
        return make_term(OWN + goal.name, goal.args)
    return goal if goal == "!" else f"{OWN}{goal}"
