"""After an error: where the next clause starts, and what the broken one would have defined."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Literal

from grammarlang.syntax.literals import BadLiteralError, normalized, quoted_value
from grammarlang.syntax.nodes import Remains
from grammarlang.syntax.slips import ARROWS, RULE_ARROWS, head_length, wrong_arrow
from grammarlang.syntax.tokens import CLOSER_OF, CLOSERS, Scanner, Token

_ENDS_A_TERM = frozenset(["quoted", "variable", "number", "string", "codes", *CLOSERS])
_CLOSED_LATER_ON_THE_LINE = re.compile(r"(?:(?!-->|:-)[^\r\n%(\[{]){0,80}?[)\]}]")
_LONGEST_HEAD = 400  # tokens


def split_clauses(scanner: Scanner, start: int) -> list[tuple[int, int]]:
    """The spans of the clauses between `start` and the next full stop, which has an error."""
    tokens = _tokens_to_full_stop(scanner, start)
    is_unclosed = sum(map(_depth_change, tokens)) > 0
    spans = []
    first = tokens[0]
    first_column = _indent(scanner.text, first, None)
    depth = _depth_change(first)
    has_arrow = first.text in ARROWS
    for index in range(1, len(tokens)):
        before, token = tokens[index - 1], tokens[index]
        column = _indent(scanner.text, token, before)
        if column is None:
            starts_clause = has_arrow and depth == 0 and _opens_rule(scanner.text, tokens, index)
            starts_clause = starts_clause and (_ends_a_term(before) or before.text[0] in ".,")
        else:
            starts_clause = _opens_rule(scanner.text, tokens, index) or (
                column <= (first_column or 0)
                and _may_open_clause(token)
                and (is_unclosed if depth > 0 else _ends_a_term(before))
            )
        if starts_clause:
            spans.append((first.start, before.end))
            first, first_column, depth, has_arrow = token, column, 0, False
        depth += _depth_change(token)
        has_arrow = has_arrow or token.text in ARROWS
    return [*spans, (first.start, tokens[-1].end)]


def _tokens_to_full_stop(scanner: Scanner, start: int) -> list[Token]:
    tokens = []
    depth = 0
    for token in scanner.tokens(start, one_line_quotes=True):
        if token.kind == "comment":
            continue
        tokens.append(token)
        depth += _depth_change(token)
        # In `[mr. smith]` the stop was not meant to end the clause.
        if token.kind == "end" and not (
            depth > 0 and _CLOSED_LATER_ON_THE_LINE.match(scanner.text, token.end)
        ):
            break
        if token.kind == "bad" and token.text.startswith("/*"):
            break
    return tokens


def _depth_change(token: Token) -> int:
    return (token.kind in CLOSER_OF) - (token.kind in CLOSERS)


def _indent(text: str, token: Token, before: Token | None) -> int | None:
    """The token's column, if it is the first on its line."""
    gap = text[before.end if before else max(0, token.start - 200) : token.start]
    line_start = max(gap.rfind("\n"), gap.rfind("\r")) + 1
    return len(gap) - line_start if line_start or before is None else None


def _ends_a_term(token: Token) -> bool:
    is_word = token.kind == "name" and (token.text[-1].isalnum() or token.text[-1] in "_!")
    return is_word or token.kind in _ENDS_A_TERM


def _may_open_clause(token: Token) -> bool:
    return token.kind in ("name", "functor") and (token.text[0].isalpha() or token.text == ":-")


def _opens_rule(text: str, tokens: list[Token], index: int) -> bool:
    if tokens[index].kind == "name" and not tokens[index].text[0].isalpha():
        return False
    ahead = tokens[index : index + _LONGEST_HEAD]
    length = head_length(ahead)
    if length is None or length == len(ahead):
        return False
    # `->` alone may be an if-then-else.
    arrow = ahead[length].text
    return arrow in ARROWS or (arrow != "->" and wrong_arrow(text, ahead) is not None)


def remains_of(text: str, tokens: list[Token]) -> Remains:
    names = frozenset(name for token in tokens for name in _names(token))
    if not tokens or tokens[0].text in (":-", "?-"):
        return Remains("directive", None, None, names)
    arrow = next((token.text for token in tokens if token.text in ARROWS), None)
    kind: Literal["rule", "helper", "unknown"] = "helper" if arrow else "unknown"
    if arrow in RULE_ARROWS or wrong_arrow(text, tokens):
        kind = "rule"
    head = next((name for token in tokens[:2] for name in _names(token)), None)
    # With a fault among its attributes, the head's arity is anyone's guess.
    has_no_attributes = head_length(tokens) == 1 and len(tokens) > 1 and tokens[1].kind != "("
    return Remains(kind, head, 0 if has_no_attributes and kind == "rule" else None, names)


def _names(token: Token) -> list[str]:
    """The names that the token is, or would be if it were not capitalised."""
    text = normalized(token.text)
    if token.kind == "variable":
        return [text.lower() if text.isupper() else text[0].lower() + text[1:]]
    if token.kind not in ("name", "quoted", "functor"):
        return []
    if text[0] != "'":
        return [text]
    with suppress(BadLiteralError):
        return [quoted_value(text)]
    return []
