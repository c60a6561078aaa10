"""One clause's text to a `Clause`. Reading never raises on bad text."""

from __future__ import annotations

from grammarlang.syntax import slips
from grammarlang.syntax.brackets import UnbalancedError, nest
from grammarlang.syntax.dialect import STANDARD, Dialect
from grammarlang.syntax.nodes import Clause, Edit, Node, Problem, Remains, Repair
from grammarlang.syntax.precedence import TermError, build_term
from grammarlang.syntax.recovery import remains_of
from grammarlang.syntax.tokens import Scanner, Token

_MAX_GUESSED_OPERATORS = 8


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
    return clause_from_tokens(text, code_tokens(text), dialect, following)


def clause_from_tokens(
    text: str, tokens: list[Token], dialect: Dialect, following: str = ""
) -> Clause:
    has_full_stop = bool(tokens) and tokens[-1].kind == "end"
    stop = tokens.pop() if has_full_stop else None
    try:
        node, variables = _read(text, tokens, dialect, following)
        if stop is None:
            problem = slips.missing_full_stop(tokens, following)
        elif following[:1].isalnum() or following.startswith(("'", "_")):
            problem = slips.glued_full_stop(stop)
        else:
            return Clause(text, dialect, node, variables)
    except BadTermError as error:
        problem = slips.wrong_arrow(text, tokens, dialect) or error.problem
        if stop is None and text.endswith(",") and problem.start == len(text) - 1:
            repair = Repair("End the clause here", (Edit(problem.start, problem.end, "."),))
            message = "The clause stops at this comma. Finish it, or end it with a full stop."
            problem = Problem(problem.start, problem.end, message, repair)
        elif stop and (guessed := _with_guessed_operators(text, tokens, dialect, problem)):
            return guessed
    if remark := slips.not_a_clause(text, tokens, dialect):
        return Clause(text, dialect, None, (), remark, Remains("unknown", None, None, frozenset()))
    return Clause(text, dialect, None, (), problem, remains_of(text, tokens))


def _read(
    text: str, tokens: list[Token], dialect: Dialect, following: str = ""
) -> tuple[Node, tuple[str, ...]]:
    if not tokens:
        repair = Repair("Remove the full stop", (Edit(0, len(text), ""),))
        message = "Nothing stands before this full stop." if text else "There is nothing to read."
        raise BadTermError(Problem(0, len(text), message, repair))
    error = None
    if {token.kind for token in tokens}.isdisjoint(("bad", "end")):
        try:
            return build_term(nest(tokens), dialect)
        except (UnbalancedError, TermError) as raised:
            error = raised
    # Most grammars have no slips, and need not pay for loading what names them.
    from grammarlang.syntax.term_slips import bad_term
    from grammarlang.syntax.word_slips import wide_mark, word_slip

    problem = None
    if not isinstance(error, TermError) or error.fault != "too-deep":
        problem = word_slip(text, tokens, dialect, following) or wide_mark(tokens, dialect)
    if isinstance(error, TermError) and problem is None:
        problem = bad_term(text, error, dialect)
    elif isinstance(error, UnbalancedError):
        problem = problem or slips.unbalanced(error)
    assert problem is not None
    raise BadTermError(problem)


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
