"""What a strategy is given."""

from __future__ import annotations

from dataclasses import dataclass, replace

from grammarlang.grammar.grammar import Grammar
from grammarlang.logic.budget import Budget
from grammarlang.logic.terms import Term
from grammarlang.parsing.results import Options
from grammarlang.parsing.sentences import Sentence


@dataclass(frozen=True, slots=True)
class Request:
    grammar: Grammar
    start: Term  # a template
    sentence: Sentence
    options: Options
    budget: Budget

    def with_share(self, fraction: float, max_steps: int | None = None) -> Request:
        return replace(self, budget=self.budget.share(fraction, max_steps))
