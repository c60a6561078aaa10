"""What a name in the text stands for."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

from grammarlang.logic.terms import Functor
from grammarlang.syntax.source import Span
from grammarlang.syntax.writer import write_atom, write_functor

Kind: TypeAlias = Literal[
    "category", "built-in", "helper", "word", "value", "variable", "gap-operator", "file"
]
Role: TypeAlias = Literal["definition", "use", "push", "declaration"]


class Symbol(NamedTuple):
    """A `value` is a name within attributes. A variable means something only in its clause."""

    kind: Kind
    name: str
    arity: int = 0

    @property
    def functor(self) -> Functor:
        return Functor(self.name, self.arity)

    @property
    def label(self) -> str:
        if self.kind in ("category", "built-in", "helper"):
            return write_functor(self.functor)
        return f"[{write_atom(self.name)}]" if self.kind == "word" else self.name


class Occurrence(NamedTuple):
    symbol: Symbol
    role: Role
    span: Span
