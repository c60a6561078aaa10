"""Says why a clause cannot be read, naming the slip that most likely caused it."""

from __future__ import annotations

import re
import unicodedata
from itertools import pairwise

from grammarlang.syntax.brackets import UnbalancedError
from grammarlang.syntax.nodes import Edit, Problem, Repair, SuspectedOperator
from grammarlang.syntax.precedence import MAX_NESTING, TermError
from grammarlang.syntax.tokens import CLOSER_OF, CLOSERS, CURLY_QUOTES, Token
from grammarlang.syntax.writer import write_atom

RULE_ARROWS = ("--->", "-->")
ARROWS = (*RULE_ARROWS, ":-")

_ARROW_LOOKALIKE = re.compile(
    r"(?:[-–—−]++ ?)*+[→⟶⇒⟹➔➝➞]|(?:[-–—−]++ ?)++>|={2,}>|::=|-{2,}+(?=\s)"
)
_WORD_WITH_MARK = re.compile(r"[\w'’.-]*[\w.]")


def shown(text: str) -> str:
    """A piece of the user's text, short enough for a message."""
    text = " ".join(text[:200].split())
    return text if len(text) <= 40 else text[:37] + "..."


def head_length(tokens: list[Token], first: int = 0) -> int | None:
    """How many tokens a name takes, with its arguments; None if no such term starts here."""
    kind = tokens[first].kind
    has_bracket = kind == "variable" and first + 1 < len(tokens) and tokens[first + 1].kind == "("
    if kind != "functor" and not has_bracket:
        return 1 if kind in ("name", "quoted", "variable") else None
    depth = 0
    for index in range(first, len(tokens)):
        token = tokens[index]
        if token.text in RULE_ARROWS:
            break
        depth += (token.kind in CLOSER_OF) - (token.kind in CLOSERS)
        if depth == 0 and token.kind in CLOSERS:
            return index + 1 - first
    return None


def wrong_arrow(text: str, tokens: list[Token]) -> Problem | None:
    length = head_length(tokens) if tokens else None
    if length is None or length == len(tokens) or tokens[length].text in ARROWS:
        return None
    token = tokens[length]
    if token.text.startswith(RULE_ARROWS):
        arrow = token.text[: token.text.index(">") + 1]
        cut = token.start + len(arrow)
        repair = Repair("Insert a space", (Edit(cut, cut, " "),), safe=True)
        message = f"{shown(token.text)} is read as one symbol. Put a space after {arrow}."
        return Problem(token.start, token.start + len(token.text), message, repair)
    found = _ARROW_LOOKALIKE.match(text, token.start)
    return arrow_problem(found.group(), *found.span()) if found else None


def arrow_problem(arrow: str, start: int, end: int) -> Problem:
    repair = Repair("Write the arrow as --->", (Edit(start, end, "--->"),), safe=True)
    return Problem(start, end, f"A rule's arrow is --->, not {shown(arrow)}.", repair)


def missing_full_stop(last: Token, ends_line: bool) -> Problem:
    repair = Repair("Add the full stop", (Edit(last.end, last.end, "."),), safe=ends_line)
    return Problem(
        last.start, last.end, "A full stop is missing at the end of this clause.", repair
    )


def glued_full_stop(token: Token) -> Problem:
    repair = Repair("Insert a space", (Edit(token.start + 1, token.start + 1, " "),))
    message = "A full stop ends a clause only when a space or a new line follows it."
    return Problem(token.start, token.start + 1, message, repair)


