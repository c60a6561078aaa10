"""`parse --find`: every phrase of one category, wherever it stands in the text."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from grammarlang.analysis.start import category_of
from grammarlang.grammar.grammar import Grammar
from grammarlang.logic.budget import OutOfBudgetError
from grammarlang.parsing import stops
from grammarlang.parsing.chart.states import RunawayError
from grammarlang.parsing.explaining.phrases import survey
from grammarlang.parsing.order import order_dependence
from grammarlang.parsing.parse import make_request, run_strategy
from grammarlang.parsing.request import Request
from grammarlang.parsing.results import Note, Options, Phrase, Result
from grammarlang.parsing.sentences import Sentence


def find_phrases(grammar: Grammar, text: str, options: Options) -> Result:
    """Looks for `options.start`. The count is of phrases, and the trees are the first of each.

    Each stretch that may be one is parsed as a sentence of its own. Raises `GrammarError`.
    """
    request = make_request(grammar, text, replace(options, max_trees=min(1, options.max_trees)))
    tokens = request.sentence.tokens
    is_ordered = bool(order_dependence(grammar, request.start).features)
    strategy = (
        options.strategy if options.strategy != "auto" else "top-down" if is_ordered else "chart"
    )
    phrases, trees = [], []
    notes: dict[str, Note] = {}
    is_complete = True
    try:
        for start, end in _stretches(request):
            request.budget.check()
            _, outcome = run_strategy(replace(request, sentence=Sentence(tokens[start:end])))
            notes.update((note.code, note) for note in outcome.notes)
            is_complete &= bool(outcome.count) or outcome.count_is == "exact"
            if outcome.count:
                phrases.append(Phrase(start, end))
            for tree in outcome.trees:
                trees.append(tree)
                for node, _ in tree.walk():
                    node.start, node.end = node.start + start, node.end + start
    except OutOfBudgetError as error:
        note = stops.limit_note(request, error)
        notes[note.code], is_complete = note, False
    return Result(
        words=[token.text for token in tokens],
        start=category_of(request.start),
        strategy=strategy,
        count=len(phrases),
        count_is="exact" if is_complete else "at-least",
        trees=trees,
        notes=[*notes.values(), *request.sentence.notes],
        phrases=phrases,
    )


def _stretches(request: Request) -> Iterable[tuple[int, int]]:
    """From left to right, the longest first."""
    features = order_dependence(request.grammar, request.start).beyond_the_chart
    try:
        found = survey(request, request.start)
        if found.is_complete and not any(each.description == "pushback" for each in features):
            return sorted(found.phrases, key=lambda span: (span[0], -span[1]))
    except RunawayError:
        pass
    length = len(request.sentence.tokens)
    return ((start, end) for start in range(length) for end in range(length, start, -1))
