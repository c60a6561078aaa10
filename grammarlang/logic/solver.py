"""Runs `{}` goals depth-first, in Prolog's order, on explicit stacks."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from grammarlang.logic.budget import Budget
from grammarlang.logic.builtins.control import as_body, unqualified
from grammarlang.logic.builtins.library import library
from grammarlang.logic.builtins.refusals import refusal
from grammarlang.logic.builtins.registry import MAX_ITEMS, OWN, Context, Row, Rows
from grammarlang.logic.builtins.signatures import CONNECTIVES, LIBRARY_MODULES, RESERVED
from grammarlang.logic.builtins.table import DETERMINISTIC, EXPANSIONS, RELATIONS
from grammarlang.logic.errors import (
    BuiltinError,
    GoalError,
    too_large,
    type_error,
    unbound_error,
    unsupported,
)
from grammarlang.logic.helpers import HelperClause, Helpers
from grammarlang.logic.terms import (
    CONS,
    NIL,
    Functor,
    Struct,
    Term,
    Var,
    arguments,
    deref,
    functor_of,
    make_term,
    subterms,
)
from grammarlang.logic.unify import Frame, Trail, instantiate, match, undo, unify

# Parses (body, list, rest) for phrase/3, yielding once a solution, as `Solver.solve` does.
Phrase: TypeAlias = Callable[[Term, Term, Term], Iterator[object]]

# What is left to do: a goal or a step, the number of choices that a cut there keeps, the depth,
# and the rest. Where a function returns None in place of one, the search backtracks.
_Todo: TypeAlias = "tuple[Term | _Step, int, int, _Todo | None]"
_Step: TypeAlias = "Callable[[_Search, _Todo], _Todo | None]"
_Procedure: TypeAlias = "Callable[[_Search, tuple[Term, ...], _Todo], _Todo | None]"

# Depth is counted in cells, of about 100 bytes, so that large clauses cannot outgrow memory.
_MAX_DEPTH = 4_000_000
_MIN_CELLS = 10
# Each phrase/3 within another runs a parser, on Python's stack.
_MAX_NESTED_PHRASES = 60

_CALL = Functor("call", 1)
_FINDALL = Functor("findall", 3)
_PHRASE = Functor("phrase", 3)


class Solver:
    """Solves goals for one parse. It shares its trail and its budget with the parser."""

    def __init__(
        self,
        helpers: Helpers,
        trail: Trail,
        budget: Budget,
        phrase: Phrase | None = None,
        categories: Container[Functor] = (),
    ) -> None:
        self._program = _Program(helpers, Context(trail, budget), phrase, categories)

    def solve(self, goal: Term) -> Iterator[bool]:
        """Yields at each solution, with its bindings in place: True if more may follow.

        Once exhausted, or after a `GoalError`, the trail is as it was. Closing leaves it alone.
        """
        return _Search(self._program).run(goal)


class _Program:
    """What all the searches of one solver share."""

    def __init__(
        self,
        helpers: Helpers,
        context: Context,
        phrase: Phrase | None,
        categories: Container[Functor],
    ) -> None:
        self.helpers = helpers
        self.context = context
        self.phrase = phrase
        self.categories = categories
        self.nested_phrases = 0
        self.procedures: dict[tuple[str, int], _Procedure] = {}
        self.bodies: dict[HelperClause, tuple[Term, int]] = {}

    def link(self, functor: Functor) -> _Procedure:
        if functor in self.helpers and functor not in RESERVED:
            procedure: _Procedure | None = partial(_call_clauses, self.helpers, functor)
        else:
            procedure = _builtin(_public(functor))
        if procedure is None:
            if Functor(functor.name, functor.arity - 2) not in self.categories:
                raise refusal(functor)
            procedure = partial(_call_category, functor.name)
        self.procedures[functor] = procedure
        return procedure

    def prepare(self, clause: HelperClause) -> tuple[Term, int]:
        """A clause's body, ready to run, and the cells that one use of it takes."""
        parts = subterms([clause.head, clause.body], into_ground=False)
        cells = clause.variable_count + sum(type(part) is Struct for part in parts)
        self.bodies[clause] = as_body(clause.body, self.context), max(cells, _MIN_CELLS)
        return self.bodies[clause]


