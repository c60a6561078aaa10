"""What an editor can offer as a parse's start category and strategy."""

from __future__ import annotations

from typing import Any

from grammarlang.analysis.start import category_of, default_start
from grammarlang.grammar.grammar import Grammar
from grammarlang.parsing.parse import STRATEGIES


def parse_choices_json(grammar: Grammar) -> dict[str, Any]:
    start = default_start(grammar)
    return {
        "start": None if start is None else str(category_of(start)),
        "categories": [str(category) for category in sorted(grammar.definitions)],
        "strategies": ["auto", *STRATEGIES],
    }
