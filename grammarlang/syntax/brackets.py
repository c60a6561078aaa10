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

# Lark sees only the brackets, each carrying the plain tokens that follow it. Feeding it every
# token makes a grammar with many attributes three times as slow to read.
_GRAMMAR = """
    start: BEGIN group* STOP
    group: ROUND group* ROUND_END | SQUARE group* SQUARE_END | CURLY group* CURLY_END
    %declare BEGIN STOP ROUND ROUND_END SQUARE SQUARE_END CURLY CURLY_END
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
    if not any(token.kind in _TERMINALS for token in tokens):
        return tokens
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
    def start(self, children: list[Token]) -> list[Token]:
        return self.group(children).items

    def group(self, children: list[Token]) -> Token:
        opener, *groups, opener.closer = children
        for group in groups:
            opener.items.append(group)
            opener.items += group.closer.items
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
            bracket = Token("(", "", 0, 0)
            bracket.type, bracket.items = "BEGIN", []
            for token in tokens:
                if token.kind in _TERMINALS:
                    yield bracket
                    bracket = token
                    bracket.type, bracket.items = _TERMINALS[token.kind], []
                else:
                    bracket.items.append(token)
            yield bracket
            yield stop

    return Lark(_GRAMMAR, parser="lalr", lexer=ScannedTokens, transformer=_Nesting())
