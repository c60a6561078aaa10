"""Which attributes are always fully known when their category is called."""

from __future__ import annotations

from grammarlang.analysis.graphs import reachable
from grammarlang.analysis.outputs import Position
from grammarlang.analysis.start import category_of, default_start
from grammarlang.analysis.usage import callees, callers, dynamic_rules, pushes
from grammarlang.grammar.bodies import is_compound, operands
from grammarlang.grammar.clauses import Rule
from grammarlang.grammar.grammar import Grammar, fact
from grammarlang.grammar.steps import END, Call, Goal, Peek, Step, Word, successors
from grammarlang.logic.terms import Functor, Term, arguments, functor_of, is_ground, slots_in


@fact
def ground_inputs(grammar: Grammar) -> set[Position]:
    """Assumes it of every attribute, on the way in and out, and withdraws what the rules belie."""
    start = default_start(grammar)
    if start is None or dynamic_rules(grammar):
        return set()
    positions = {(each, index) for each in grammar.definitions for index in range(each.arity)}
    # What the start category does not reach may be parsed from outside, with nothing known.
    reached = reachable(callees(grammar), [category_of(start)])
    inputs = {position for position in positions if position[0] in reached}
    inputs -= _unknown_positions(start, set())
    outputs = set(positions)
    for push in pushes(grammar):
        outputs -= _unknown_positions(push.item.term, set())
    pending = dict.fromkeys(reached)
    while pending:
        category, _ = pending.popitem()
        for rule in grammar.definitions.get(category, ()):
            unknown_in, unknown_out = _unknowns(rule, inputs, outputs)
            pending.update({callee: None for callee, _ in unknown_in & inputs})
            if unknown_out & outputs:
                pending.update(dict.fromkeys(callers(grammar).get(category, ())))
            inputs -= unknown_in
            outputs -= unknown_out
    return inputs


def _unknowns(
    rule: Rule, inputs: set[Position], outputs: set[Position]
) -> tuple[set[Position], set[Position]]:
    unknown_in: set[Position] = set()
    known_at: dict[Step, set[int]] = {rule.first: _slots_at(rule.head.term, rule.category, inputs)}
    for step in rule.steps:
        known = set(known_at.get(step, ()))
        if type(step) is Call:
            unknown_in |= _unknown_positions(step.term, known)
            known |= _slots_at(step.term, step.category, outputs)
        elif type(step) is Word:
            known |= slots_in(step.term)
        elif type(step) is Goal:
            for goal in operands(step.node, ","):
                sides = [slots_in(arg.term) for arg in goal.args]
                if not is_compound(goal, "=") or any(side <= known for side in sides):
                    known |= _bound_by(goal.term, sides)
        for successor in (*successors(step), *([step.body] if type(step) is Peek else ())):
            known_at[successor] = known_at.get(successor, known) & known
    return unknown_in, _unknown_positions(rule.head.term, known_at.get(END, set()))


def _bound_by(goal: Term, sides: list[set[int]]) -> set[int]:
    """A goal is taken to bind all it is given, since doubt must lead to silence. Tests do not."""
    functor = functor_of(goal)
    is_test = functor is None or functor.name in ("\\=", "==", "\\==", "\\+", "var", ";", "dif")
    return set() if is_test else set().union(*sides)


def _slots_at(term: Term, category: Functor, positions: set[Position]) -> set[int]:
    args = enumerate(arguments(term))
    return slots_in(*[arg for index, arg in args if (category, index) in positions])


def _unknown_positions(term: Term, known: set[int]) -> set[Position]:
    category = functor_of(term)
    return {
        (category, index)
        for index, arg in enumerate(arguments(term))
        if category and not is_ground(arg) and not slots_in(arg) <= known
    }
