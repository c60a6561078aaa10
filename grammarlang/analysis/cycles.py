"""Left recursion and unary cycles: for each rule on one, the shortest."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from grammarlang.analysis.graphs import cyclic_components, shortest_cycle
from grammarlang.analysis.groundness import ground_inputs
from grammarlang.analysis.openings import openings_with_gaps
from grammarlang.analysis.outputs import Position, output_positions
from grammarlang.analysis.silent_runs import (
    Edge,
    Entry,
    SilentRuns,
    gaps_worth_following,
    with_cuts,
)
from grammarlang.analysis.usage import gap_leavers, gap_supply, needs_inputs, pushes, rich_rules
from grammarlang.grammar.clauses import Rule
from grammarlang.grammar.grammar import Grammar, checkpoint, fact
from grammarlang.grammar.reuse import reused
from grammarlang.grammar.steps import Call, Goal, templates_of
from grammarlang.logic.terms import Functor, Slot, Struct, Term, arguments, slots_in
from grammarlang.logic.unify import fresh, unifiable

MAX_STEPS_KEPT = 100

_MAX_DEPTH = 8
_WORK_PER_GROUP = 1_000
_WORK_PER_STEP = 5
_WORK_PER_SUSPECT = 200
_MAX_SUSPECTS = 300
_FEW_GAPS = 3
_EDGES_TRIED_PER_RULE = 20
_VISITS_PER_GROUP = 1_000_000

_Graph: TypeAlias = dict[Entry, list[Edge]]


class Link(NamedTuple):
    """A step of a cycle: in `rule`, `call` can come before any word is read."""

    rule: Rule
    call: Call


class Cycle(NamedTuple):
    """Starts at the rule concerned. Of a very long cycle only the start is kept."""

    links: tuple[Link, ...]
    is_whole: bool
    pushes_gaps: bool


@dataclass
class Cycles:
    unary: dict[Rule, Cycle] = field(default_factory=dict)
    left_recursive: dict[Rule, Cycle] = field(default_factory=dict)


class _Searched(NamedTuple):
    """The cycles of one group, and the `ground_inputs` that they rest on, if they do."""

    unary: dict[Rule, Cycle]
    looping: dict[Rule, Cycle]
    assumed: set[Position] | None


@fact
def cycles(grammar: Grammar) -> Cycles:
    """A rule on a unary cycle is not also listed as left-recursive."""
    corners = openings_with_gaps(grammar).corners
    groups = reused(grammar, cycles, grammar.rules, lambda: _groups(corners))
    found = Cycles()
    if not groups:
        return found
    known: dict[tuple[Rule, ...], _Searched] = reused(
        grammar, _Searched, _surroundings(grammar), dict
    )
    for rules in groups:
        searched = known.get(rules)
        if searched is None or (
            searched.assumed is not None and searched.assumed != ground_inputs(grammar)
        ):
            searched = known[rules] = _search(grammar, rules)
        found.unary |= searched.unary
        for rule, cycle in searched.looping.items():
            if rule not in found.unary:
                found.left_recursive[rule] = cycle
    for outdated in set(known).difference(groups):
        known.pop(outdated, None)
    return found


def _groups(corners: dict[Functor, dict[Functor, list[Rule]]]) -> list[tuple[Rule, ...]]:
    """For each group of categories that can begin each other, the rules by which they do."""
    groups = []
    for group in cyclic_components(corners):
        inside = set(group)
        rules = {
            rule: None
            for category in group
            for corner, opened in corners[category].items()
            if corner in inside
            for rule in opened
        }
        groups.append(tuple(rules))
    return groups


def _surroundings(grammar: Grammar) -> object:
    """All that the search of a group reads, besides the group's rules and `ground_inputs`."""
    has_goals = any(Goal in map(type, rule.steps) for rule in rich_rules(grammar))
    return (
        {category: list(rules) for category, rules in openings_with_gaps(grammar).empty.items()},
        reused(grammar, output_positions, grammar.rules, lambda: output_positions(grammar)),
        pushes(grammar),
        {category: grammar.definitions[category] for category in gap_leavers(grammar)},
        needs_inputs(grammar),
        grammar.tabled,
        {category: grammar.definitions[category] for category in with_cuts(grammar)},
        has_goals and (grammar.helpers, grammar.dynamic, set(grammar.definitions)),
    )


def _search(grammar: Grammar, rules: tuple[Rule, ...]) -> _Searched:
    checkpoint.get()()
    entries = _explore(grammar, rules)
    may_shrink = any(edge.shrinking for each in entries for edge in each.unary_edges.values())
    unary = _shortest(
        grammar,
        entries,
        lambda entry: (
            edge for edge in entry.unary_edges.values() if may_shrink or not _grows(edge)
        ),
    )
    looping = _shortest(
        grammar,
        entries,
        lambda entry: () if entry.category in grammar.tabled else entry.edges.values(),
    )
    edges = (
        edge for each in entries for edge in (*each.edges.values(), *each.unary_edges.values())
    )
    counts_down = any(edge.shrinking for edge in edges)
    return _Searched(unary, looping, ground_inputs(grammar) if counts_down else None)