def bad_token(text: str, tokens: list[Token], index: int) -> Problem:
    token = tokens[index]
    character = token.text[0]
    if character == "/":
        return Problem(token.start, token.start + 2, "This comment is never closed with */.")
    if character in "'’" and (problem := _word_needs_quotes(text, tokens, index)):
        return problem
    if character in CURLY_QUOTES:
        curly = [each for each in tokens if each.kind == "bad" and each.text in CURLY_QUOTES]
        edits = tuple(Edit(each.start, each.end, "'") for each in curly)
        # Curly double quotes may mean a word or a string.
        safe = [each.text for each in curly] == ["‘", "’"] * (len(curly) // 2)
        message = f"{character} is a curly quote. Quote a word with straight ones: 'word'."
        return Problem(token.start, token.end, message, Repair("Use straight quotes", edits, safe))
    if character in "'\"`":
        return Problem(token.start, token.end, f"This quote is never closed with {character}.")
    name = unicodedata.name(character, "control character").lower()
    message = f"The character U+{ord(character):04X} ({name}) can only stand inside quotes."
    return Problem(token.start, token.end, message)


def misplaced_quote(text: str, tokens: list[Token]) -> Problem | None:
    """Two apostrophes on a line pair up as quotes, and hide the brackets between them."""
    quoted = (index for index, token in enumerate(tokens) if token.kind == "quoted")
    return next(filter(None, (_word_needs_quotes(text, tokens, index) for index in quoted)), None)


def _word_needs_quotes(text: str, tokens: list[Token], index: int) -> Problem | None:
    """For `don't` and `p.m.`, where the token at `index` is the mark inside the word."""
    before, mark = tokens[index - 1], tokens[index]
    if index == 0 or before.end != mark.start or before.kind not in ("name", "variable", "number"):
        return None
    if index > 1 and tokens[index - 2].text in CURLY_QUOTES:
        return None
    found = _WORD_WITH_MARK.match(text, before.start)
    if not found or found.end() <= mark.start + 1:
        return None
    word, quoted = found.group(), write_atom(found.group())
    repair = Repair(f"Write {quoted}", (Edit(*found.span(), quoted),))
    message = f"A word with punctuation needs quotes: write {shown(word)} as {shown(quoted)}."
    return Problem(*found.span(), message, repair)


def unbalanced(error: UnbalancedError) -> Problem:
    opener, closer = error.opener, error.closer
    if opener is None:
        assert closer is not None
        return Problem(closer.start, closer.end, f"This {closer.text} closes nothing.")
    bracket = "(" if opener.kind == "functor" else opener.kind
    message = f"This {bracket} is never closed with {CLOSER_OF[opener.kind]}."
    if closer is not None:
        message = f"This {bracket} needs {CLOSER_OF[opener.kind]}, but {closer.text} comes first."
    return Problem(opener.end - 1, opener.end, message)


def bad_term(text: str, error: TermError) -> Problem:
    if error.fault == "term-expected":
        return _missing_term(error)
    if error.fault == "operator-expected":
        return _adjacent_terms(text, error)
    token = error.items[error.index]
    if error.fault == "too-deep":
        message = f"Terms are nested more than {MAX_NESTING:,} deep here, which is the limit."
        return Problem(token.start, token.end, message, past_limit=True)
    if error.fault == "list-tail":
        message = "Only one term, the tail, can follow | in a list. For a choice, write [a] ; [b]."
    elif error.fault == "priority-clash":
        outer = error.items[0].text
        message = f"{outer} and {token.text} need brackets to show which applies first."
        if outer in ARROWS and token.text in ARROWS:
            message = "A clause has only one arrow. Is a full stop missing before this one?"
    else:
        message = error.detail
    return Problem(token.start, token.end, message)


def _missing_term(error: TermError) -> Problem:
    items, index = error.items, error.index
    if not items:
        opener = error.within[-1]
        return Problem(opener.start, opener.closer.end, "These brackets are empty.")
    if index == 0:
        token = items[0]
        return Problem(token.start, token.end, f"Something is missing before this {_mark(token)}.")
    token = items[index - 1]
    message = f"Something is missing after this {_mark(token)}."
    repair = None
    if token.kind == ",":
        message = "Nothing follows this comma. Add the next item, or remove the comma."
        repair = Repair("Remove the comma", (Edit(token.start, token.end, ""),))
    elif token.text in RULE_ARROWS:
        message = f"The rule has no body after {token.text}. For an empty one, write []."
    return Problem(token.start, token.end, message, repair)


def _mark(token: Token) -> str:
    return "comma" if token.kind == "," else token.text


def _end(token: Token) -> int:
    return token.closer.end if token.kind in CLOSER_OF else token.end


def _adjacent_terms(text: str, error: TermError) -> Problem:
    items, index = error.items, error.index
    before, token = items[index - 1], items[index]
    if before.text in ARROWS:
        return Problem(before.start, before.end, f"The head is missing before {before.text}.")
    if token.text[0] in "'." and (error.within or token.text[0] == "'"):
        problem = _word_needs_quotes(text, items, index)
        if problem:
            return problem
    if token.text[0] == "." and not error.within:
        return glued_full_stop(token)
    if token.kind == "(" and before.kind == "variable" and before.end == token.start:
        return capitalised(before.text, before.start, before.end)
    first, second = (shown(text[each.start : _end(each)]) for each in (before, token))
    if token.kind == "(" and before.kind in ("name", "quoted"):
        repair = Repair("Remove the space", (Edit(before.end, token.start, ""),))
        message = f"Remove the space between {first} and its attributes, or put a comma there."
        return Problem(before.start, token.end, message, repair)
    operator = _suspect(items, index, error.within)
    if operator and operator.certain:
        return undeclared_operator(operator)
    if not error.within and index == 1 and not any(each.text in ARROWS for each in items):
        repair = Repair("Insert --->", (Edit(_end(before), _end(before), " --->"),))
        message = f"The arrow ---> is missing between {first} and {second}."
        return Problem(token.start, _end(token), message, repair)
    repair = Repair("Insert a comma", (Edit(_end(before), _end(before), ","),))
    message = f"A comma is missing between {first} and {second}."
    return Problem(token.start, _end(token), message, repair, operator)


def capitalised(name: str, start: int, end: int) -> Problem:
    lowered = name.lower() if name.isupper() else name[0].lower() + name[1:]
    if not lowered[0].isalpha():
        return Problem(start, end, f"{shown(name)} is a variable, so it cannot name a category.")
    message = (
        f"{shown(name)} starts with a capital letter, so it is a variable. "
        f"A category starts in lower case: {shown(lowered)}."
    )
    return Problem(start, end, message, Repair(f"Write {lowered}", (Edit(start, end, lowered),)))


def undeclared_operator(operator: SuspectedOperator) -> Problem:
    message = (
        f"{shown(operator.name)} is used as an operator but is not declared as one. "
        f"Put {operator_declaration(operator)} before it, or load the file that declares it."
    )
    return Problem(operator.start, operator.end, message, operator=operator)


def operator_declaration(operator: SuspectedOperator) -> str:
    priority = 700 if operator.kind == "xfy" else 200
    return f":- op({priority}, {operator.kind}, {write_atom(operator.name)})."


def _suspect(items: list[Token], index: int, within: list[Token]) -> SuspectedOperator | None:
    before, token = items[index - 1], items[index]
    after = items[index + 1] if index + 1 < len(items) else None
    is_followed = after is not None and after.kind not in (",", "|") and after.text not in ARROWS
    is_symbol = token.kind in ("name", "functor") and _is_symbol(token)
    if is_symbol or (token.kind == "name" and is_followed):
        name, kind = token, "xfy" if is_followed or token.kind == "functor" else "yf"
    elif before.kind == "name":
        name, kind = before, "fy"
    elif token.kind == "name":
        name, kind = token, "yf"
    else:
        return None
    if name.text in ("!", ";") or name.text[0] == ".":
        return None
    # In a body, a list of words or a row of plain values, lost commas are the likelier slip.
    in_term = any(opener.kind in ("functor", "{") for opener in within)
    has_term_operand = any(
        each.kind not in ("name", ",") for each in items[index - 1 : index + 2] if each is not name
    )
    has_commas_too_few = any(
        one.kind == other.kind == "variable" for one, other in pairwise(items[index : index + 3])
    )
    certain = _is_symbol(name) or (
        in_term and kind == "xfy" and has_term_operand and not has_commas_too_few
    )
    if not certain and not in_term and within and within[-1].kind == "[":
        return None
    end = name.start + len(name.text)
    return SuspectedOperator(name.text, kind, certain, in_term, name.start, end)


def _is_symbol(token: Token) -> bool:
    return not token.text[0].isalnum() and token.text[0] not in "'!"
