"""`@ignore` and `@ignore-file`."""

from __future__ import annotations

from grammarlang.checks.finding import Finding
from grammarlang.grammar.annotations import Item
from grammarlang.grammar.grammar import Grammar
from grammarlang.syntax.nodes import Clause
from grammarlang.syntax.source import Source


class Ignores:
    def __init__(self, grammar: Grammar) -> None:
        self._items: dict[tuple[Source | Clause | None, str], list[Item]] = {}
        self.used: set[Item] = set()
        for annotation in grammar.annotations:
            if annotation.tag in ("ignore", "ignore-file"):
                scope = (
                    annotation.clause() if annotation.tag == "ignore" else annotation.span.source
                )
                for item in annotation.items():
                    self._items.setdefault((scope, item.text.removesuffix(".")), []).append(item)

    def silences(self, finding: Finding) -> bool:
        if not self._items:
            return False
        source, start, _ = finding.span
        index = source.index_at(start)
        scopes: list[Source | Clause] = (
            [source] if index is None else [source, source.clauses[index]]
        )
        items = [item for scope in scopes for item in self._items.get((scope, finding.code), ())]
        self.used.update(items)
        return bool(items)