def _explore(grammar: Grammar, rules: tuple[Rule, ...]) -> list[Entry]:
    """All calls among the group or, where they are too many, those most likely to be on cycles."""
    terms = [
        term
        for rule in rules
        if not rule.is_plain
        for term in (rule.head.term, *[each for step in rule.steps for each in templates_of(step)])
    ]
    depth = 1 + _depth(terms)
    max_gaps = gaps_worth_following(grammar)
    runs = SilentRuns(grammar, depth, max_gaps)
    size = sum(len(rule.steps) for rule in rules)
    work = _WORK_PER_GROUP + _WORK_PER_STEP * size
    entries, is_complete = runs.explore(rules, work)
    if is_complete:
        return entries
    if gap_supply(grammar):
        # A growing stack comes round sooner when less of it is followed.
        for fewer_gaps in range(1, min(max_gaps, _FEW_GAPS + 1)):
            runs = SilentRuns(grammar, depth, fewer_gaps)
            found, is_complete = runs.explore(rules, 2 * work)
            entries += found
            if not is_complete:
                break
        runs = SilentRuns(grammar, depth, 1)
    for suspects in _likely_cycles(entries):
        checkpoint.get()()
        entries += runs.explore(suspects, _WORK_PER_SUSPECT * len(suspects))[0]
    return entries


def _likely_cycles(entries: list[Entry]) -> list[list[Rule]]:
    """Short cycles of rules in which each call fits the next head, taken pair by pair."""
    calls: dict[Rule, dict[Call, Term]] = {}
    for entry in entries:
        for edge in entry.edges.values():
            calls.setdefault(edge.rule, {}).setdefault(edge.step, edge.step.term)
    heads: dict[Functor, list[tuple[Rule, Term]]] = {}
    for rule in calls:
        heads.setdefault(rule.category, []).append((rule, fresh(rule.head.term)))
    fitting: dict[Rule, list[Rule]] = {rule: [] for rule in calls}
    for rule, steps in calls.items():
        for step, template in steps.items():
            wanted = fresh(template)
            offers = heads.get(step.category, ())
            fitting[rule] += [other for other, head in offers if unifiable(wanted, head)]
    suspects: dict[frozenset[Rule], list[Rule]] = {}
    for members in cyclic_components(fitting):
        for rule in members[:_MAX_SUSPECTS]:
            cycle = shortest_cycle(fitting, rule)
            suspects.setdefault(frozenset(cycle), cycle)
    return list(suspects.values())


def _grows(edge: Edge) -> bool:
    """As `x(A) ---> x(s(A)).` does, which loops but may well give finitely many trees."""
    pairs = zip(arguments(edge.rule.head.term), arguments(edge.step.term), strict=False)
    return any(
        type(given) is Slot and type(passed) is Struct and given.index in slots_in(passed)
        for given, passed in pairs
    )


def _depth(terms: list[Term]) -> int:
    depth = 0
    while depth < _MAX_DEPTH and (structs := [term for term in terms if type(term) is Struct]):
        terms = [arg for struct in structs for arg in struct.args]
        depth += 1
    return depth


def _shortest(
    grammar: Grammar, entries: list[Entry], edges_of: Callable[[Entry], Iterable[Edge]]
) -> dict[Rule, Cycle]:
    best: dict[Rule, Cycle] = {}
    pending = [{entry: list(edges_of(entry)) for entry in entries}]
    while pending:
        for graph in _knots(pending.pop()):
            if rest := _without_countdown(grammar, graph):
                pending.append(rest)
            else:
                _keep_shortest(graph, best)
    return best


def _knots(graph: _Graph) -> list[_Graph]:
    """The parts of a graph in which every edge is on a cycle."""
    targets = {entry: [edge.target for edge in edges] for entry, edges in graph.items() if edges}
    knots = []
    for members in cyclic_components(targets):
        inside = set(members)
        knots.append(
            {entry: [edge for edge in graph[entry] if edge.target in inside] for entry in members}
        )
    return knots


def _without_countdown(grammar: Grammar, graph: _Graph) -> _Graph | None:
    """Drops edges that use up an attribute which is always given, as `n(s(X)) ---> n(X).` may."""
    edges = [edge for each in graph.values() for edge in each]
    for index in sorted({index for edge in edges for index in edge.shrinking}):
        if all(index in edge.not_growing for edge in edges) and all(
            (entry.category, index) in ground_inputs(grammar) for entry in graph
        ):
            return {
                entry: [edge for edge in each if index not in edge.shrinking]
                for entry, each in graph.items()
            }
    return None


def _keep_shortest(graph: _Graph, best: dict[Rule, Cycle]) -> None:
    by_rule: dict[Rule, list[tuple[Entry, Edge]]] = {}
    for source, edges in graph.items():
        for edge in edges:
            by_rule.setdefault(edge.rule, []).append((source, edge))
    for rule, candidates in by_rule.items():
        candidates.sort(key=lambda pair: (pair[0] is not pair[1].target, len(pair[0].call)))
        max_visits = max(MAX_STEPS_KEPT, _VISITS_PER_GROUP // len(by_rule))
        for source, edge in candidates[:_EDGES_TRIED_PER_RULE]:
            known = best.get(rule)
            longest = len(known.links) - 1 if known and known.is_whole else MAX_STEPS_KEPT
            path = _path_back(graph, edge, source, longest, max_visits)
            if path or not known:
                links = tuple(Link(each.rule, each.step) for each in path or [edge])
                pushes_gaps = any(len(each.target.call) > 1 for each in path or [edge])
                best[rule] = Cycle(links, bool(path), pushes_gaps)


def _path_back(
    graph: _Graph, first: Edge, source: Entry, longest: int, max_visits: int
) -> list[Edge]:
    """The shortest cycle through an edge, by breadth-first search; empty if none is near."""
    came_by: dict[Entry, tuple[Entry, Edge]] = {first.target: (source, first)}
    frontier = [first.target]
    for _ in range(longest):
        if source in came_by:
            path = [came_by[source]]
            while path[-1][0] is not source:
                path.append(came_by[path[-1][0]])
            return [edge for _, edge in reversed(path)]
        if len(came_by) > max_visits:
            break
        reached = []
        for entry in frontier:
            for edge in graph[entry]:
                if edge.target not in came_by:
                    came_by[edge.target] = (entry, edge)
                    reached.append(edge.target)
        frontier = reached
    return []
