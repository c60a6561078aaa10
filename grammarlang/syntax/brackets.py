"""Tokens to bracket structure, with Lark's LALR parser.

Operators can change in mid-file, so no fixed grammar gives the terms themselves. That is left to
`precedence`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

from grammarlang.syntax.tokens import CLOSER_OF, CLOSERS, Token

if TYPE_CHECKING:
    from lark.parsers.lalr_parser import LALR_Parser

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
    brackets = [index for index, token in enumerate(tokens) if token.kind in _TERMINALS]
    if not brackets:
        return tokens
    parser, unexpected_token = _parser()
    try:
        return parser.parse(_Brackets(tokens, brackets), "start")  # type: ignore[no-any-return, no-untyped-call]
    except unexpected_token as error:
        unexpected = getattr(error, "token", None)
        closer = unexpected if isinstance(unexpected, Token) else None
        raise UnbalancedError(_innermost_open(tokens, closer), closer) from None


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


class _Brackets:
    """Lark's lexer. It gives only the brackets, each carrying the plain tokens that follow it."""

    def __init__(self, tokens: list[Token], brackets: list[int]) -> None:
        self._tokens = tokens
        self._brackets = brackets

    def lex(self, _state: object) -> Iterator[Any]:
        tokens, brackets = self._tokens, self._brackets
        begin = Token("(", "", 0, 0)
        begin.type, begin.items = "BEGIN", tokens[: brackets[0]]
        yield begin
        for index, stop in zip(brackets, [*brackets[1:], len(tokens)], strict=True):
            bracket = tokens[index]
            bracket.type, bracket.items = _TERMINALS[bracket.kind], tokens[index + 1 : stop]
            yield bracket
        yield _stop()


def _opened(parts: list[Token]) -> Token:
    return parts[0]


def _extended(parts: list[Token]) -> Token:
    """An open bracket takes in a closed pair, and the tokens after it."""
    outer, inner, inner.closer = parts
    outer.items.append(inner)
    outer.items += inner.closer.items
    return outer


def _grammar() -> Iterator[tuple[str, str, Callable[[list[Token]], object]]]:
    """Each rule's head, body and action. A name in lower case is a bracket that is still open."""
    yield "start", "begin STOP", lambda parts: parts[0].items
    for outer in ("begin", "round", "square", "curly"):
        yield outer, outer.upper(), _opened
        for inner in ("round", "square", "curly"):
            yield outer, f"{outer} {inner} {inner.upper()}_END", _extended


@cache
def _stop() -> object:
    from lark import Token as LarkToken

    return LarkToken("STOP", "")


@cache
def _parser() -> tuple[LALR_Parser, type[Exception]]:
    # Importing Lark takes longer than checking a small grammar, so it waits until it is needed.
    # Given the rules as text, it would also have to build a parser for its own notation.
    from lark import UnexpectedToken
    from lark.common import ParserConf
    from lark.grammar import NonTerminal, Rule, Terminal
    from lark.parsers.lalr_parser import LALR_Parser

    actions: dict[Any, Any] = {}
    for head, body, action in _grammar():
        symbols = [(Terminal if name.isupper() else NonTerminal)(name) for name in body.split()]
        actions[Rule(NonTerminal(head), symbols)] = action
    return LALR_Parser(ParserConf(list(actions), actions, ["start"])), UnexpectedToken
