"""One clause's text to a `Clause`. Reading never raises on bad text."""

from __future__ import annotations

import re

from grammarlang.syntax import slips
from grammarlang.syntax.brackets import UnbalancedError, nest
from grammarlang.syntax.dialect import STANDARD, Dialect
from grammarlang.syntax.nodes import Clause, Edit, Node, Problem, Repair
from grammarlang.syntax.precedence import TermError, build_term
from grammarlang.syntax.recovery import remains_of
from grammarlang.syntax.tokens import Scanner, Token

_MAX_GUESSED_OPERATORS = 8
_LINE_IS_OVER = re.compile(r"[ \t]*+(?:[\r\n%]|\Z)")


class BadTermError(ValueError):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.message)
        self.problem = problem


def code_tokens(text: str, *, one_line_quotes: bool = False) -> list[Token]:
    tokens = Scanner(text).tokens(one_line_quotes=one_line_quotes)
    return [token for token in tokens if token.kind != "comment"]


def read_term(text: str, dialect: Dialect = STANDARD) -> Node:
    """A term standing alone, with or without a full stop. Raises `BadTermError`."""
    tokens = code_tokens(text)
    if tokens and tokens[-1].kind == "end":
        tokens.pop()
    return _read(text, tokens, dialect)[0]


def read_clause(text: str, dialect: Dialect, following: str = "") -> Clause:
    """`following` is a little of the text after the clause, which tells how it was meant to end."""
    tokens = code_tokens(text)
    has_full_stop = tokens[-1].kind == "end"
    last = tokens.pop() if has_full_stop else tokens[-1]
    try:
        node, variables = _read(text, tokens, dialect)
        if not has_full_stop:
            problem = slips.missing_full_stop(last, bool(_LINE_IS_OVER.match(following)))
        elif following[:1].isalnum() or following.startswith(("'", "_")):
            problem = slips.glued_full_stop(last)
        else:
            return Clause(text, dialect, node, variables)
    except BadTermError as error:
        problem = slips.wrong_arrow(text, tokens) or error.problem
        if last.kind == "," and problem.start == last.start:
            repair = Repair("End the clause here", (Edit(last.start, last.end, "."),))
            message = "The clause stops at this comma. Finish it, or end it with a full stop."
            problem = Problem(last.start, last.end, message, repair)
        elif has_full_stop and (guessed := _with_guessed_operators(text, tokens, dialect, problem)):
            return guessed
    return Clause(text, dialect, None, (), problem, remains_of(text, tokens))


def _read(text: str, tokens: list[Token], dialect: Dialect) -> tuple[Node, tuple[str, ...]]:
    if not tokens:
        raise BadTermError(Problem(0, len(text), "Nothing stands before this full stop."))
    for index, token in enumerate(tokens):
        if token.kind == "bad":
            raise BadTermError(slips.bad_token(text, tokens, index))
        if token.kind == "end":
            message = "This full stop ends the clause too soon. As part of a word it needs quotes."
            raise BadTermError(Problem(token.start, token.end, message))
    try:
        return build_term(nest(tokens), dialect)
    except UnbalancedError as error:
        raise BadTermError(slips.misplaced_quote(text, tokens) or slips.unbalanced(error)) from None
    except TermError as error:
        raise BadTermError(slips.bad_term(text, error)) from None


def _with_guessed_operators(
    text: str, tokens: list[Token], dialect: Dialect, first_problem: Problem
) -> Clause | None:
    """Reads on as if operators were declared, where the guess can only affect attributes."""
    problem, guessed = first_problem, dialect
    for _ in range(_MAX_GUESSED_OPERATORS):
        operator = problem.operator
        if operator is None or not operator.certain or not operator.in_term:
            return None
        # Low enough to stand inside any other operator; `xfy` and `fy` take any operand beside it.
        guessed = guessed.with_operators(200, operator.kind, (operator.name,))
        try:
            return Clause(text, dialect, *_read(text, tokens, guessed), first_problem)
        except BadTermError as error:
            problem = error.problem
    return None
