"""Parses a sentence, by whichever strategy is asked for."""

from __future__ import annotations

from collections.abc import Callable

from grammarlang.analysis.start import category_of, start_term
from grammarlang.errors import GrammarError
from grammarlang.grammar.grammar import Grammar
from grammarlang.logic.budget import Budget
from grammarlang.parsing.request import Request
from grammarlang.parsing.results import Options, Outcome, Result
from grammarlang.parsing.sentences import read_sentence
from grammarlang.parsing.top_down import parse_top_down
from grammarlang.wording import listed

STRATEGIES: dict[str, Callable[[Request], Outcome]] = {"top-down": parse_top_down}


def parse_sentence(grammar: Grammar, text: str, options: Options) -> Result:
    """Raises `GrammarError` for a request that makes no sense; a failed parse is a result."""
    if options.strategy != "auto" and options.strategy not in STRATEGIES:
        known = listed(["auto", *STRATEGIES])
        raise GrammarError(f"There is no strategy {options.strategy}. There are {known}.")
    start = start_term(grammar, options.start)
    sentence = read_sentence(grammar, text, chars=options.chars)
    request = Request(grammar, start, sentence, options, Budget(options.timeout, options.cancelled))
    strategy = "top-down" if options.strategy == "auto" else options.strategy
    outcome = STRATEGIES[strategy](request)
    return Result(
        words=[token.text for token in sentence.tokens],
        start=category_of(start),
        strategy=strategy,
        count=None if outcome.count_is == "infinite" else outcome.count,
        count_is=outcome.count_is,
        trees=outcome.trees,
        notes=outcome.notes + sentence.notes,
    )
