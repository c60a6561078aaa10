"""What the directives that are understood ask for. No directive is ever run."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from grammarlang.grammar.bodies import is_compound, operands, unqualified
from grammarlang.logic.terms import NIL, Functor, String, Term, arguments, functor_of
from grammarlang.syntax.dialect import DOUBLE_QUOTES, OPERATOR_TYPES, Dialect
from grammarlang.syntax.nodes import Node, Problem

MAX_OPERATORS = 2_000  # each declaration copies the table

_LOADERS = {
    ("include", 1), ("consult", 1), ("reconsult", 1), ("ensure_loaded", 1), ("compile", 1),
    ("use_module", 1), ("use_module", 2), ("reexport", 1), ("reexport", 2), ("load_files", 2),
}  # fmt: skip
LOADING_NAMES = frozenset(name for name, _ in _LOADERS)


class Target(NamedTuple):
    """What a directive loads. Only a `path` with no `alias` (such as `library`) can be opened."""

    node: Node
    path: str | None
    alias: str | None


class BadOperatorError(Exception):
    def __init__(self, node: Node, message: str, *, past_limit: bool = False) -> None:
        self.problem = Problem(node.start, node.end, message, past_limit=past_limit)


def goals_of(directive: Node) -> Iterator[Node]:
    return map(unqualified, operands(directive, ","))


def dialect_after(goal: Node, dialect: Dialect) -> Dialect:
    """Raises `BadOperatorError`."""
    if is_compound(goal, "op", 3):
        return _declare(goal, dialect)
    if is_compound(goal, "module") and goal.args[1].form == "list":
        for export in goal.args[1].args:
            dialect = _declare(export, dialect) if is_compound(export, "op", 3) else dialect
    elif is_compound(goal, "set_prolog_flag"):
        flag, value = arguments(goal.term)
        if flag == "double_quotes" and isinstance(value, str) and value in DOUBLE_QUOTES:
            return dialect.with_double_quotes(value)
    return dialect


def _declare(goal: Node, dialect: Dialect) -> Dialect:
    priority, kind, _ = arguments(goal.term)
    if not isinstance(priority, int) or not 0 <= priority <= 1200:
        raise BadOperatorError(goal.args[0], "An operator's priority is a number from 0 to 1200.")
    if not isinstance(kind, str) or kind not in OPERATOR_TYPES:
        message = f"An operator's type is one of {', '.join(OPERATOR_TYPES)}."
        raise BadOperatorError(goal.args[1], message)
    names = []
    for name in map(unqualified, _listed(unqualified(goal.args[2]))):
        if not isinstance(name.term, str):
            raise BadOperatorError(name, "An operator's name is an atom, or a list of atoms.")
        if name.term == ",":
            raise BadOperatorError(name, "The comma cannot be declared anew.")
        names.append(name.term)
    if dialect.declarations + len(names) > MAX_OPERATORS:
        message = f"More than {MAX_OPERATORS:,} operators are declared, which is the limit."
        raise BadOperatorError(goal, message, past_limit=True)
    return dialect.with_operators(priority, kind, tuple(names))


def _listed(node: Node) -> tuple[Node, ...]:
    return node.args if node.form == "list" else (node,)


def targets_of(goal: Node) -> Iterator[Target]:
    if goal.form != "list" and functor_of(goal.term) not in _LOADERS:
        return
    for node in map(unqualified, _listed(goal if goal.form == "list" else goal.args[0])):
        if node.form == "compound" and len(node.args) == 1:
            alias = functor_of(node.term)
            yield Target(node, _path(node.args[0]), alias.name if alias else None)
        elif node.term != "user":
            yield Target(node, _path(node), None)


def _path(node: Node) -> str | None:
    parts: list[Term] = [part.term for part in operands(node, "/")]
    names = [part.text if isinstance(part, String) else part for part in parts]
    if not all(isinstance(name, str) and name != NIL for name in names):
        return None
    return "/".join(map(str, names))


def declared(goal: Node, directive: str) -> Iterator[tuple[Functor, bool]]:
    """What `:- table` or `:- dynamic` lists, each with whether it was written `name//arity`."""
    if not is_compound(goal, directive, 1):
        return
    pending = [goal.args[0]]
    while pending:
        node = unqualified(pending.pop())
        if node.form == "list" or is_compound(node, ","):
            pending += node.args[::-1]
        elif is_compound(node, "as"):
            pending.append(node.args[0])
        elif is_compound(node, "/") or is_compound(node, "//"):
            name, arity = unqualified(node.args[0]).term, node.args[1].term
            if isinstance(name, str) and isinstance(arity, int):
                yield Functor(name, arity), is_compound(node, "//")
        elif functor := functor_of(node.term):
            yield functor, False
