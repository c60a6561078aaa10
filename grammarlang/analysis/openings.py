"""How far each rule can get without reading a word, going by names and arities alone."""

from __future__ import annotations

from dataclasses import dataclass, field

from grammarlang.analysis.usage import GapSupply, gap_supply, rich_rules
from grammarlang.grammar.clauses import Rule
from grammarlang.grammar.grammar import Grammar, fact
from grammarlang.grammar.steps import END, Call, Dynamic, Peek, Step, Word, successors
from grammarlang.logic.terms import Functor


@dataclass
class Openings:
    """What can be met before any word has been read."""

    # The rules that can end so, by category.
    empty: dict[Functor, dict[Rule, None]] = field(default_factory=dict)
    # For each category, the categories that it can call first, and the rules that do.
    corners: dict[Functor, dict[Functor, list[Rule]]] = field(default_factory=dict)
    words: dict[Functor, list[Word]] = field(default_factory=dict)
    # The categories that can start with a variable as a category.
    unknown: set[Functor] = field(default_factory=set)


@fact
def openings_by_rules(grammar: Grammar) -> Openings:
    """With an empty gap stack, and leaving out what is only peeked at."""
    return _openings(grammar, GapSupply(), into_peeks=False)


@fact
def openings_with_gaps(grammar: Grammar) -> Openings:
    """As if any gap were at hand whenever it is wanted, and counting what is peeked at."""
    supply = gap_supply(grammar)
    if not supply and not any(Peek in map(type, rule.steps) for rule in rich_rules(grammar)):
        return openings_by_rules(grammar)
    return _openings(grammar, supply, into_peeks=True)


def _openings(grammar: Grammar, supply: GapSupply, into_peeks: bool) -> Openings:
    found = Openings()
    has_supply = bool(supply)
    # The steps that are past a rule's first, and so may be reached by several paths.
    pending: list[tuple[Rule, Step]] = []
    for category, rules in grammar.definitions.items():
        corners = found.corners[category] = {}
        words = found.words[category] = []
        for rule in rules:
            step = rule.first
            if type(step) is Call:
                if step.category in corners:
                    corners[step.category].append(rule)
                else:
                    corners[step.category] = [rule]
            elif type(step) is Word:
                words.append(step)
            else:
                pending.append((rule, step))
                continue
            if has_supply and supply.may_supply(step):
                pending.append((rule, step.next))
    if pending:
        _go_further(found, pending, supply, into_peeks)
    return found


def _go_further(
    found: Openings, pending: list[tuple[Rule, Step]], supply: GapSupply, into_peeks: bool
) -> None:
    waiting: dict[Functor, list[tuple[Rule, Step]]] = {}
    for corners in found.corners.values():
        for corner, rules in corners.items():
            waiting.setdefault(corner, []).extend((rule, rule.first.next) for rule in rules)
    seen: set[Step] = set()
    for rule, step in pending:
        category = rule.category
        if step is END:
            found.empty.setdefault(category, {})[rule] = None
            pending += waiting.pop(category, ())
            continue
        if step in seen:
            continue
        seen.add(step)
        if type(step) is Call:
            found.corners[category].setdefault(step.category, []).append(rule)
            if step.category not in found.empty and not supply.may_supply(step):
                waiting.setdefault(step.category, []).append((rule, step.next))
                continue
        elif type(step) is Word:
            found.words[category].append(step)
            if not supply.may_supply(step):
                continue
        elif type(step) is Dynamic:
            found.unknown.add(category)
            continue
        elif type(step) is Peek and into_peeks:
            pending.append((rule, step.body))
        pending += [(rule, successor) for successor in successors(step)]
