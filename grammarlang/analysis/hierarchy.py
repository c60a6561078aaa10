"""Where a grammar's rules stand in the Chomsky hierarchy, going by those that the start reaches.

This is about the form of the rules. Whether simpler ones would give the same sentences cannot be
decided in general.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from grammarlang.analysis.graphs import cyclic_components, reachable
from grammarlang.analysis.outputs import Position, output_positions
from grammarlang.analysis.start import category_of
from grammarlang.analysis.usage import callees, list_categories, mentions
from grammarlang.grammar import steps
from grammarlang.grammar.bodies import operands
from grammarlang.grammar.clauses import Rule
from grammarlang.grammar.grammar import Grammar
from grammarlang.grammar.steps import END, Call, Goal, Step, Word, successors
from grammarlang.logic.terms import (
    Functor,
    Slot,
    Struct,
    Term,
    arguments,
    functor_of,
    is_ground,
    slots_in,
)

_CONTROL: dict[type[Step], str] = {
    steps.Cut: "has a cut",
    steps.Commit: "commits to a first parse",
    steps.Peek: "looks ahead",
    steps.PushBack: "pushes words back",
}


class Cause(NamedTuple):
    """Why a rule is more than context-free. `complaint` goes on from the rule as its subject."""

    kind: Literal["gaps", "attributes", "control"]
    rule: Rule
    complaint: str


@dataclass
class Standing:
    causes: list[Cause] = field(default_factory=list)
    # The first rule with a category that is not its last daughter, and with one not its first.
    not_right_linear: Rule | None = None
    not_left_linear: Rule | None = None
    has_attributes: bool = False
    is_recursive: bool = False

    @property
    def level(self) -> Literal["regular", "context-free", "beyond-context-free"]:
        if self.causes:
            return "beyond-context-free"
        return "context-free" if self.not_right_linear and self.not_left_linear else "regular"


def standing(grammar: Grammar, start: Term) -> Standing:
    reached = reachable(mentions(grammar), [category_of(start)])
    graph = {each: callees(grammar).get(each, {}) for each in reached}
    recursive = [each for group in cyclic_components(graph) for each in group]
    repeatable = reachable(graph, recursive)
    outputs = output_positions(grammar, start)
    found = Standing(is_recursive=bool(recursive))
    for rule in grammar.rules:
        if rule.category not in reached:
            continue
        found.has_attributes |= rule.category.arity > 0
        if not found.not_right_linear and _has_something_after_a_category(rule):
            found.not_right_linear = rule
        if not found.not_left_linear and _has_a_category_after_something(rule):
            found.not_left_linear = rule
        if not rule.is_plain:
            found.causes += _written_causes(grammar, rule)
            if rule.category in repeatable and (growth := _growth(grammar, rule, outputs)):
                found.causes.append(Cause("attributes", rule, growth))
    return found


def _has_something_after_a_category(rule: Rule) -> bool:
    return _comes_after(rule, _is_category, _is_daughter)


def _has_a_category_after_something(rule: Rule) -> bool:
    return _comes_after(rule, _is_daughter, _is_category)


def _is_category(step: Step) -> bool:
    return type(step) is Call


def _is_daughter(step: Step) -> bool:
    return isinstance(step, Call | Word)


def _comes_after(rule: Rule, first: Callable[[Step], bool], then: Callable[[Step], bool]) -> bool:
    leads_to_one = {END: False}
    for step in reversed(rule.steps):
        is_ahead = any(leads_to_one[each] for each in successors(step))
        if is_ahead and first(step):
            return True
        leads_to_one[step] = is_ahead or then(step)
    return False


def _written_causes(grammar: Grammar, rule: Rule) -> Iterator[Cause]:
    for step in rule.steps:
        if type(step) is steps.OpenGap:
            yield Cause("gaps", rule, f"pushes a gap with {step.operator.symbol}")
        elif type(step) is steps.Dynamic:
            yield Cause("attributes", rule, "has a variable as a category")
        elif type(step) is Call and step.category in list_categories(grammar):
            yield Cause("control", rule, "hands the words to a helper")
        elif type(step) in _CONTROL:
            yield Cause("control", rule, _CONTROL[type(step)])


def _growth(grammar: Grammar, rule: Rule, outputs: frozenset[Position]) -> str | None:
    """While every variable keeps to one depth, attributes have finitely many values."""
    level = [
        arg
        for term in (rule.head.term, *[call.term for call in rule.calls])
        for index, arg in enumerate(arguments(term))
        if (functor_of(term), index) not in outputs
    ]
    matter = slots_in(*level)
    shallower: set[Slot] = set()
    while level:
        here = {term for term in level if type(term) is Slot}
        if here & shallower:
            return "nests an attribute in another, so they can grow without bound"
        shallower |= here
        level = [arg for each in level if type(each) is Struct for arg in each.args]
    for step in rule.steps:
        if type(step) is Goal and slots_in(step.term) & matter:
            goals = operands(step.node, ",")
            if not all(_is_a_look_up(grammar, goal.term) for goal in goals):
                return "computes an attribute in a goal, so there may be no end to its values"
    return None


def _is_a_look_up(grammar: Grammar, goal: Term) -> bool:
    """Whether a goal only tests, or chooses among values that are written out."""
    predicate, args = functor_of(goal), arguments(goal)
    if predicate is None or not all(map(_is_flat, args)):
        return False
    helpers = grammar.helpers.get(predicate)
    if helpers is None:
        return predicate in _TESTS_AND_CHOICES
    return all(
        each.body == "true" and all(map(_is_flat, arguments(each.head.term))) for each in helpers
    )


_TESTS_AND_CHOICES = {
    *(Functor(name, 2) for name in ("=", "\\=", "==", "\\==", "dif", "member", "memberchk")),
    *(Functor(name, 1) for name in ("atom", "number", "integer", "var", "nonvar")),
    Functor("true", 0),
}


def _is_flat(term: Term) -> bool:
    return type(term) is Slot or is_ground(term)
