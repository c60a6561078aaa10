"""Parses a sentence, by whichever strategy is asked for."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from grammarlang.analysis.start import category_of, start_term
from grammarlang.analysis.vocabulary import vocabulary
from grammarlang.errors import GrammarError
from grammarlang.grammar.grammar import Grammar
from grammarlang.logic.budget import Budget, OutOfBudgetError
from grammarlang.logic.terms import Slot, Term
from grammarlang.parsing import stops
from grammarlang.parsing.chart.strategy import parse_with_chart, prepare_chart
from grammarlang.parsing.explaining.ambiguity import ambiguity_notes, cycle_note
from grammarlang.parsing.explaining.failure import failure_notes
from grammarlang.parsing.explaining.unknown_words import unknown_word_notes
from grammarlang.parsing.order import Feature, order_dependence
from grammarlang.parsing.request import Request
from grammarlang.parsing.results import Hole, Note, Options, Outcome, Result
from grammarlang.parsing.sentences import read_sentence
from grammarlang.parsing.top_down import parse_top_down
from grammarlang.wording import listed


def _parse_classic(name: str, request: Request) -> Outcome:
    # Imported late, as traces are: most parses need neither.
    from grammarlang.parsing.classic.strategies import SEARCHES

    return SEARCHES[name](request).run()


_CLASSIC = ("left-corner", "shift-reduce", "cyk", "bottom-up")

STRATEGIES: dict[str, Callable[[Request], Outcome]] = {
    "top-down": parse_top_down,
    "chart": parse_with_chart,
    **{name: partial(_parse_classic, name) for name in _CLASSIC},
}


def parse_sentence(grammar: Grammar, text: str, options: Options) -> Result:
    """Raises `GrammarError` for a request that makes no sense; a failed parse is a result."""
    request = make_request(grammar, text, options)
    explains = options.explain and options.max_trees > 0
    if explains and options.max_trees == 1:  # it takes two trees to see where they part
        request = replace(request, options=replace(options, max_trees=2))
    strategy, outcome = run_strategy(request)
    holes = _holes(request, outcome)
    outcome.notes += _reasons(request, strategy, outcome, explains)
    trace = None
    if options.trace:
        from grammarlang.parsing.tracing.runs import trace_of

        trace = trace_of(request, strategy)
    return Result(
        words=[token.text for token in request.sentence.tokens],
        start=category_of(request.start),
        strategy=strategy,
        count=None if outcome.count_is == "infinite" else outcome.count,
        count_is=outcome.count_is,
        trees=outcome.trees[: options.max_trees],
        notes=outcome.notes + request.sentence.notes,
        trace=trace,
        holes=holes,
    )


def _holes(request: Request, outcome: Outcome) -> list[Hole] | None:
    if not any(type(token.value) is Slot for token in request.sentence.tokens):
        return None
    may_miss_parses = bool(order_dependence(request.grammar, request.start).features)
    if not request.options.explain and not may_miss_parses:
        return None
    from grammarlang.parsing.holes import fill_holes

    return fill_holes(request, outcome)


def _reasons(request: Request, strategy: str, outcome: Outcome, in_full: bool) -> list[Note]:
    if outcome.count == 0 and outcome.count_is == "exact" and in_full:
        return failure_notes(request)
    notes = [] if outcome.count else unknown_word_notes(request)
    if in_full and outcome.count_is == "infinite":
        notes.append(cycle_note(request, outcome.trees))
    has_looped = any(note.code == "loop" for note in outcome.notes)
    if has_looped and not order_dependence(request.grammar, request.start).beyond_the_chart:
        notes.append(Note("strategy", f"Unlike {strategy}, the chart strategy handles such rules."))
    return notes + (ambiguity_notes(request, outcome.trees) if in_full else [])


def make_request(grammar: Grammar, text: str, options: Options) -> Request:
    """The clock starts here. Raises `GrammarError`."""
    start = get_ready(grammar, options)
    sentence = read_sentence(grammar, text, chars=options.chars)
    return Request(grammar, start, sentence, options, Budget(options.timeout, options.cancelled))


def get_ready(grammar: Grammar, options: Options) -> Term:
    """Does what is the same for every sentence, and gives the start term. Raises `GrammarError`."""
    if options.strategy != "auto" and options.strategy not in STRATEGIES:
        known = listed(["auto", *STRATEGIES])
        raise GrammarError(f"There is no strategy {options.strategy}. There are {known}.")
    start = start_term(grammar, options.start)
    vocabulary(grammar)
    is_automatic = options.strategy == "auto" and not order_dependence(grammar, start).features
    if is_automatic or options.strategy == "chart":
        with suppress(OutOfBudgetError):
            prepare_chart(grammar, start, Budget(options.timeout, options.cancelled))
    return start


def run_strategy(request: Request) -> tuple[str, Outcome]:
    """The strategy that was used, and what it found.

    A variable takes one spelling of its word, so that `[_]` matches once. If that gives no parse,
    the others are tried: the 5 as an atom, or Paris as PARIS.
    """
    first = _run_strategy(request)
    if not first[1].count and vocabulary(request.grammar).reads_other_words:
        for sentence in () if request.options.chars else request.sentence.respellings():
            other = _run_strategy(replace(request, sentence=sentence))
            if other[1].count:
                return other
    return first


def _run_strategy(request: Request) -> tuple[str, Outcome]:
    asked = request.options.strategy
    if asked not in ("auto", "chart"):
        return asked, STRATEGIES[asked](request)
    dependence = order_dependence(request.grammar, request.start)
    if asked == "auto" and dependence.features:
        can_fall_back = not dependence.beyond_the_chart
        budget = request.budget.share(0.4) if can_fall_back else request.budget
        outcome = parse_top_down(replace(request, budget=budget))
        if not can_fall_back or not any(
            each.code in ("loop", "time-limit") for each in outcome.notes
        ):
            if outcome.count_is != "exact":
                reason = (dependence.beyond_the_chart or dependence.features)[0]
                outcome.notes.append(_why_top_down(request.grammar, reason))
            return "top-down", outcome
        by_chart = parse_with_chart(request)
        if by_chart.count_is == "at-least" and by_chart.count < outcome.count:
            return "top-down", outcome
        return "chart", by_chart
    outcome = parse_with_chart(request)
    if dependence.beyond_the_chart:
        outcome.notes.append(_not_honoured(request.grammar, dependence.beyond_the_chart))
    return "chart", outcome


def _why_top_down(grammar: Grammar, feature: Feature) -> Note:
    message = (
        "The top-down strategy was used because the grammar depends on Prolog's order: "
        f"there is {feature.description} in {stops.cite(grammar, feature.rule)}."
    )
    return Note("strategy", message, rules=stops.spans_of(grammar, [feature.rule]))


def _not_honoured(grammar: Grammar, features: list[Feature]) -> Note:
    first_of_kind = {feature.description: feature.rule for feature in reversed(features)}
    places = [f"{kind} ({stops.place_of(grammar, rule)})" for kind, rule in first_of_kind.items()]
    message = (
        f"The chart does not follow Prolog's order, so it did not honour {listed(places[::-1])}. "
        "Its parses may differ from those of the top-down strategy."
    )
    return Note(
        "not-honoured", message, rules=stops.spans_of(grammar, list(first_of_kind.values()))
    )