class _Search:
    __slots__ = ("choices", "context", "program", "trail")

    def __init__(self, program: _Program) -> None:
        self.program = program
        self.context = program.context
        self.trail = program.context.trail
        # The trail's length and what to do there. None stands for a choice that `*->` withdrew.
        self.choices: list[tuple[int, _Todo | None]] = []

    def run(self, goal: Term) -> Iterator[bool]:
        trail, choices, spend = self.trail, self.choices, self.context.spend
        procedures = self.program.procedures
        start = len(trail)
        todo: _Todo | None = (Struct("call", (goal,)), 0, 0, _SOLVED)
        key: tuple[str, int] = _CALL
        while True:
            while todo is None:
                if not choices:
                    undo(trail, start)
                    return
                mark, todo = choices.pop()
                undo(trail, mark)
            if todo is _SOLVED:
                while choices and choices[-1][1] is None:
                    choices.pop()
                yield bool(choices)
                todo = None
                continue
            spend(3)
            task = todo[0]
            try:
                if type(task) is Struct:
                    args = task.args
                    key = (task.name, len(args))
                elif type(task) is str:
                    args = ()
                    key = (task, 0)
                else:
                    assert callable(task)
                    todo = task(self, todo)
                    continue
                procedure = procedures.get(key) or self.program.link(Functor(*key))
                todo = procedure(self, args, todo)
            except (BuiltinError, GoalError) as raised:
                error = _blame(raised, key)
                todo = self.recover(error, todo)
                if todo is None:
                    undo(trail, start)
                    raise error from None

    def offer(self, alternative: _Todo | None) -> None:
        self.choices.append((len(self.trail), alternative))

    def call(self, goal: Term, depth: int, rest: _Todo | None) -> _Todo:
        """Schedules a goal in which a cut is local."""
        goal = deref(goal)
        if type(goal) is Var:
            raise unbound_error()
        if depth > _MAX_DEPTH:
            raise _runaway(functor_of(goal) or _CALL)
        if type(goal) is not Struct or goal.name in CONNECTIVES:
            goal = as_body(goal, self.context)
        return goal, len(self.choices), depth + _MIN_CELLS // 2, rest

    def recover(self, error: GoalError, todo: _Todo | None) -> _Todo | None:
        """The recovery goal of the innermost catch/3 that is running and takes this error."""
        while todo is not None and error.ball is not None:
            self.context.spend()
            catch, _, depth, todo = todo
            if type(catch) is _Catch:
                del self.choices[catch.choices :]
                undo(self.trail, catch.mark)
                if unify(catch.catcher, self.context.copy(error.ball), self.trail):
                    return Struct("call", (catch.recovery,)), 0, depth, todo
        return None


_SOLVED: _Todo = ("true", 0, 0, None)


def _public(functor: tuple[str, int]) -> Functor:
    return Functor(functor[0].removeprefix(OWN), functor[1])


def _blame(error: BuiltinError | GoalError, functor: tuple[str, int]) -> GoalError:
    return error.blame(_public(functor)) if isinstance(error, BuiltinError) else error


def _runaway(functor: Functor) -> GoalError:
    functor = _public(functor)
    return GoalError("limit", functor, f"{functor} recurses too deeply, probably without end")


def _builtin(functor: Functor) -> _Procedure | None:
    if functor in _CONTROL:
        return _CONTROL[functor]
    if functor in DETERMINISTIC:
        return partial(_call_deterministic, DETERMINISTIC[functor])
    if functor in RELATIONS:
        return partial(_call_relation, functor, RELATIONS[functor])
    if functor in EXPANSIONS:
        return partial(_call_expansion, EXPANSIONS[functor])
    private = Functor(OWN + functor.name, functor.arity)
    return partial(_call_clauses, library(), private) if private in library() else None


