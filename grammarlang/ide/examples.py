"""The verdicts on a grammar's examples, each found once for one version of the text."""

from __future__ import annotations

from collections.abc import Callable

from grammarlang.grammar.annotations import Example
from grammarlang.grammar.grammar import Grammar
from grammarlang.parsing.examples import Judgement, run_example


class Verdicts:
    """Any thread may use it."""

    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self.known: dict[Example, Judgement] = {}

    def run(self, grammar: Grammar, example: Example, cancelled: Callable[[], bool]) -> Judgement:
        """A run that was cancelled proves nothing, and is not kept."""
        judgement = run_example(grammar, example, 1, self._timeout, cancelled)
        if not cancelled():
            self.known[example] = judgement
        return judgement


def verdicts(grammar: Grammar, timeout: float) -> Verdicts:
    found: Verdicts = grammar.facts.setdefault((Verdicts, timeout), Verdicts(timeout))
    return found
