"""What a grammar's own clauses show of an argument: what it is called, and the values it takes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from grammarlang.analysis.usage import callers
from grammarlang.grammar.bodies import operands
from grammarlang.grammar.clauses import Helper, Rule
from grammarlang.grammar.grammar import Grammar
from grammarlang.grammar.steps import Call, Goal, OpenGap
from grammarlang.ide.descriptions import clauses_of
from grammarlang.ide.symbols import Symbol
from grammarlang.logic.terms import Functor, Slot, Struct, functor_of
from grammarlang.syntax.nodes import Node

_CLAUSES_TO_NAME_BY = 20
_MOST_POSITIONS = 30
_MOST_CLAUSES = 1000


def parameter_names(grammar: Grammar, symbol: Symbol) -> list[str]:
    """For each argument, the first variable that a head has there, or else `_`."""
    names = ["_"] * symbol.arity
    for defined in clauses_of(grammar, symbol)[:_CLAUSES_TO_NAME_BY] if names else ():
        for index, node in enumerate(defined.head.args[: symbol.arity]):
            if names[index] == "_" and type(node.term) is Slot:
                name = defined.clause.variables[node.term.index].lstrip("_")
                names[index] = name if name[:1].isupper() and name not in names else "_"
    return names


def values_at(
    grammar: Grammar, functor: Functor, index: int, path: Sequence[tuple[str, int]] = ()
) -> list[Node]:
    """The values written at an argument, or along `path` within it, one of each kind.

    Where there are only variables, it follows them to the arguments that they are shared with.
    """
    positions = [(functor, index)]
    followed: set[tuple[Rule | Helper, Slot]] = set()
    for owner, at in positions:
        found: dict[object, Node] = {}
        for defined, written in _written(grammar, owner):
            term = written.args[at].term
            if type(term) is not Slot:
                for node in _along(written.args[at], path):
                    found.setdefault(functor_of(node.term) or node.term, node)
            elif len(positions) < _MOST_POSITIONS and (defined, term) not in followed:
                followed.add((defined, term))
                shared = [each for each in _sharing(defined, term) if each not in positions]
                positions += shared[:_MOST_POSITIONS]
        if found:
            return list(found.values())
    return []


def _along(node: Node, path: Sequence[tuple[str, int]]) -> list[Node]:
    nodes = [node]
    for name, index in path:
        if name == "[":
            nodes = [item for each in nodes if each.form.endswith("list") for item in each.args]
        else:
            named = (each for each in nodes if type(each.term) is Struct and each.term.name == name)
            nodes = [each.args[index] for each in named if index < len(each.args)]
    return [
        each for each in nodes if each.form in ("leaf", "compound") and type(each.term) is not Slot
    ]


def _written(grammar: Grammar, functor: Functor) -> Iterator[tuple[Rule | Helper, Node]]:
    """The heads of a category or a helper, and then the category's uses."""
    own: list[Rule | Helper] = [*grammar.definitions.get(functor, ())[:_MOST_CLAUSES]]
    for defined in own + list(grammar.helpers.get(functor, ())):
        yield defined, defined.head
    users = [
        rule for each in callers(grammar).get(functor, ()) for rule in grammar.definitions[each]
    ]
    for rule in users[:_MOST_CLAUSES]:
        yield from ((rule, call.node) for call in rule.calls if call.category == functor)


def _sharing(defined: Rule | Helper, variable: Slot) -> dict[tuple[Functor, int], None]:
    nodes = [defined.head]
    if isinstance(defined, Rule):
        for step in defined.steps:
            if type(step) is OpenGap:
                nodes += [item.node for item in step.pushed]
            elif type(step) in (Call, Goal):
                nodes += operands(step.node, ",")
    elif defined.body != "true" and defined.clause.node:
        nodes += operands(defined.clause.node.args[1], ",")
    return {
        (functor, index): None
        for node in nodes
        for index, argument in enumerate(node.args)
        if argument.term is variable and (functor := functor_of(node.term))
    }