def _call_clauses(
    helpers: Helpers, functor: Functor, search: _Search, args: tuple[Term, ...], todo: _Todo
) -> _Todo | None:
    if todo[2] > _MAX_DEPTH:
        raise _runaway(functor)
    goal = Struct(functor.name, args) if args else functor.name
    return _try_clauses(goal, helpers.candidates(functor, args), 0, search, todo)


def _try_clauses(
    goal: Term, clauses: Sequence[HelperClause], first: int, search: _Search, todo: _Todo
) -> _Todo | None:
    trail, choices = search.trail, search.choices
    mark, cut = len(trail), len(choices)
    _, _, depth, rest = todo
    for number in range(first, len(clauses)):
        clause = clauses[number]
        frame: Frame = [None] * clause.variable_count
        if match(clause.head, goal, frame, trail):
            if number + 1 < len(clauses):
                retry = partial(_try_clauses, goal, clauses, number + 1)
                choices.append((mark, (retry, 0, depth, rest)))
            if clause.body == "true":
                return rest
            body, cells = search.program.bodies.get(clause) or search.program.prepare(clause)
            return instantiate(body, frame), cut, depth + cells, rest
        undo(trail, mark)
        search.context.spend(2)
    return None


def _call_deterministic(
    function: Callable[..., bool], search: _Search, args: tuple[Term, ...], todo: _Todo
) -> _Todo | None:
    return todo[3] if function(search.context, *map(deref, args)) else None


def _call_expansion(
    function: Callable[..., Term], search: _Search, args: tuple[Term, ...], todo: _Todo
) -> _Todo | None:
    return search.call(function(search.context, *map(deref, args)), todo[2], todo[3])


def _call_relation(
    functor: Functor,
    function: Callable[..., Rows],
    search: _Search,
    args: tuple[Term, ...],
    todo: _Todo,
) -> _Todo | None:
    rows = iter(function(search.context, *map(deref, args)))
    return _try_rows(functor, args, next(rows, None), rows, search, todo)


def _try_rows(
    functor: Functor,
    args: tuple[Term, ...],
    row: Row | None,
    rows: Iterator[Row],
    search: _Search,
    todo: _Todo,
) -> _Todo | None:
    trail = search.trail
    mark = len(trail)
    while row is not None:
        search.context.spend(2)
        try:
            following = next(rows, None)  # Looking ahead saves a choice after the last row.
        except BuiltinError as error:
            raise error.blame(functor) from None
        for arg, value in zip(args, row, strict=True):
            if value is not None and not unify(arg, value, trail):
                break
        else:
            if following is not None:
                retry = partial(_try_rows, functor, args, following, rows)
                search.choices.append((mark, (retry, 0, todo[2], todo[3])))
            return todo[3]
        undo(trail, mark)
        row = following
    return None


def _conjunction(search: _Search, args: tuple[Term, ...], todo: _Todo) -> _Todo:
    _, cut, depth, rest = todo
    return args[0], cut, depth, (args[1], cut, depth, rest)


def _disjunction(search: _Search, args: tuple[Term, ...], todo: _Todo) -> _Todo:
    _, cut, depth, rest = todo
    left, right = args
    before = len(search.choices)
    search.offer((right, cut, depth, rest))
    if type(left) is not Struct or left.name not in ("->", "*->") or len(left.args) != 2:
        return left, cut, depth, rest
    commit = "!" if left.name == "->" else _withdraw_else
    then = (commit, before, depth, (left.args[1], cut, depth, rest))
    return left.args[0], before + 1, depth, then


def _withdraw_else(search: _Search, todo: _Todo) -> _Todo | None:
    search.choices[todo[1]] = (search.choices[todo[1]][0], None)
    return todo[3]


def _if_then(commit: str, search: _Search, args: tuple[Term, ...], todo: _Todo) -> _Todo:
    _, cut, depth, rest = todo
    before = len(search.choices)
    return args[0], before, depth, (commit, before, depth, (args[1], cut, depth, rest))


def _negation(search: _Search, args: tuple[Term, ...], todo: _Todo) -> _Todo:
    _, _, depth, rest = todo
    refute = ("!", len(search.choices), depth, ("fail", 0, depth, rest))
    search.offer(rest)
    return search.call(args[0], depth, refute)


