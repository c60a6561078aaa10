"""Tokens to bracket structure, with Lark.

Operators can change in mid-file, so no fixed grammar gives the terms themselves. That is left to
`precedence`.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

from grammarlang.syntax.tokens import CLOSER_OF, CLOSERS, Token

if TYPE_CHECKING:
    from lark import Lark

_GRAMMAR = """
    start: _item* STOP
    _item: PLAIN | group
    group: ROUND _item* ROUND_END | SQUARE _item* SQUARE_END | CURLY _item* CURLY_END
    %declare STOP PLAIN ROUND ROUND_END SQUARE SQUARE_END CURLY CURLY_END
"""
_TERMINALS = {
    "functor": "ROUND", "(": "ROUND", ")": "ROUND_END",
    "[": "SQUARE", "]": "SQUARE_END", "{": "CURLY", "}": "CURLY_END",
}  # fmt: skip


class UnbalancedError(Exception):
    """An `opener` that is never closed, a `closer` that was never opened, or a wrong pair."""

    def __init__(self, opener: Token | None, closer: Token | None) -> None:
        self.opener = opener
        self.closer = closer


def nest(tokens: list[Token]) -> list[Token]:
    """The outermost tokens. Each opening token gets its `items` and its `closer`."""
    from lark import UnexpectedToken

    try:
        nested: Any = _parser().parse(tokens)
    except UnexpectedToken as error:
        unexpected: object = error.token
        closer = unexpected if isinstance(unexpected, Token) else None
        raise UnbalancedError(_innermost_open(tokens, closer), closer) from None
    return nested  # type: ignore[no-any-return]


def _innermost_open(tokens: list[Token], before: Token | None) -> Token | None:
    openers = []
    for token in tokens:
        if token is before:
            break
        if token.kind in CLOSER_OF:
            openers.append(token)
        elif token.kind in CLOSERS:
            openers.pop()
    return openers[-1] if openers else None


class _Nesting:
    def start(self, items: list[Token]) -> list[Token]:
        return items[:-1]

    def group(self, items: list[Token]) -> Token:
        opener = items[0]
        opener.items = items[1:-1]
        opener.closer = items[-1]
        return opener


@cache
def _parser() -> Lark:
    # Importing Lark takes longer than checking a small grammar, so it waits until it is needed.
    from lark import Lark
    from lark.lexer import Lexer
    from lark.lexer import Token as LarkToken

    stop = LarkToken("STOP", "")

    class ScannedTokens(Lexer):
        def __init__(self, configuration: object) -> None:
            pass

        def lex(self, tokens: Any) -> Iterator[Any]:  # type: ignore[override]
            for token in tokens:
                token.type = _TERMINALS.get(token.kind, "PLAIN")
                yield token
            yield stop

    return Lark(_GRAMMAR, parser="lalr", lexer=ScannedTokens, transformer=_Nesting())
