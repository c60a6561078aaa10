"""Which strategies are safe on a grammar and why, and the refusal of one that cannot run it."""

from __future__ import annotations

from typing import Literal, NamedTuple

from grammarlang.analysis.cycles import cycles
from grammarlang.analysis.hierarchy import standing
from grammarlang.grammar.clauses import Rule
from grammarlang.grammar.grammar import Grammar, fact
from grammarlang.logic.terms import Term, slots_in
from grammarlang.parsing import stops
from grammarlang.parsing.classic.obstacles import Obstacle, obstacles
from grammarlang.parsing.order import order_dependence
from grammarlang.parsing.request import Request
from grammarlang.parsing.results import Note
from grammarlang.syntax.writer import write_term
from grammarlang.wording import listed

CANNOT_RUN = " cannot run this grammar: "

_WHY_SAFE = {
    "top-down": "No rule comes back to itself before a word is read.",
    "chart": "Nothing depends on Prolog's order, and left recursion does it no harm.",
    "left-corner": "There are no gaps or cuts, and no cycle that reads no word.",
    "shift-reduce": "There are no gaps, cuts, empty rules or unary cycles.",
    "cyk": "There are no gaps, cuts or unary cycles, so the rules have a normal form.",
    "bottom-up": "There are no gaps, cuts, empty rules or unary cycles.",
}


class Verdict(NamedTuple):
    """A `risky` strategy runs the grammar, but may stop early or give other parses."""

    strategy: str
    status: Literal["safe", "risky", "refuses"]
    reason: str
    rule: Rule | None = None


@fact
def _by_start(grammar: Grammar) -> dict[str, list[Verdict]]:
    return {}


def verdicts(grammar: Grammar, start: Term) -> list[Verdict]:
    known, key = _by_start(grammar), write_term(start)
    if key not in known:
        known[key] = [_verdict(grammar, start, strategy) for strategy in _WHY_SAFE]
    return known[key]


def refusal(request: Request, strategy: str) -> Note | None:
    """For one of the classic strategies."""
    grammar, start = request.grammar, request.start
    obstacle = _in_the_way(grammar, start, strategy, request.options.link)
    has_holes = bool(slots_in(*[token.value for token in request.sentence.tokens]))
    for_holes = obstacles(grammar, start).for_holes if has_holes else None
    obstacle = obstacle or for_holes
    if obstacle is None:
        return None
    able = [
        each.strategy
        for each in verdicts(grammar, start)
        if each.status == "safe" and (not for_holes or each.strategy in ("top-down", "chart"))
    ]
    if not able:
        able = ["top-down" if order_dependence(grammar, start).beyond_the_chart else "chart"]
    remedy = f"Use {listed(able, 'or')}"
    if obstacle.removal:
        remedy += f", or rewrite it with {_rewrite(obstacle)}"
    name = f"The {strategy} strategy" + ("" if request.options.link else " without links")
    message = f"{name}{CANNOT_RUN}{_complaint(grammar, obstacle)}. {remedy}."
    return Note("cannot-run", message, rules=stops.spans_of(grammar, [obstacle.rule]))


def _in_the_way(grammar: Grammar, start: Term, strategy: str, link: bool = True) -> Obstacle | None:
    found = obstacles(grammar, start)
    if found.for_all or strategy == "cyk":
        return found.for_all
    if strategy == "left-corner":
        return found.hidden_left_recursion or (None if link else found.empty_corner)
    return found.empty_rule


def _verdict(grammar: Grammar, start: Term, strategy: str) -> Verdict:
    found = obstacles(grammar, start)
    status: Literal["risky", "refuses"] = "risky"
    if strategy == "top-down":
        obstacle = found.unary_cycle or found.left_recursion
    elif strategy == "chart":
        obstacle = _risk_for_the_chart(grammar, start)
    elif obstacle := _in_the_way(grammar, start, strategy):
        status = "refuses"
    else:
        obstacle = found.doubt
    if obstacle is None:
        cost = "" if strategy in ("chart", "cyk") else " Its time can be exponential."
        return Verdict(strategy, "safe", _why_safe(grammar, start, strategy) + cost)
    reason = f"The rule {_complaint(grammar, obstacle)}."
    if obstacle.removal:
        reason += f" Try {_rewrite(obstacle)}."
    return Verdict(strategy, status, reason, obstacle.rule)


def _why_safe(grammar: Grammar, start: Term, strategy: str) -> str:
    if strategy == "top-down" and grammar.tabled:
        return "No rule comes back to itself before a word is read, unless it is tabled."
    if strategy == "chart" and order_dependence(grammar, start).features:
        return "There is no cut, negation or pushback, and left recursion does it no harm."
    return _WHY_SAFE[strategy]


def _risk_for_the_chart(grammar: Grammar, start: Term) -> Obstacle | None:
    for feature in order_dependence(grammar, start).beyond_the_chart:
        return Obstacle(feature.rule, f"has {feature.description}, which the chart passes over")
    found = obstacles(grammar, start)
    if not (found.unary_cycle or found.left_recursion):
        return None
    looping = cycles(grammar).unary | cycles(grammar).left_recursive
    for cause in standing(grammar, start).causes:
        cycle = looping.get(cause.rule)
        if cycle and (cause.kind == "attributes" or cycle.pushes_gaps):
            complaint = f"is left-recursive, and its {cause.kind} may grow without end"
            return Obstacle(cause.rule, complaint)
    return None


def _complaint(grammar: Grammar, obstacle: Obstacle) -> str:
    return f"{stops.cite(grammar, obstacle.rule)} {obstacle.complaint}"


def _rewrite(obstacle: Obstacle) -> str:
    return f"grammarlang transform --remove {obstacle.removal}"