def _cut(search: _Search, args: tuple[Term, ...], todo: _Todo) -> _Todo | None:
    del search.choices[todo[1] :]
    return todo[3]


def _qualified(search: _Search, args: tuple[Term, ...], todo: _Todo) -> _Todo:
    module, goal = unqualified(Struct(":", args), search.context)
    functor = functor_of(goal)
    if module in LIBRARY_MODULES and functor and functor not in RESERVED and _builtin(functor):
        goal = make_term(OWN + functor.name, arguments(goal))
    goal_in_body, _, depth, rest = search.call(goal, todo[2], todo[3])
    return goal_in_body, todo[1], depth, rest


def _findall(search: _Search, args: tuple[Term, ...], todo: _Todo) -> _Todo:
    template, goal, result, tail = (*args, NIL)[:4]
    _, _, depth, rest = todo
    context = search.context
    found: list[Term] = []

    def collect(search: _Search, todo: _Todo) -> None:
        if len(found) >= MAX_ITEMS:
            raise too_large(f"a list of more than {MAX_ITEMS:,} solutions").blame(_FINDALL)
        found.append(context.copy(template))

    def finish(search: _Search, todo: _Todo) -> _Todo | None:
        return rest if context.unify(result, context.new_list(found, tail)) else None

    search.offer((finish, 0, depth, rest))
    return search.call(goal, depth, (collect, 0, depth, rest))


@dataclass(slots=True)
class _Catch:
    """Ends the goal of a catch/3. While it is still to do, that goal is running."""

    catcher: Term
    recovery: Term
    choices: int
    mark: int

    def __call__(self, search: _Search, todo: _Todo) -> _Todo | None:
        return todo[3]


def _catch(search: _Search, args: tuple[Term, ...], todo: _Todo) -> _Todo:
    catch = _Catch(args[1], args[2], len(search.choices), len(search.trail))
    return Struct("call", args[:1]), 0, todo[2], (catch, 0, todo[2], todo[3])


def _call_category(name: str, search: _Search, args: tuple[Term, ...], todo: _Todo) -> _Todo | None:
    return _phrase(search, (make_term(name, args[:-2]), *args[-2:]), todo)


def _phrase(search: _Search, args: tuple[Term, ...], todo: _Todo) -> _Todo | None:
    body, words, rest = map(deref, args)
    if search.program.phrase is None:
        raise unsupported("here, where no parser is running")
    if type(body) is Var:
        raise unbound_error()
    for given in (words, rest):
        if type(given) is not Var and given != NIL and functor_of(given) != (CONS, 2):
            raise type_error("list", given)
    return _next_parse(search.program.phrase(body, words, rest), search, todo)


def _next_parse(parses: Iterator[object], search: _Search, todo: _Todo) -> _Todo | None:
    program = search.program
    if program.nested_phrases >= _MAX_NESTED_PHRASES:
        raise _runaway(_PHRASE)
    program.nested_phrases += 1
    try:
        next(parses)
    except StopIteration:
        return None
    except RecursionError:
        raise _runaway(_PHRASE) from None
    finally:
        program.nested_phrases -= 1
    search.offer((partial(_next_parse, parses), 0, todo[2], todo[3]))
    return todo[3]


_CONTROL: dict[tuple[str, int], _Procedure] = {
    ("true", 0): lambda search, args, todo: todo[3],
    ("fail", 0): lambda search, args, todo: None,
    ("=", 2): lambda search, args, todo: todo[3] if unify(args[0], args[1], search.trail) else None,
    ("!", 0): _cut,
    (",", 2): _conjunction,
    (";", 2): _disjunction,
    ("|", 2): _disjunction,
    ("->", 2): partial(_if_then, "!"),
    ("*->", 2): partial(_if_then, "true"),
    ("\\+", 1): _negation,
    (":", 2): _qualified,
    ("findall", 3): _findall,
    ("findall", 4): _findall,
    ("catch", 3): _catch,
    ("phrase", 3): _phrase,
}
